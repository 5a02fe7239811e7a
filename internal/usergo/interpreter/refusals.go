package interpreter

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// callStack has what reads the stack of calls or the heap, and would find the interpreter's.
var callStack = []string{
	"runtime.Caller", "runtime.Callers", "runtime.FuncForPC", "runtime.Stack",
	"runtime/debug.Stack", "runtime/debug.PrintStack", "log.Lshortfile", "log.Llongfile", "testing.AllocsPerRun",
}

// refuseWhatWouldDiffer finds the valid Go that would run, but not as it does compiled.
func (c *checked) refuseWhatWouldDiffer() {
	for _, file := range c.Files {
		for node := range ast.Preorder(file) {
			switch n := node.(type) {
			case *ast.Ident:
				if used := c.Info.Uses[n]; used != nil && used.Pkg() != nil && slices.Contains(callStack, used.Pkg().Path()+"."+used.Name()) {
					c.refuse(n.Pos(), used.Pkg().Name()+"."+used.Name()+" would describe the interpreter and not the script; leave it out, or "+runCompiled)
				}
			case *ast.CallExpr:
				// Package ssa would convert the constant straight to the outer type, unrounded.
				if inner, ok := c.converted(n).(*ast.CallExpr); ok && c.mayRound(inner) {
					c.refuse(n.Pos(), "a constant is converted to a type parameter and at once to another type; put it in a variable between the two, or "+runCompiled)
				}
			}
		}
	}
}

// converted returns what a call converts, or nil if it is no conversion.
func (c *checked) converted(call *ast.CallExpr) ast.Expr {
	if !c.Info.Types[call.Fun].IsType() {
		return nil
	}
	return ast.Unparen(call.Args[0])
}

func (c *checked) mayRound(conversion *ast.CallExpr) bool {
	exact := c.Info.Types[c.converted(conversion)].Value
	if _, generic := types.Unalias(c.Info.TypeOf(conversion)).(*types.TypeParam); !generic || exact == nil || exact.Kind() == constant.String || exact.Kind() == constant.Bool {
		return false
	}
	whole := constant.ToInt(exact)
	return whole.Kind() != constant.Int || constant.Sign(whole) < 0 || constant.Compare(whole, token.GTR, constant.MakeInt64(127))
}
