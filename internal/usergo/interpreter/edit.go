package interpreter

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// An edit replaces the bytes of the source between two offsets.
type edit struct {
	from, to int
	text     string
}

func (r *rewriter) newName() string {
	r.names++
	return fmt.Sprintf("_host%d", r.names)
}

func (r *rewriter) offset(pos token.Pos) int { return r.files.File(pos).Offset(pos) }

// text is a node's source on one line, for repeating it elsewhere.
func (r *rewriter) text(node ast.Node) string {
	source := r.Source[r.offset(node.Pos()):r.offset(node.End())]
	if !strings.Contains(source, "\n") {
		return source
	}
	var tokens scanner.Scanner
	tokens.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	var words []string
	for {
		_, kind, literal := tokens.Scan()
		switch kind {
		case token.EOF:
			return strings.TrimSuffix(strings.Join(words, " "), " ;")
		case token.SEMICOLON:
			literal = ";"
		case token.STRING:
			content, _ := strconv.Unquote(literal) // it has been parsed
			literal = strconv.Quote(content)
		}
		words = append(words, cmp.Or(literal, kind.String()))
	}
}

func (r *rewriter) insert(at token.Pos, format string, args ...any) {
	r.replace(at, at, format, args...)
}

// replace keeps the line breaks of what it removes, after the new text.
func (r *rewriter) replace(from, to token.Pos, format string, args ...any) {
	breaks := strings.Count(r.Source[r.offset(from):r.offset(to)], "\n")
	r.edits = append(r.edits, edit{r.offset(from), r.offset(to), fmt.Sprintf(format, args...) + strings.Repeat("\n", breaks)})
}

// apply makes the edits, apart from those within text that another replaces.
func (r *rewriter) apply() string {
	slices.SortStableFunc(r.edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	var text strings.Builder
	done := 0
	for _, e := range r.edits {
		if e.from >= done {
			text.WriteString(r.Source[done:e.from] + e.text)
			done = e.to
		}
	}
	return text.String() + r.Source[done:]
}
