package notebook

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/usergo/interpreter"
)

// A chunk is one declaration of a cell, or a statement or part of one.
type chunk struct {
	line   int
	source string
	// declaration is nil for a statement.
	declaration ast.Decl
	// free has the names that a declaration takes from outside itself.
	free []string
}

// at is a line directive, by which errors and markers refer to the notebook.
func at(line int) string { return fmt.Sprintf("/*line :%d:1*/", line) }

// splitCell cuts code at each semicolon outside brackets, written or implied.
func splitCell(code string, firstLine int) []*chunk {
	file := token.NewFileSet().AddFile("", -1, len(code))
	var tokens scanner.Scanner
	tokens.Init(file, []byte(code), nil, 0) // the parser reports the errors
	var chunks []*chunk
	var open *chunk
	for start, depth := 0, 0; ; {
		pos, kind, _ := tokens.Scan()
		if open == nil && kind != token.EOF {
			open, start = &chunk{line: firstLine + file.Line(pos) - 1}, file.Offset(pos)
		}
		switch kind {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
		}
		if open != nil && (kind == token.EOF || kind == token.SEMICOLON && depth <= 0) {
			open.source = code[start:min(file.Offset(pos)+1, len(code))]
			chunks, open = append(chunks, open), nil
		}
		if kind == token.EOF {
			return chunks
		}
	}
}

const declarationPrefix = "package main;"

// parseCell sorts a cell's declarations from its statements. Checking each cell
// alone keeps a missing brace from being blamed on a later one.
func parseCell(path string, b block) ([]*chunk, error) {
	chunks := splitCell(b.code, b.line+1)
	var statements strings.Builder
	for _, c := range chunks {
		if strings.HasPrefix(c.source, "package ") || strings.HasPrefix(c.source, "func main(") {
			return nil, problem.At(path, c.line, "a cell needs no package clause and no func main; write the statements alone, or open it with ```go skip to show it and not run it")
		}
		file, err := parse(path, at(c.line)+c.source)
		switch {
		case err == nil && len(file.Decls) == 1:
			c.declaration = file.Decls[0]
			for _, name := range file.Unresolved { //nolint:staticcheck // there are no types yet to resolve names by
				c.free = append(c.free, name.Name)
			}
		case err != nil && opensDeclaration.MatchString(c.source):
			return nil, err
		default:
			statements.WriteString(at(c.line) + c.source)
		}
	}
	closingLine := b.line + strings.Count(b.code, "\n") + 1
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", declarationPrefix+"func _() {"+statements.String()+at(closingLine)+"}", parser.SkipObjectResolution)
	if err != nil {
		return nil, interpreter.SyntaxProblem(path, err)
	}
	ast.Inspect(file, func(node ast.Node) bool {
		if _, returns := node.(*ast.ReturnStmt); returns && err == nil {
			err = problem.At(path, files.Position(node.Pos()).Line, "return would leave out the rest of the notebook; use if and else, or panic with the reason")
		}
		_, function := node.(*ast.FuncLit)
		return !function
	})
	return chunks, err
}

var opensDeclaration = regexp.MustCompile(`^(import\b|func\s+\w|func\s*\([^()]*\)\s*\w+\()`)

func parse(path, declaration string) (*ast.File, error) {
	file, err := parser.ParseFile(token.NewFileSet(), "", declarationPrefix+declaration, 0)
	return file, interpreter.SyntaxProblem(path, err)
}

func (c *chunk) declares(kind token.Token) bool {
	if general, ok := c.declaration.(*ast.GenDecl); ok {
		return general.Tok == kind
	}
	return c.declaration != nil && kind == token.FUNC
}

var shortDeclaration = regexp.MustCompile(`^([\pL\d_,\s]+):=`)

// text is the source of a node of the chunk's declaration, which the chunk starts with.
func (c *chunk) text(from, to token.Pos) string {
	return c.source[from-c.declaration.Pos() : to-c.declaration.Pos()]
}

// names lists what the chunk declares.
func (c *chunk) names() (names []string) {
	switch d := c.declaration.(type) {
	case nil:
		if match := shortDeclaration.FindStringSubmatch(c.source); match != nil {
			names = strings.Fields(strings.ReplaceAll(match[1], ",", " "))
		}
	case *ast.FuncDecl:
		if d.Recv == nil {
			names = append(names, d.Name.Name)
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch s := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, s.Name.Name)
			case *ast.ValueSpec:
				for _, name := range s.Names {
					names = append(names, name.Name)
				}
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "_" })
}

func (c *chunk) declaresOneOf(names []string) bool {
	return slices.ContainsFunc(c.names(), func(name string) bool { return slices.Contains(names, name) })
}

// uses lists the identifiers in a declaration, other than the names of fields and parameters.
func (c *chunk) uses() (names []string) {
	var visit func(node ast.Node) bool
	visit = func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Ident:
			names = append(names, n.Name)
		case *ast.Field:
			ast.Inspect(n.Type, visit)
			return false
		case *ast.SelectorExpr:
			ast.Inspect(n.X, visit)
			return false
		}
		return true
	}
	ast.Inspect(c.declaration, visit)
	return names
}
