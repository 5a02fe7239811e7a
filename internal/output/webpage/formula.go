package webpage

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// A formula is TeX between dollar signs, as a node of goldmark's tree.
type formula struct {
	ast.BaseInline
	tex     string
	display bool
}

var formulaKind = ast.NewNodeKind("Formula")

func (*formula) Kind() ast.NodeKind { return formulaKind }

func (f *formula) Dump(source []byte, level int) { ast.DumpHelper(f, source, level, nil, nil) }

type formulaParser struct{}

func (formulaParser) Trigger() []byte { return []byte{'$'} }

func (formulaParser) Parse(_ ast.Node, paragraph text.Reader, _ parser.Context) ast.Node {
	const mostLines = 50
	line, position := paragraph.Position()
	var rest []byte
	for range mostLines {
		next, _ := paragraph.PeekLine()
		if next == nil {
			break
		}
		rest = append(rest, next...)
		paragraph.AdvanceLine()
	}
	paragraph.SetPosition(line, position)
	tex, display, length := FormulaAt(string(rest))
	if length == 0 {
		return nil
	}
	paragraph.Advance(length)
	return &formula{tex: tex, display: display}
}

var (
	displayFormula = regexp.MustCompile(`(?s)^\$\$(.+?)\$\$`)
	quotedFormula  = regexp.MustCompile("^\\$`([^`]+)`\\$")
	plainFormula   = regexp.MustCompile(`(?s)^\$((?:[^$\\` + "`" + `]|\\.)+)\$(\d?)`)
)

// FormulaAt reads the formula that text opens. Its length is 0 if there is none,
// as in "$5 or $6": a formula hugs its dollar signs, and no digit follows it.
func FormulaAt(text string) (tex string, display bool, length int) {
	if match := displayFormula.FindStringSubmatch(text); match != nil {
		return match[1], true, len(match[0])
	}
	if match := quotedFormula.FindStringSubmatch(text); match != nil {
		return match[1], false, len(match[0])
	}
	if match := plainFormula.FindStringSubmatch(text); match != nil && match[2] == "" && strings.TrimSpace(match[1]) == match[1] {
		return match[1], false, len(match[0])
	}
	return "", false, 0
}
