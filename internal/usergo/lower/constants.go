package lower

import (
	"fmt"
	"go/constant"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"
)

// constant is an operand that no instruction computes.
func (f *function) constant(v ssa.Value) *cell {
	t := f.plain(v.Type())
	switch v := v.(type) {
	case *ssa.Const:
		if _, basic := v.Type().Underlying().(*types.Basic); !basic || t.Kind() == reflect.UnsafePointer {
			return f.zero(t)
		}
		return f.known(literal(v.Value, t))
	case *ssa.Global:
		return f.pinned(f.global(v))
	case *ssa.Function:
		return f.held(f.known(f.Machine.Closure(f.static(v).call, t)(nil)[0]))
	}
	panic(fmt.Sprintf("a value of the kind %T is unknown", v))
}

func (f *function) known(v reflect.Value) *cell {
	// To yaegi, what can be set is a variable.
	return &cell{name: f.symbol("K", reflect.ValueOf(v.Interface())), typ: v.Type(), constant: v}
}

// literal rounds an exact constant to its type.
func literal(exact constant.Value, t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	toFloat := func(part constant.Value, bits int) float64 {
		if bits == 32 {
			single, _ := constant.Float32Val(constant.ToFloat(part))
			return float64(single)
		}
		double, _ := constant.Float64Val(constant.ToFloat(part))
		return double
	}
	switch {
	case exact == nil:
	case t.Kind() == reflect.Bool:
		v.SetBool(constant.BoolVal(exact))
	case t.Kind() == reflect.String && exact.Kind() == constant.String:
		v.SetString(constant.StringVal(exact))
	case t.Kind() == reflect.String:
		return literal(exact, reflect.TypeFor[int64]()).Convert(t)
	case v.CanInt():
		whole, _ := constant.Int64Val(constant.ToInt(exact))
		v.SetInt(whole)
	case v.CanUint():
		whole, _ := constant.Uint64Val(constant.ToInt(exact))
		v.SetUint(whole)
	case v.CanFloat():
		v.SetFloat(toFloat(exact, t.Bits()))
	default:
		v.SetComplex(complex(toFloat(constant.Real(exact), t.Bits()/2), toFloat(constant.Imag(exact), t.Bits()/2)))
	}
	return v
}
