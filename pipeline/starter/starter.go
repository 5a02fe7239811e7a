// Package starter holds the files with which a user starts an experiment of their own.
package starter

import (
	"embed"
	"io/fs"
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
	//go:embed files/site
	siteFiles embed.FS
)

// Write puts an experiment, a recipe and a notebook in a folder, and returns
// their names. If one exists, it writes none.
func Write(folder string) ([]string, error) {
	return write(folder, output.Files{"experiment.yaml": experimentFile, "recipe.go": recipeFile, "notebook.md": notebookFile})
}

// WriteSite is Write for a hall to plan: site.yaml, and the files that it names.
func WriteSite(folder string) ([]string, error) {
	const root = "files/site"
	files := output.Files{}
	err := fs.WalkDir(siteFiles, root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path[len(root)+1:]], err = siteFiles.ReadFile(path)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return write(folder, files)
}

func write(folder string, files output.Files) ([]string, error) {
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		return nil, problem.At(folder, 0, "this is a file; name a folder")
	}
	files["experiment.schema.json"] = experiment.Schema()
	names := slices.Sorted(maps.Keys(files))
	for _, name := range slices.Backward(names) {
		path := filepath.Join(folder, name)
		if _, err := os.Lstat(path); err == nil {
			return nil, problem.At(path, 0, "the file exists, so nothing was written; choose another folder")
		}
	}
	return names, files.WriteTo(folder)
}
