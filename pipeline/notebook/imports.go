package notebook

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strconv"
	"strings"
)

// usualPackages need no import.
var usualPackages = []string{
	"fmt", "math", "sort", "strconv", "strings", "time",
	"lorarelay/figures", "lorarelay/figures/table", "lorarelay/pipeline/lab",
	"lorarelay/model", "lorarelay/model/lora", "lorarelay/model/scenario", "lorarelay/sim",
}

func isPredeclared(name string) bool {
	return types.Universe.Lookup(name) != nil || slices.ContainsFunc(usualPackages, func(importPath string) bool { return path.Base(importPath) == name })
}

// imports gathers the cells' imports, once each, and adds the usual ones whose names are free.
func imports(chunks, global []*chunk) string {
	var written strings.Builder
	taken, seen := map[string]bool{}, map[string]bool{}
	add := func(line int, name, importPath string) {
		if !seen[name+" "+importPath] {
			fmt.Fprintf(&written, "%simport %s %q\n", at(line), name, importPath)
		}
		taken[name], seen[name+" "+importPath] = true, true
	}
	for _, c := range chunks {
		if !c.declares(token.IMPORT) {
			continue
		}
		for _, spec := range c.declaration.(*ast.GenDecl).Specs {
			spec := spec.(*ast.ImportSpec)
			importPath, _ := strconv.Unquote(spec.Path.Value) // it has been parsed
			name := path.Base(strings.TrimSuffix(importPath, "/v2"))
			if spec.Name != nil {
				name = spec.Name.Name
			}
			add(c.line+strings.Count(c.text(c.declaration.Pos(), spec.Pos()), "\n"), name, importPath)
		}
	}
	for _, c := range global {
		for _, name := range c.names() {
			taken[name] = true
		}
	}
	for _, importPath := range usualPackages {
		if !taken[path.Base(importPath)] {
			add(1, path.Base(importPath), importPath)
		}
	}
	add(1, "_page", pagePackage)
	return written.String()
}
