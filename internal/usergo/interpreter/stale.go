package interpreter

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// yaegi keeps one slot for each expression of a function, and in the forms here it
// reads a slot too late or forgets to clear it.

// clearResults zeroes named results, which start with what the previous call returned.
func (r *rewriter) clearResults(signature *ast.FuncType, body *ast.BlockStmt) {
	if signature.Results == nil {
		return
	}
	for _, field := range signature.Results.List {
		for _, name := range field.Names {
			if name.Name != "_" {
				r.insert(body.Lbrace+1, "_host.ZeroUnless(false, &%s); ", name)
			}
		}
	}
}

// commaOK zeroes the v of "v, ok := m[k]", which keeps the last value found.
func (r *rewriter) commaOK(assign *ast.AssignStmt, parent ast.Node) (after func()) {
	if _, call := ast.Unparen(assign.Rhs[0]).(*ast.CallExpr); call || r.text(assign.Lhs[0]) == "_" || r.mapEntry(assign.Lhs[0]) != nil {
		return nil
	}
	value, ok := r.text(assign.Lhs[0]), r.text(assign.Lhs[1])
	if ok == "_" && r.mapEntry(assign.Rhs[0]) != nil {
		r.replace(assign.Lhs[0].End(), assign.TokPos, " ")
		return nil
	}
	if ok == "_" {
		if assign.Tok != token.DEFINE {
			return nil
		}
		ok = r.newName()
		r.replace(assign.Lhs[1].Pos(), assign.Lhs[1].End(), "%s", ok)
	}
	if branch, isIf := parent.(*ast.IfStmt); isIf {
		r.insert(branch.Cond.Pos(), "_host.ZeroUnless(%s, &%s) && (", ok, value)
		return func() { r.insert(branch.Body.Lbrace, ")") }
	}
	if isListed(assign, parent) {
		return func() { r.insert(assign.End(), "; _host.ZeroUnless(%s, &%s)", ok, value) }
	}
	return nil
}

// deferred copies a deferred call's arguments, which yaegi reads only when the call runs.
func (r *rewriter) deferred(statement *ast.DeferStmt) {
	for _, argument := range statement.Call.Args {
		_, several := r.info.TypeOf(argument).(*types.Tuple)
		if _, literal := argument.(*ast.FuncLit); several || literal || r.isFixed(argument) {
			continue
		}
		name := r.newName()
		r.insert(statement.Pos(), "%s := %s; ", name, r.text(argument))
		r.replace(argument.Pos(), argument.End(), "%s", name)
	}
}

// methodValue refuses x.method in a loop, where yaegi binds every one to the last x.
func (r *rewriter) methodValue(selector *ast.SelectorExpr, outer []ast.Node) {
	method, ok := r.info.Uses[selector.Sel].(*types.Func)
	if !ok || method.Pkg() == nil || method.Pkg().Path() != "main" || r.info.Types[selector.X].IsType() {
		return
	}
	if call, ok := outer[len(outer)-1].(*ast.CallExpr); ok && call.Fun == selector {
		return
	}
	if slices.ContainsFunc(outer, isLoop) {
		r.refuse(selector.Pos(), "in a loop the interpreter binds "+r.text(selector)+" to the wrong receiver; call it inside a func literal")
	}
}

func isLoop(node ast.Node) bool {
	switch node.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		return true
	}
	return false
}

// wholeQuotient works out 1/2, which yaegi makes 0.5 where a float is wanted.
func (r *rewriter) wholeQuotient(e *ast.BinaryExpr) {
	x, y := r.info.Types[e.X], r.info.Types[e.Y]
	whole := types.Typ[types.UntypedInt]
	if e.Op != token.QUO || x.Type != whole || y.Type != whole || x.Value == nil || y.Value == nil {
		return
	}
	for node := range ast.Preorder(e) {
		if name, ok := node.(*ast.Ident); ok && name.Name == "iota" {
			return
		}
	}
	r.replace(e.Pos(), e.End(), "(%s)", constant.BinaryOp(x.Value, token.QUO_ASSIGN, y.Value).ExactString())
}
