package interpreter

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"sort"
	"strconv"

	"github.com/traefik/yaegi/interp"

	"lorarelay/internal/problem"
)

type starter func() (*interp.Interpreter, error)

func compile(start starter, source string) (*interp.Interpreter, *interp.Program, error) {
	return compileEdited(start, source, func(*token.FileSet, *ast.File) {})
}

func compileEdited(start starter, source string, change func(*token.FileSet, *ast.File)) (yaegi *interp.Interpreter, compiled *interp.Program, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	if yaegi, err = start(); err != nil {
		return nil, nil, err
	}
	// Without comments, yaegi sees no build constraint to trip over.
	file, err := parser.ParseFile(yaegi.FileSet(), sourceName, source, 0)
	if err != nil {
		return nil, nil, err
	}
	change(yaegi.FileSet(), file)
	compiled, err = yaegi.CompileAST(file)
	return yaegi, compiled, err
}

var positioned = regexp.MustCompile(`(?s)^` + sourceName + `:(\d+)(?::\d+)?: (.*)`)

// compileProblem reports valid Go that yaegi cannot compile.
func compileProblem(path string, err error, start starter, source string) error {
	message, line := err.Error(), 0
	if match := positioned.FindStringSubmatch(message); match != nil {
		line, _ = strconv.Atoi(match[1])
		message = match[2]
	} else {
		line = firstFailingLine(start, source, message)
	}
	return problem.At(path, line, "this is valid Go, but the interpreter cannot compile it (%s); write it in a plainer way", message)
}

// firstFailingLine finds the line of a failure that has no position, by
// compiling the program with ever fewer statements. It is 0 if none is to blame.
func firstFailingLine(start starter, source, failure string) int {
	const lastLine = 1 << 20
	return sort.Search(lastLine, func(line int) bool {
		_, _, err := compileEdited(start, source, func(files *token.FileSet, file *ast.File) {
			isLater := func(s ast.Stmt) bool { return files.Position(s.Pos()).Line > line }
			for node := range ast.Preorder(file) {
				switch n := node.(type) {
				case *ast.BlockStmt:
					n.List = slices.DeleteFunc(n.List, isLater)
				case *ast.CaseClause:
					n.Body = slices.DeleteFunc(n.Body, isLater)
				}
			}
		})
		return err != nil && err.Error() == failure
	}) % lastLine
}
