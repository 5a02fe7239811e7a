package interpreter

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A rewriter edits a program's text so that yaegi runs it as Go would, and so
// that the host knows which line is running. Every line stays where it was.
type rewriter struct {
	*checked
	edits []edit
	names int
	// lastFunction is the last line at which a function's body opens.
	lastFunction int
}

func rewrite(c *checked) (source string, lastFunction int, err error) {
	r := &rewriter{checked: c}
	r.insert(c.file.Name.End(), "; import _host %q", hostPackage)
	r.walk(c.file, nil)
	return r.apply(), r.lastFunction, r.refusal()
}

// walk visits a node before and after its children, so that the edits of an
// outer node enclose those of an inner one at the same position.
func (r *rewriter) walk(node ast.Node, outer []ast.Node) {
	r.mark(node, outer)
	var after func()
	switch n := node.(type) {
	case *ast.RangeStmt:
		after = r.rangeLoop(n)
	case *ast.ForStmt:
		after = r.countedLoop(n)
	case *ast.AssignStmt:
		after = r.assignment(n, outer[len(outer)-1])
	case *ast.ValueSpec:
		if len(n.Values) > 1 {
			after = r.parenthesise(n.Values)
		}
	case *ast.DeferStmt:
		r.deferred(n)
	case *ast.SelectorExpr:
		r.methodValue(n, outer)
	case *ast.BinaryExpr:
		r.wholeQuotient(n)
	case *ast.ReturnStmt:
		after = r.results(n, outer)
	case *ast.CallExpr:
		r.builtin(n)
	case *ast.IfStmt:
		if next, chained := n.Else.(*ast.IfStmt); chained {
			r.insert(next.Pos(), "{ %s", r.marker(next.Pos(), outer))
			after = func() { r.insert(next.End(), " }") }
		}
	}
	ast.Inspect(node, func(child ast.Node) bool {
		if child != node && child != nil {
			r.walk(child, append(outer, node))
		}
		return child == node
	})
	if after != nil {
		after()
	}
}

// mark puts a line marker at the start of each function and before each statement.
func (r *rewriter) mark(node ast.Node, outer []ast.Node) {
	if len(outer) == 0 {
		return
	}
	parent := outer[len(outer)-1]
	if signature, body := functionParts(parent); body != nil && body == node {
		r.lastFunction = max(r.lastFunction, r.line(body.Lbrace))
		r.insert(body.Lbrace+1, "%s", r.marker(body.Lbrace, outer))
		r.clearResults(signature, body)
	}
	switch n := node.(type) {
	case *ast.GenDecl:
		if parent == r.file && n.Tok == token.VAR {
			r.insert(n.Pos(), "var %s = _host.Reach(%d); ", r.newName(), r.line(n.Pos()))
		}
	case *ast.CaseClause, *ast.CommClause, *ast.EmptyStmt:
	case ast.Stmt:
		if isListed(n, parent) {
			r.insert(n.Pos(), "%s", r.marker(n.Pos(), outer))
			if r.callsRecover(n) {
				r.insert(n.Pos(), "_host.Recover(); ")
			}
		}
	}
}

// marker sets the program's line and the function's own. The second still holds
// after a call has returned, or a deferred function has run.
func (r *rewriter) marker(pos token.Pos, outer []ast.Node) string {
	_, body := innermostFunction(outer)
	return fmt.Sprintf("_host.Lines[0] = %d; _host.Lines[%d] = %[1]d; ", r.line(pos), r.line(body.Lbrace))
}

// isListed reports whether a statement stands in a list, where another may precede it.
func isListed(statement ast.Stmt, parent ast.Node) bool {
	switch p := parent.(type) {
	case *ast.BlockStmt, *ast.CaseClause:
		return true
	case *ast.CommClause:
		return statement != p.Comm
	}
	return false
}

func (r *rewriter) callsRecover(statement ast.Stmt) (calls bool) {
	ast.Inspect(statement, func(node ast.Node) bool {
		if call, ok := node.(*ast.CallExpr); ok && r.builtinName(call) == "recover" {
			calls = true
		}
		_, nested := node.(*ast.BlockStmt)
		return !nested
	})
	return calls
}

func (r *rewriter) builtinName(call *ast.CallExpr) string {
	name, _ := call.Fun.(*ast.Ident)
	if builtin, ok := r.info.Uses[name].(*types.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

func functionParts(node ast.Node) (*ast.FuncType, *ast.BlockStmt) {
	switch n := node.(type) {
	case *ast.FuncDecl:
		return n.Type, n.Body
	case *ast.FuncLit:
		return n.Type, n.Body
	}
	return nil, nil
}

func innermostFunction(outer []ast.Node) (*ast.FuncType, *ast.BlockStmt) {
	for _, node := range slices.Backward(outer) {
		if signature, body := functionParts(node); body != nil {
			return signature, body
		}
	}
	return nil, nil
}
