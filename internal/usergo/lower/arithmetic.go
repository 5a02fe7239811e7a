package lower

import (
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"lorarelay/internal/usergo/host"
)

func isSigned(t reflect.Type) bool  { return reflect.Zero(t).CanInt() }
func isInteger(t reflect.Type) bool { return isSigned(t) || reflect.Zero(t).CanUint() }
func isFloat(t reflect.Type) bool   { return reflect.Zero(t).CanFloat() }

func (f *function) unaryOperation(in *ssa.UnOp) {
	switch in.Op {
	case token.MUL:
		f.load(in)
	case token.ARROW:
		f.hosted(in, host.Receive, in.X)
	default:
		x := f.held(f.operand(in.X))
		f.unary(f.result(in, x.typ), in.Op, x.name)
	}
}

func (f *function) binaryOperation(in *ssa.BinOp) {
	isNil := func(v ssa.Value) bool {
		c, ok := v.(*ssa.Const)
		return ok && (c.IsNil() || c.Type() == types.Typ[types.UntypedNil])
	}
	left, right := in.X, in.Y
	if isNil(left) {
		left, right = right, left
	}
	if isNil(left) { // in a switch on nil
		f.share(in, f.known(reflect.ValueOf(in.Op == token.EQL)))
		return
	}
	t := f.plain(left.Type())
	if isNil(right) {
		x := f.operand(left)
		f.binary(f.result(in, reflect.TypeFor[bool]()), x.name, in.Op, "nil")
		return
	}
	switch t.Kind() {
	case reflect.Interface, reflect.Struct, reflect.Array:
		f.hosted(in, host.Equal(in.Op == token.EQL), left, right)
		return
	}
	x, y := f.operandAs(left, t), f.operand(right)
	isShift := in.Op == token.SHL || in.Op == token.SHR
	if !isShift {
		y = f.as(y, t)
	}
	if isShift || y.constant.IsValid() {
		x = f.held(x)
	}
	switch {
	case isShift && isSigned(y.typ) && (!y.constant.IsValid() || y.constant.Int() < 0):
		y = f.held(y)
		f.failIf(y.name, token.LSS, "0", shiftFault)
	case (in.Op == token.QUO || in.Op == token.REM) && isInteger(t) && (!y.constant.IsValid() || y.constant.IsZero()):
		y = f.held(y)
		f.failIf(y.name, token.EQL, "0", divideFault)
	}
	switch in.Op {
	case token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
		f.compare(in, x, y)
	default:
		f.binary(f.result(in, t), x.name, in.Op, y.name)
	}
}

func (f *function) convert(in *ssa.Convert) {
	from, to := f.plain(in.X.Type()), f.plain(in.Type())
	if !isInteger(from) && !isFloat(from) || !isInteger(to) && to.Kind() != reflect.Float64 {
		f.total(in, host.Convert(to), in.X)
		return
	}
	x := f.held(f.operand(in.X))
	f.apply(f.result(in, to), f.typeName(to), x.name)
}
