package interpreter

import (
	"fmt"
	"go/ast"
	"go/parser"
	"regexp"
	"slices"
	"sort"
	"strconv"

	"github.com/traefik/yaegi/interp"

	"lorarelay/internal/input/problem"
)

// compile hands the source to a new interpreter, less the statements for which leftOut, if set, is true.
func (p Program) compile(exports interp.Exports, t *tracker, source string, leftOut func(line int) bool) (yaegi *interp.Interpreter, compiled *interp.Program, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	if yaegi, err = p.newInterpreter(exports, t); err != nil {
		return nil, nil, err
	}
	// Without comments, yaegi sees no build constraint to trip over.
	file, err := parser.ParseFile(yaegi.FileSet(), sourceName, source, 0)
	if err != nil {
		return nil, nil, err
	}
	if leftOut != nil {
		prune(file, func(s ast.Stmt) bool { return leftOut(yaegi.FileSet().Position(s.Pos()).Line) })
	}
	compiled, err = yaegi.CompileAST(file)
	return yaegi, compiled, err
}

// prune leaves blocks in place, since those of a notebook have no line of their own.
func prune(file *ast.File, unwanted func(ast.Stmt) bool) {
	without := func(statements []ast.Stmt) []ast.Stmt {
		return slices.DeleteFunc(statements, func(s ast.Stmt) bool {
			_, block := s.(*ast.BlockStmt)
			return !block && unwanted(s)
		})
	}
	for node := range ast.Preorder(file) {
		switch n := node.(type) {
		case *ast.BlockStmt:
			n.List = without(n.List)
		case *ast.CaseClause:
			n.Body = without(n.Body)
		}
	}
}

var positioned = regexp.MustCompile(`(?s)^` + sourceName + `:(\d+)(?::\d+)?: (.*)`)

// compileProblem reports valid Go that yaegi cannot compile.
func (p Program) compileProblem(exports interp.Exports, source string, err error) error {
	var line int
	message := err.Error()
	if match := positioned.FindStringSubmatch(message); match != nil {
		line, _ = strconv.Atoi(match[1])
		message = match[2]
	} else {
		line = p.firstFailingLine(exports, source, message)
	}
	return problem.At(p.Path, line, "this is valid Go, but the interpreter cannot compile it (%s); write it in a plainer way, such as with the library's own types", message)
}

// firstFailingLine finds the line of a failure that has no position, by
// compiling the program with ever fewer statements. It is 0 if none is to blame.
func (p Program) firstFailingLine(exports interp.Exports, source, failure string) int {
	const beyond = 1 << 20
	return sort.Search(beyond, func(last int) bool {
		// With no lines to set, the first marker panics, and so none of the program runs.
		yaegi, compiled, err := p.compile(exports, &tracker{}, source, func(line int) bool { return line > last })
		if err == nil {
			_, err = yaegi.Execute(compiled)
		}
		return err != nil && causeOf(err).Error() == failure
	}) % beyond
}
