package lower

import (
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lorarelay/internal/usergo/host"
)

// A place is a way from a value's first cell to something in memory: v, *v,
// v.F1[w] or the like. Each index is one of the value's further cells.
type place struct {
	// indirect is whether the first cell points to where the way starts.
	indirect bool
	// steps has a field's name, or "" for an index.
	steps []string
	typ   reflect.Type
}

// At every call yaegi allocates a value of each type along a way, so large ones go by the host.
const largestStep = 1024

func (p *place) isVariable() bool { return !p.indirect && len(p.steps) == 0 }

func (v *value) path() string {
	text, indices := v.cells[0].name, v.cells[1:]
	switch steps := v.place.steps; {
	case v.place.indirect && len(steps) == 0:
		return "*" + text
	case v.place.indirect && steps[0] == "":
		text = "(*" + text + ")"
	}
	for _, field := range v.place.steps {
		if field != "" {
			text += "." + field
			continue
		}
		text, indices = text+"["+indices[0].name+"]", indices[1:]
	}
	return text
}

func (v *value) then(field string, to reflect.Type, index ...*cell) *value {
	return &value{cells: slices.Concat(v.cells, index), place: &place{v.place.indirect, append(slices.Clone(v.place.steps), field), to}}
}

// isPlace reports whether nothing needs an address as a pointer.
func (f *function) isPlace(address ssa.Value) bool {
	return !slices.ContainsFunc(f.users[address], func(user ssa.Instruction) bool {
		switch in := user.(type) {
		case *ssa.UnOp:
			return false
		case *ssa.Store:
			return in.Val == address
		case *ssa.FieldAddr, *ssa.IndexAddr:
			return !f.isStep(in) || !f.isPlace(in.(ssa.Value))
		}
		return true
	})
}

// isStep reports whether yaegi can take a step into a struct, an array or a slice.
func (f *function) isStep(step ssa.Instruction) bool {
	if in, ok := step.(*ssa.FieldAddr); ok {
		field := f.plain(pointee(in.X)).Field(in.Field)
		return field.IsExported() && field.Type.Size() <= largestStep
	}
	return true
}

// placeOf returns what an address points to, once it is known not to be nil.
func (f *function) placeOf(address ssa.Value) *value {
	if v := f.values[address]; v != nil && v.place != nil {
		return v
	}
	pointer := f.checked(address)
	return &value{cells: []*cell{pointer}, place: &place{indirect: true, typ: pointer.typ.Elem()}}
}

func (f *function) checked(address ssa.Value) *cell {
	pointer := f.operand(address)
	switch address.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Phi:
		return pointer
	case *ssa.FreeVar:
		if !isWrapper(f.routine.ssa) {
			return pointer
		}
	}
	f.failIf(pointer.name, token.EQL, "nil", nilFault)
	return pointer
}

func (f *function) defineAddress(address ssa.Value, at *value) {
	if f.isPlace(address) {
		f.define(address, at.cells...).place = at.place
		return
	}
	to := f.result(address, reflect.PointerTo(at.place.typ))
	f.unary(to, token.AND, at.path())
}

func (f *function) allocate(in *ssa.Alloc) {
	t := f.plain(pointee(in))
	if !f.isPlace(in) {
		f.apply(f.results(in, []reflect.Type{reflect.PointerTo(t)})[0].name, "new", f.typeName(t))
		return
	}
	var first *ssa.Store // if it comes before all else that is done with the variable
	if users := f.users[in]; len(users) > 0 && f.blockOf[users[0]] == f.blockOf[in] {
		first, _ = users[0].(*ssa.Store)
	}
	var variable *cell
	switch {
	case first != nil && f.next() == first && isParameter(first.Val) && len(f.users[first.Val]) == 1:
		variable, f.stored = f.operand(first.Val), first
	case first != nil || f.blockOf[in].Index == 0:
		variable = f.variable(t)
	default:
		variable = f.variable(t)
		f.assign(variable.name, f.zero(t).name)
	}
	f.values[in] = &value{cells: []*cell{variable}, place: &place{typ: t}}
}

func isParameter(v ssa.Value) bool {
	_, is := v.(*ssa.Parameter)
	return is
}

func (f *function) load(in *ssa.UnOp) {
	from := f.placeOf(in.X)
	if from.place.isVariable() {
		f.share(in, f.read(from.cells[0]))
		return
	}
	f.fetch(in, from)
}

func (f *function) fetch(v ssa.Value, from *value) {
	f.compute(v, from.place.typ, from.path(), from.cells...)
}

func (f *function) store(in *ssa.Store) {
	if f.stored == in {
		return
	}
	if field, ok := in.Addr.(*ssa.FieldAddr); ok && pointee(field.X).Underlying().(*types.Struct).Field(field.Field).Name() == "_" {
		return // a blank field stays zero, and so equal
	}
	to := f.placeOf(in.Addr)
	from := f.operandAs(in.Val, to.place.typ)
	if !to.place.indirect {
		f.willWrite(to.cells[0], in)
	}
	f.assign(to.path(), from.name)
}

func (f *function) fieldAddress(in *ssa.FieldAddr) {
	if !f.isStep(in) {
		f.checked(in.X)
		field := f.plain(pointee(in.X)).Field(in.Field)
		f.total(in, host.Offset(field.Offset, field.Type), in.X)
		return
	}
	whole := f.placeOf(in.X)
	field := whole.place.typ.Field(in.Field)
	f.defineAddress(in, whole.then(field.Name, field.Type))
}

func (f *function) field(in *ssa.Field) {
	whole := f.operand(in.X)
	field := whole.typ.Field(in.Field)
	if !field.IsExported() {
		f.total(in, host.Field(field), in.X)
		return
	}
	f.fetch(in, direct(whole).then(field.Name, field.Type))
}

func direct(c *cell) *value { return &value{cells: []*cell{c}, place: &place{typ: c.typ}} }
