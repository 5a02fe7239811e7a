package markdown

import (
	"bytes"
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"pgregory.net/rapid"
)

// An independent Markdown parser must find nothing but the text.
func TestEscapedTextStaysText(t *testing.T) {
	parser := goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough))
	paragraph := regexp.MustCompile(`^<p>([^<]*)</p>\n$`)
	texts := rapid.StringOfN(rapid.RuneFrom([]rune("a1 .)(-+=_*`[]!<>&|#~$\\;")), 1, 12, -1)
	for seed := range 5000 {
		text := strings.Join(strings.Fields(texts.Example(seed)), " ")
		var out bytes.Buffer
		if err := parser.Convert([]byte(Escape(text)), &out); err != nil {
			t.Fatal(err)
		}
		if match := paragraph.FindStringSubmatch(out.String()); text != "" && (match == nil || html.UnescapeString(match[1]) != text) {
			t.Fatalf("%q became %q", text, out.String())
		}
	}
}
