package lower

import (
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"lorarelay/internal/usergo/host"
)

func (f *function) indexAddress(in *ssa.IndexAddr) {
	if _, isSlice := in.X.Type().Underlying().(*types.Slice); isSlice {
		f.defineAddress(in, f.element(direct(f.operand(in.X)), in.Index))
		return
	}
	array := f.placeOf(in.X)
	// yaegi cannot take the address of every element of an array, as it can of a slice.
	if array.place.indirect && len(array.place.steps) == 0 && (array.place.typ.Size() > largestStep || !f.isPlace(in)) {
		array = direct(f.sliceOf(in.X, array.cells[0]))
	}
	f.defineAddress(in, f.element(array, in.Index))
}

func (f *function) sliceOf(address ssa.Value, pointer *cell) *cell {
	if g, ok := address.(*ssa.Global); ok {
		array := f.global(g).Elem()
		return f.pinned(array.Slice(0, array.Len()))
	}
	slice := f.scratch(reflect.SliceOf(pointer.typ.Elem().Elem()))
	f.callTotal([]string{slice.name}, host.Slice(false, false, false), []*cell{pointer}, []reflect.Type{slice.typ})
	return slice
}

func (f *function) index(in *ssa.Index) {
	f.fetch(in, f.element(direct(f.held(f.operand(in.X))), in.Index))
}

// element checks an index into an array, a slice or a string.
func (f *function) element(whole *value, at ssa.Value) *value {
	t, index := whole.place.typ, f.operand(at)
	elem := reflect.TypeFor[byte]()
	if t.Kind() != reflect.String {
		elem = t.Elem()
	}
	if _, fixed := at.(*ssa.Const); fixed && t.Kind() == reflect.Array {
		if i := index.constant.Convert(reflect.TypeFor[int]()).Int(); i >= 0 && int(i) < t.Len() {
			return whole.then("", elem, index)
		}
	}
	index = f.held(index)
	if !isRangeIndex(at) {
		count := length(whole.path())
		if t.Kind() == reflect.Array {
			count = f.known(reflect.ValueOf(t.Len())).name
		}
		i := index.name
		if index.typ != reflect.TypeFor[int]() {
			i = "i"
			f.apply(i, "int", index.name)
		}
		if !f.isNatural(at, map[*ssa.Alloc]bool{}) {
			f.failIndexIf(operation(i, token.LSS, "0"), i, count)
		}
		f.failIndexIf(operation(i, token.GEQ, count), i, count)
	}
	return whole.then("", elem, index)
}

// isRangeIndex reports whether a value is the hidden counter of a loop over an array
// or a slice. The script sees only a copy of it.
func isRangeIndex(v ssa.Value) bool {
	if load, ok := v.(*ssa.UnOp); ok {
		counter, ok := load.X.(*ssa.Alloc)
		return ok && counter.Comment == "rangeindex" && !counter.Pos().IsValid()
	}
	return false
}
