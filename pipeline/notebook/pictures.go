package notebook

import (
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"lorarelay/internal/input/problem"
)

var pictureTypes = map[string]string{
	".svg": "image/svg+xml", ".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".gif": "image/gif", ".webp": "image/webp",
}

// localName is a picture's slash-separated path, or "" if it is no file of a known type.
func localName(picture *ast.Image) string {
	address, err := url.Parse(string(picture.Destination))
	if err != nil || address.Scheme != "" || address.Host != "" || pictureTypes[strings.ToLower(path.Ext(address.Path))] == "" {
		return ""
	}
	return path.Clean(address.Path)
}

// addPictures adds to files the author's own pictures, which the document would
// lose by being written to another folder. Markdown can still point to a picture
// that is not there, or outside the notebook's folder; a page of HTML cannot.
func addPictures(files map[string][]byte, notebook, source, document string, html bool) (err error) {
	walk(newConverter(nil).Parser().Parse(text.NewReader([]byte(document))), func(node ast.Node) {
		picture, ok := node.(*ast.Image)
		if !ok {
			return
		}
		name := localName(picture)
		if name == "" || files[name] != nil || !html && !filepath.IsLocal(name) {
			return
		}
		file := filepath.FromSlash(name)
		if !filepath.IsAbs(file) {
			file = filepath.Join(filepath.Dir(notebook), file)
		}
		if content, failure := os.ReadFile(file); failure == nil {
			files[name] = content
		} else if html && err == nil {
			err = problem.At(notebook, lineOf(source, string(picture.Destination)), "cannot read the picture %s; check its path, which starts at the notebook's folder", file)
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
