// Package starter holds the files with which a user starts an experiment of their own.
package starter

import (
	_ "embed"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/output"
	"lorarelay/pipeline/experiment"
)

var (
	//go:embed files/experiment.yaml
	experimentFile []byte
	//go:embed files/recipe.go
	recipeFile []byte
	//go:embed files/notebook.md
	notebookFile []byte
)

// Write puts the files in a folder, and returns their names. If one exists, it writes none.
func Write(folder string) ([]string, error) {
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		return nil, problem.At(folder, 0, "this is a file; name a folder")
	}
	files := output.Files{
		"experiment.yaml":        experimentFile,
		"experiment.schema.json": experiment.Schema(),
		"recipe.go":              recipeFile,
		"notebook.md":            notebookFile,
	}
	names := slices.Sorted(maps.Keys(files))
	for _, name := range slices.Backward(names) {
		path := filepath.Join(folder, name)
		if _, err := os.Lstat(path); err == nil {
			return nil, problem.At(path, 0, "the file exists, so nothing was written; choose another folder")
		}
	}
	return names, files.WriteTo(folder)
}
