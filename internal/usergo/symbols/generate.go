//go:build ignore

// This program runs yaegi's extractor on the packages given as arguments. It
// turns each table into a function, since yaegi's own form would be built at the
// start of every command.
package main

import (
	"bytes"
	"fmt"
	"go/format"
	"log"
	"os"
	"path"
	"regexp"

	"github.com/traefik/yaegi/extract"
)

var eagerTable = regexp.MustCompile(`(?s)func init\(\) \{\n\tSymbols\[("[^"]+")\] = (.*?\n\t\})\n\}`)

func main() {
	for _, importPath := range os.Args[1:] {
		if err := generate(importPath); err != nil {
			log.Fatalf("%s: %v", importPath, err)
		}
	}
}

func generate(importPath string) error {
	var source bytes.Buffer
	extractor := extract.Extractor{Dest: "symbols"}
	if _, err := extractor.Extract(importPath, "", &source); err != nil {
		return err
	}
	lazy := eagerTable.ReplaceAll(source.Bytes(), []byte("func init() {\ntables[$1] = func() map[string]reflect.Value {\nreturn $2\n}\n}"))
	// The extractor takes a path with no dot for the standard library's, and ties it to one release of Go.
	lazy = regexp.MustCompile(`(?m)^//(go:build| \+build) .*\n`).ReplaceAll(lazy, nil)
	formatted, err := format.Source(lazy)
	if err != nil {
		return err
	}
	return os.WriteFile(fmt.Sprintf("table_%s.go", path.Base(importPath)), formatted, 0o666)
}
