package notebook

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"lorarelay/internal/input/problem"
)

// A notebook becomes one program. Each cell opens a block inside the one before,
// so it sees the earlier variables and may declare them again. Its functions
// become closures, so that they see the variables too. Prose becomes calls that
// add it to the page.
type program struct {
	path  string
	texts []string
	steps []step
}

// A step is a cell or a generated statement.
type step struct {
	cell      []*chunk
	statement string
}

// pagePackage is what the program imports to write the page.
const pagePackage = "lorarelay/page"

func translate(path, document string) (*program, error) {
	p := &program{path: path}
	var faults []error
	for _, b := range splitBlocks(document) {
		faults = append(faults, p.add(b))
	}
	return p, errors.Join(faults...)
}

func (p *program) add(b block) error {
	switch words := strings.Fields(b.info); {
	case b.kind == unclosed:
		return problem.At(p.path, b.line, "this fence is never closed; end it with a line of the same backticks")
	case b.kind == prose:
		return p.addProse(b)
	case len(words) > 0 && strings.EqualFold(words[0], "go"):
		return p.addCell(b, strings.Join(words[1:], " "))
	}
	p.addText(b.text)
	return nil
}

func (p *program) addText(text string) {
	p.steps = append(p.steps, step{statement: fmt.Sprintf("_page.Text(%d)", len(p.texts))})
	p.texts = append(p.texts, text)
}

func (p *program) addProse(b block) error {
	spans, err := splitSpans(p.path, b)
	for _, s := range spans {
		p.addText(s.text)
		if s.expression != "" {
			p.steps = append(p.steps, step{statement: fmt.Sprintf("%s_page.Value((%s))", at(s.line), strings.TrimRight(s.expression, " \t\n"))})
		}
	}
	return err
}

func (p *program) addCell(b block, mode string) error {
	switch mode {
	case "":
		p.addText("\n")
	case "show", "skip":
		p.addText(strings.Replace(b.text, b.info, "go", 1))
	default:
		return problem.At(p.path, b.line, "a cell opens with ```go, ```go show or ```go skip, not %q", b.info)
	}
	if mode == "skip" {
		return nil
	}
	cell, err := parseCell(p.path, b)
	p.steps = append(p.steps, step{cell: cell})
	return err
}

func (p *program) source() (string, error) {
	var cells [][]*chunk
	for _, s := range p.steps {
		cells = append(cells, s.cell)
	}
	chunks, global := slices.Concat(cells...), globalChunks(cells)
	var declarations, body strings.Builder
	depth := 0
	for _, s := range p.steps {
		if s.statement != "" {
			body.WriteString(s.statement + "\n")
			continue
		}
		depth++
		body.WriteString("{\n" + statements(slices.DeleteFunc(slices.Clone(s.cell), func(c *chunk) bool { return c.declares(token.IMPORT) || slices.Contains(global, c) })) + "\n")
	}
	for _, c := range global {
		declarations.WriteString(at(c.line) + c.source)
	}
	return "package main\n" + imports(chunks, global) + declarations.String() +
		"\n" + at(1) + "func main() {" + body.String() + strings.Repeat("}", depth) + "}\n", checkGlobals(p.path, chunks, global)
}

// statements writes a cell's own part of main. Functions in a row may call one another.
func statements(cell []*chunk) string {
	var written, bodies strings.Builder
	for _, c := range cell {
		if f, ok := c.declaration.(*ast.FuncDecl); ok {
			fmt.Fprintf(&written, "%svar %s func%s\n", at(c.line), f.Name, c.text(f.Name.End(), f.Type.End()))
			fmt.Fprintf(&bodies, "%s%s = func%s\n", at(c.line), f.Name, c.text(f.Name.End(), f.End()))
			continue
		}
		written.WriteString(bodies.String() + at(c.line) + c.source)
		bodies.Reset()
	}
	return written.String() + bodies.String()
}
