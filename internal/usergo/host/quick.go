package host

import (
	"go/token"
	"reflect"
	"slices"
	"unsafe"
)

// A Monte Carlo loop spends its time in calls such as random.Float64(). Those of a
// few shapes go without reflection, which would take longer than the calls do.

type quickener func(m *Machine, function reflect.Value, at token.Pos) reflect.Value

var quickeners = map[reflect.Type]quickener{
	reflect.TypeFor[func() float64]():                quickOf0[float64],
	reflect.TypeFor[func(uint64) int]():              quickOf1[uint64, int],
	reflect.TypeFor[func(int) int]():                 quickOf1[int, int],
	reflect.TypeFor[func(unsafe.Pointer) float64]():  quickOf1[unsafe.Pointer, float64],
	reflect.TypeFor[func(unsafe.Pointer, int) int](): quickOf2[unsafe.Pointer, int, int],
}

func quickOf0[R any](m *Machine, function reflect.Value, at token.Pos) reflect.Value {
	call := seenAs[func() R](function)
	return reflect.ValueOf(func() (_ R, p *Panic) {
		defer m.catch(&p)
		m.reach(at)
		return call(), nil
	})
}

func quickOf1[A, R any](m *Machine, function reflect.Value, at token.Pos) reflect.Value {
	call := seenAs[func(A) R](function)
	return reflect.ValueOf(func(a A) (_ R, p *Panic) {
		defer m.catch(&p)
		m.reach(at)
		return call(a), nil
	})
}

func quickOf2[A, B, R any](m *Machine, function reflect.Value, at token.Pos) reflect.Value {
	call := seenAs[func(A, B) R](function)
	return reflect.ValueOf(func(a A, b B) (_ R, p *Panic) {
		defer m.catch(&p)
		m.reach(at)
		return call(a, b), nil
	})
}

func seenAs[F any](function reflect.Value) F {
	return As(function, reflect.TypeFor[F]()).Interface().(F)
}

// QuickBuiltins has the built-in functions that have a compiled form, by name and signature. None can panic.
var QuickBuiltins = map[string]reflect.Value{
	"min func(int, int) int":             reflect.ValueOf(func(a, b int) int { return min(a, b) }),
	"max func(int, int) int":             reflect.ValueOf(func(a, b int) int { return max(a, b) }),
	"min func(float64, float64) float64": reflect.ValueOf(func(a, b float64) float64 { return min(a, b) }),
	"max func(float64, float64) float64": reflect.ValueOf(func(a, b float64) float64 { return max(a, b) }),
}

// shapeOf is a function's type with no regard to what its parameters point to.
func shapeOf(function reflect.Type) reflect.Type {
	in := slices.Collect(function.Ins())
	for i, t := range in {
		if t.Kind() == reflect.Pointer {
			in[i] = reflect.TypeFor[unsafe.Pointer]()
		}
	}
	return reflect.FuncOf(in, slices.Collect(function.Outs()), false)
}

// IsQuick reports whether ExposeQuick takes functions of this type.
func IsQuick(function reflect.Type) bool { return quickeners[shapeOf(function)] != nil }

// ExposeQuick is Expose for a call of a compiled function.
func (m *Machine) ExposeQuick(function reflect.Value, at token.Pos, in, out []reflect.Type) reflect.Value {
	quick := quickeners[shapeOf(function.Type())](m, function, at)
	return reflect.ValueOf(As(quick, reflect.FuncOf(in, append(slices.Clip(out), PanicType), false)).Interface())
}
