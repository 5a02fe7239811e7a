// Package notebook runs Markdown that holds Go.
//
// A fence marked "go" runs and is hidden, "go show" runs and is shown, and
// "go skip" is only shown. Cells run from top to bottom and share their state.
// What they print, and what they show with package lab, takes their place.
// In prose, {{ expression }} stands for its value.
package notebook

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/traefik/yaegi/interp"

	"lorarelay/internal/input"
	"lorarelay/internal/output/webpage"
	"lorarelay/internal/usergo/interpreter"
	"lorarelay/internal/usergo/workbench"
	"lorarelay/pipeline"
)

// Base is the notebook's name, which its document takes: the file's, less the extension.
func Base(path string) string {
	if base := strings.TrimLeft(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), "."); base != "" {
		return base
	}
	return "notebook"
}

// Render runs a notebook, and returns its files by slash-separated path: BASE.md,
// figures/NAME.svg, .png and .pdf, data/NAME.csv, and the pictures beside the
// notebook that it embeds. With html there is only BASE.html, which needs no other file.
func Render(ctx context.Context, runner *pipeline.Runner, path string, html bool) (map[string][]byte, error) {
	source, err := input.Read(path, workbench.MaxSourceBytes)
	if err != nil {
		return nil, err
	}
	program, err := translate(path, strings.TrimSuffix(source, "\n")+"\n")
	if err != nil {
		return nil, err
	}
	code, err := program.source()
	if err != nil {
		return nil, err
	}
	stdout, err := os.CreateTemp("", "lorarelay-output-")
	if err != nil {
		return nil, err
	}
	// Removed at once, it cannot outlive a crash. Windows allows that only after closing.
	os.Remove(stdout.Name())
	defer os.Remove(stdout.Name())
	defer stdout.Close()

	p := &page{texts: program.texts, formats: figureFormats(source, html), stdout: stdout, files: map[string][]byte{}}
	bench := &workbench.Bench{Context: ctx, Runner: runner, Output: p, Folder: filepath.Dir(path), Stdout: stdout}
	err = bench.Interpret(interpreter.Program{Files: []interpreter.File{{Path: path, Source: code}}, Packages: interp.Exports{pagePackage + "/page": p.symbols()}})
	if err != nil {
		return nil, err
	}
	p.write("")
	document := tidy(p.document.String())
	if err := addPictures(p.files, path, source, document, html); err != nil {
		return nil, err
	}
	if html {
		content, err := webpage.Of(document, Base(path), p.files)
		return map[string][]byte{Base(path) + ".html": content}, err
	}
	p.files[Base(path)+".md"] = []byte(document)
	return p.files, nil
}
