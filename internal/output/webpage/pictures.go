package webpage

import (
	"net/url"
	"path"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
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

// EachPicture visits the pictures of a document that are files: their cleaned
// path, and the path as written.
func EachPicture(document string, visit func(name, written string)) {
	Walk(newConverter(nil).Parser().Parse(text.NewReader([]byte(document))), func(node ast.Node) {
		if picture, ok := node.(*ast.Image); ok && localName(picture) != "" {
			visit(localName(picture), string(picture.Destination))
		}
	})
}
