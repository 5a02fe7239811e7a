package interpreter

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// assignment makes yaegi evaluate every operand before it assigns any.
func (r *rewriter) assignment(assign *ast.AssignStmt, parent ast.Node) (after func()) {
	switch several := len(assign.Rhs) > 1; {
	case several && r.needsSteps(assign):
		if !isListed(assign, parent) {
			r.refuse(assign.Pos(), "the interpreter gets this assignment of several values wrong; make it a statement of its own")
		}
		return r.assignInSteps(assign)
	case several, assign.Tok == token.ASSIGN && len(assign.Lhs) == 1:
		return r.parenthesise(assign.Rhs)
	case len(assign.Lhs) == 2:
		return r.commaOK(assign, parent)
	}
	return nil
}

// parenthesise stops yaegi from building a call's result, a literal or a received
// value in its destination. That overwrites what is still to be read, drops the
// other assignments of a tuple, and cuts a variable off from its closures.
func (r *rewriter) parenthesise(values []ast.Expr) (after func()) {
	values = slices.DeleteFunc(slices.Clone(values), func(value ast.Expr) bool {
		switch value.(type) {
		case *ast.CallExpr, *ast.CompositeLit, *ast.UnaryExpr:
			return r.isFixed(value)
		}
		return true
	})
	for _, value := range values {
		r.insert(value.Pos(), "(")
	}
	return func() {
		for _, value := range values {
			r.insert(value.End(), ")")
		}
	}
}

// needsSteps finds the tuples that parentheses do not mend: those with nil, a
// map's entry, a conversion to an interface, or := on a variable that exists.
func (r *rewriter) needsSteps(assign *ast.AssignStmt) bool {
	for i, target := range assign.Lhs {
		if r.text(target) == "_" {
			continue
		}
		value := r.info.Types[assign.Rhs[i]]
		boxed := types.IsInterface(r.info.TypeOf(target)) && !types.IsInterface(value.Type)
		if value.IsNil() || boxed || r.mapEntry(target) != nil || assign.Tok == token.DEFINE && r.exists(target) {
			return true
		}
	}
	return false
}

func (r *rewriter) exists(target ast.Expr) bool {
	name, _ := target.(*ast.Ident)
	return r.info.Defs[name] == nil || name.Name == "_"
}

func (r *rewriter) mapEntry(e ast.Expr) *ast.IndexExpr {
	if entry, ok := ast.Unparen(e).(*ast.IndexExpr); ok {
		if _, isMap := r.info.TypeOf(entry.X).Underlying().(*types.Map); isMap {
			return entry
		}
	}
	return nil
}

// assignInSteps finds the destinations, then the values, then assigns them one by one.
func (r *rewriter) assignInSteps(assign *ast.AssignStmt) (after func()) {
	keep := func(text string) string {
		name := r.newName()
		r.insert(assign.Pos(), "%s := %s; ", name, text)
		return name
	}
	targets := make([]string, len(assign.Lhs))
	for i, target := range assign.Lhs {
		_, isName := target.(*ast.Ident)
		switch entry := r.mapEntry(target); {
		case isName && !r.exists(target):
			targets[i] = r.text(target) + " :="
		case isName:
			targets[i] = r.text(target) + " ="
		case entry != nil && r.isFixed(entry.Index):
			targets[i] = fmt.Sprintf("%s[%s] =", keep(r.text(entry.X)), r.text(entry.Index))
		case entry != nil:
			targets[i] = fmt.Sprintf("%s[%s] =", keep(r.text(entry.X)), keep(r.text(entry.Index)))
		default:
			targets[i] = "*" + keep("&"+r.text(target)) + " ="
		}
	}
	values := r.evaluateFirst(assign, assign.Rhs)
	return func() {
		for i, target := range targets {
			r.insert(assign.End(), "; %s %s", target, values[i])
		}
	}
}

// results mends "return b, a", which yaegi assigns to named results one after the other.
func (r *rewriter) results(statement *ast.ReturnStmt, outer []ast.Node) (after func()) {
	signature, _ := innermostFunction(outer)
	if len(statement.Results) == 0 || len(signature.Results.List[0].Names) == 0 {
		return nil
	}
	if _, forwarded := r.info.TypeOf(statement.Results[0]).(*types.Tuple); forwarded {
		return nil
	}
	values := r.evaluateFirst(statement, statement.Results)
	return func() { r.insert(statement.End(), "; return %s", strings.Join(values, ", ")) }
}

// evaluateFirst turns a statement into one declaration for each of its values,
// and returns what stands for each.
func (r *rewriter) evaluateFirst(statement ast.Stmt, values []ast.Expr) (standIns []string) {
	end := statement.Pos()
	for _, value := range values {
		if r.isFixed(value) {
			standIns = append(standIns, r.text(value))
			continue
		}
		name := r.newName()
		r.replace(end, value.Pos(), "; %s := ", name)
		standIns, end = append(standIns, name), value.End()
	}
	r.replace(end, statement.End(), "")
	return standIns
}

// isFixed reports whether a value is a constant or nil, which takes its type from its place.
func (r *rewriter) isFixed(value ast.Expr) bool {
	return r.info.Types[value].Value != nil || r.info.Types[value].IsNil()
}
