package interpreter

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"reflect"
	"slices"
)

// builtins stand in for min, max and clear, which yaegi lacks, and serve the other mends.
func builtins() map[string]reflect.Value {
	return map[string]reflect.Value{
		"Min_int": reflect.ValueOf(least[int]), "Max_int": reflect.ValueOf(greatest[int]),
		"Min_float64": reflect.ValueOf(least[float64]), "Max_float64": reflect.ValueOf(greatest[float64]),
		"Min_string": reflect.ValueOf(least[string]), "Max_string": reflect.ValueOf(greatest[string]),
		"ZeroUnless": reflect.ValueOf(zeroUnless),
		"Clear":      reflect.ValueOf(func(mapOrSlice any) { reflect.ValueOf(mapOrSlice).Clear() }),
	}
}

// zeroUnless is always true, so that it can stand in a condition.
func zeroUnless(keep bool, pointer any) bool {
	if !keep {
		reflect.ValueOf(pointer).Elem().SetZero()
	}
	return true
}

func least[T cmp.Ordered](values ...T) T    { return slices.Min(values) }
func greatest[T cmp.Ordered](values ...T) T { return slices.Max(values) }

func (r *rewriter) builtin(call *ast.CallExpr) {
	switch name := r.builtinName(call); name {
	case "clear":
		r.replace(call.Fun.Pos(), call.Fun.End(), "_host.Clear")
	case "panic":
		// Compiled code would strip a value of the program's own type of its methods, which recover may want.
		if argument := types.Default(r.info.TypeOf(call.Args[0])).String(); argument == "string" || argument == "error" || !r.recovers {
			r.replace(call.Fun.Pos(), call.Fun.End(), "_host.Panic")
		}
	case "min", "max":
		result := r.info.Types[call]
		standIn := fmt.Sprintf("M%s_%s", name[1:], types.Default(result.Type))
		switch {
		case result.Value != nil && result.Value.Kind() == constant.Int && standIn[4:] == "int":
			r.replace(call.Pos(), call.End(), "(%s)", result.Value.ExactString())
		case builtins()[standIn].IsValid():
			r.replace(call.Fun.Pos(), call.Fun.End(), "_host.%s", standIn)
		default:
			r.refuse(call.Pos(), fmt.Sprintf("the interpreter has %s only for int, float64 and string, not %s; convert the values, or compare them with if", name, result.Type))
		}
	}
}
