package interpreter

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
)

// rangeLoop gives each iteration its own variables, which yaegi would share,
// and spells out a range over an int, which yaegi lacks.
func (r *rewriter) rangeLoop(loop *ast.RangeStmt) (after func()) {
	if basic, ok := r.info.TypeOf(loop.X).Underlying().(*types.Basic); ok && basic.Info()&types.IsInteger != 0 {
		return r.rangeOverInt(loop)
	}
	if loop.Tok != token.DEFINE {
		return nil
	}
	var copies string
	for _, name := range r.escaping(loop.Body, loop.Key, loop.Value) {
		copies += fmt.Sprintf("%s := %[1]s; ", name)
	}
	return r.encloseBody(loop.Body, copies, "")
}

func (r *rewriter) rangeOverInt(loop *ast.RangeStmt) (after func()) {
	if !types.Identical(types.Default(r.info.TypeOf(loop.X)), types.Typ[types.Int]) {
		r.refuse(loop.Pos(), "the interpreter ranges over no integer type but int; convert with int(...)")
		return nil
	}
	count, limit := r.newName(), r.newName()
	r.replace(loop.Pos(), loop.X.Pos(), "for %s, %s := 0, int(", count, limit)
	var variable string
	if loop.Key != nil && r.text(loop.Key) != "_" {
		variable = fmt.Sprintf("%s %s %s; ", r.text(loop.Key), loop.Tok, count)
	}
	closeBody := r.encloseBody(loop.Body, variable, "")
	return func() {
		r.insert(loop.X.End(), "); %s < %s; %[1]s++", count, limit)
		closeBody()
	}
}

// countedLoop gives the body a copy of each variable that may outlive the
// iteration, and copies it back before the next, since the body may change it.
func (r *rewriter) countedLoop(loop *ast.ForStmt) (after func()) {
	start, ok := loop.Init.(*ast.AssignStmt)
	if !ok || start.Tok != token.DEFINE {
		return nil
	}
	for _, clause := range []ast.Node{loop.Cond, loop.Post} {
		if clause != nil && r.capturedIn(clause, start.Lhs) {
			r.refuse(clause.Pos(), "the interpreter cannot give this function the loop's variable of each iteration; move it into the loop's body")
		}
	}
	var copies, copyBack string
	for _, name := range r.escaping(loop.Body, start.Lhs...) {
		shared, own := r.newName(), r.newName()
		copies += fmt.Sprintf("%[2]s := &%[1]s; %[1]s := %[1]s; %[3]s := &%[1]s; ", name, shared, own)
		copyBack += fmt.Sprintf("*%s = *%s; ", shared, own)
	}
	closeBody := r.encloseBody(loop.Body, copies, copyBack)
	ast.Inspect(loop.Body, func(node ast.Node) bool {
		if branch, ok := node.(*ast.BranchStmt); ok && branch.Tok == token.CONTINUE {
			r.insert(branch.Pos(), "%s", copyBack)
		}
		_, function := node.(*ast.FuncLit)
		return !function
	})
	return closeBody
}

// encloseBody keeps the body a block of its own, since it may declare the same names.
func (r *rewriter) encloseBody(body *ast.BlockStmt, first, last string) (after func()) {
	if first == "" {
		return func() {}
	}
	r.insert(body.Lbrace+1, "%s{", first)
	return func() { r.insert(body.Rbrace, "}; %s", last) }
}

// escaping names the variables that a body may keep beyond one iteration: by a
// function literal, an address, a slice of an array or a method's receiver.
func (r *rewriter) escaping(body *ast.BlockStmt, variables ...ast.Expr) (names []string) {
	for _, variable := range variables {
		name, ok := variable.(*ast.Ident)
		if !ok || name.Name == "_" {
			continue
		}
		escapes := false
		ast.Inspect(body, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.FuncLit, *ast.DeferStmt, *ast.GoStmt:
				escapes = escapes || r.mentions(n, name)
			case *ast.UnaryExpr:
				escapes = escapes || n.Op == token.AND && r.mentions(n.X, name)
			case *ast.SliceExpr:
				escapes = escapes || r.mentions(n.X, name)
			case *ast.SelectorExpr:
				_, method := r.info.Uses[n.Sel].(*types.Func)
				escapes = escapes || method && r.mentions(n.X, name)
			}
			return !escapes
		})
		if escapes {
			names = append(names, name.Name)
		}
	}
	return names
}

func (r *rewriter) capturedIn(clause ast.Node, variables []ast.Expr) bool {
	for node := range ast.Preorder(clause) {
		for _, variable := range variables {
			if _, function := node.(*ast.FuncLit); function && r.mentions(node, variable.(*ast.Ident)) {
				return true
			}
		}
	}
	return false
}

func (r *rewriter) mentions(within ast.Node, variable *ast.Ident) bool {
	for node := range ast.Preorder(within) {
		if name, ok := node.(*ast.Ident); ok && r.info.Uses[name] != nil && r.info.Uses[name] == r.info.Defs[variable] {
			return true
		}
	}
	return false
}
