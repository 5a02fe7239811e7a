package notebook

import (
	"os"
	"path/filepath"
	"strings"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/output/webpage"
)

// addPictures adds to files the author's own pictures, which the document would
// lose by being written to another folder. Markdown can still point to a picture
// that is not there, or outside the notebook's folder; a page of HTML cannot.
func addPictures(files map[string][]byte, notebook, source, document string, html bool) (err error) {
	webpage.EachPicture(document, func(name, written string) {
		if files[name] != nil || !html && !filepath.IsLocal(name) {
			return
		}
		file := filepath.FromSlash(name)
		if !filepath.IsAbs(file) {
			file = filepath.Join(filepath.Dir(notebook), file)
		}
		if content, failure := os.ReadFile(file); failure == nil {
			files[name] = content
		} else if html && err == nil {
			err = problem.At(notebook, lineOf(source, written), "cannot read the picture %s; check its path, which starts at the notebook's folder", file)
		}
	})
	return err
}

// lineOf is the first line that holds some text, or 0.
func lineOf(source, text string) int {
	before, _, found := strings.Cut(source, text)
	if !found {
		return 0
	}
	return 1 + strings.Count(before, "\n")
}

// figureFormats leaves out what a page of HTML would not hold. It embeds SVG,
// unless its author links a PNG.
func figureFormats(source string, html bool) []string {
	switch {
	case !html:
		return []string{"svg", "png", "pdf"}
	case strings.Contains(source, "png"):
		return []string{"svg", "png"}
	}
	return []string{"svg"}
}
