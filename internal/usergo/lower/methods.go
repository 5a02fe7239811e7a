package lower

import (
	"fmt"
	"go/types"
	"reflect"

	"lorarelay/internal/usergo/forge"
)

// bindMethods gives the types that have been made their methods, which may make more.
func (l *lowerer) bindMethods() {
	for len(l.unbound) > 0 {
		next := l.unbound[0]
		l.unbound = l.unbound[1:]
		if err := next.draft.SetMethods(l.methods(next.of), l.methods(types.NewPointer(next.of))); err != nil {
			panic(fmt.Sprintf("%s: %v", next.draft.Type(), err))
		}
	}
}

func (l *lowerer) methods(receiver types.Type) (methods []forge.Method) {
	for selection := range l.ssa.MethodSets.MethodSet(receiver).Methods() {
		r := l.routine(l.ssa.MethodValue(selection))
		method := forge.Method{Name: selection.Obj().Name(), Type: l.real(selection.Type())}
		if selection.Obj().Exported() {
			method.Func = l.Machine.Closure(r.Call, reflect.FuncOf(r.in, r.out, false))(nil)[0]
		}
		l.Machine.AddMethod(l.real(receiver), method.Name, r.Function)
		methods = append(methods, method)
	}
	return methods
}
