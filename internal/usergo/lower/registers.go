package lower

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lorarelay/internal/usergo/host"
)

// yaegi allocates every variable of a function at every call. So values that live within one
// block share variables, and a read of the script's variable is not copied until it must be.

// A cell is an operand: a variable of the lowered function, or a constant.
type cell struct {
	name     string
	typ      reflect.Type
	constant reflect.Value
	// shared is whether the variable goes back to the pool when it has no holders.
	shared  bool
	holders int
	// reading is the script's variable that this cell stands for, until that is written.
	reading *cell
}

// A value is where an instruction's result is. A tuple has several cells. An
// address that is only read and written through is a place, made of the cells.
type value struct {
	cells []*cell
	place *place
	// uses is how many are still to come, or 0 if the value outlives its block.
	uses int
}

// A pin is a variable that holds a constant from the start of the function.
type pin struct{ variable, constant *cell }

type registers struct {
	params, variables []*cell
	values            map[ssa.Value]*value
	pool              map[reflect.Type][]*cell
	zeros             map[reflect.Type]*cell
	readers           []*cell
	pins              []pin
	// temporary has the cells that the present instruction holds.
	temporary []*cell
	// stored is the store that the instruction before it has already done.
	stored *ssa.Store
}

func newRegisters() registers {
	return registers{values: map[ssa.Value]*value{}, pool: map[reflect.Type][]*cell{}, zeros: map[reflect.Type]*cell{}}
}

func names(cells []*cell) (all []string) {
	for _, c := range cells {
		all = append(all, c.name)
	}
	return all
}

func (r *registers) parameter(t reflect.Type) *cell {
	r.params = append(r.params, &cell{name: fmt.Sprint("a", len(r.params)), typ: t})
	return r.params[len(r.params)-1]
}

func (r *registers) variable(t reflect.Type) *cell {
	r.variables = append(r.variables, &cell{name: fmt.Sprint("v", len(r.variables)), typ: t})
	return r.variables[len(r.variables)-1]
}

// zero is a variable that is never written.
func (r *registers) zero(t reflect.Type) *cell {
	if r.zeros[t] == nil {
		r.zeros[t] = r.variable(t)
	}
	return r.zeros[t]
}

func (r *registers) borrow(t reflect.Type) *cell {
	free := r.pool[t]
	if len(free) == 0 {
		return &cell{name: r.variable(t).name, typ: t, shared: true}
	}
	r.pool[t] = free[:len(free)-1]
	return free[len(free)-1]
}

// scratch is a variable for the present instruction, and for any value that it defines.
func (r *registers) scratch(t reflect.Type) *cell {
	c := r.borrow(t)
	c.holders++
	r.temporary = append(r.temporary, c)
	return c
}

// finish lets go of what an instruction has used.
func (f *function) finish(instruction ssa.Instruction) {
	for _, operand := range f.operands[instruction] {
		if v := f.values[operand]; v != nil && v.uses > 0 {
			if v.uses--; v.uses == 0 {
				f.temporary = append(f.temporary, v.cells...)
			}
		}
	}
	for _, c := range f.temporary {
		if c.holders--; c.holders == 0 && c.shared {
			f.pool[c.typ] = append(f.pool[c.typ], c)
		}
	}
	f.temporary = nil
	f.readers = slices.DeleteFunc(f.readers, func(c *cell) bool { return c.holders == 0 || c.reading == nil })
}

// isBrief reports whether a value, and all that are made of its cells, end with its block.
func (f *function) isBrief(v ssa.Value) bool {
	for _, user := range f.users[v] {
		switch user.(type) {
		case *ssa.Phi:
			return false
		case *ssa.Extract, *ssa.ChangeType, *ssa.FieldAddr, *ssa.IndexAddr:
			if !f.isBrief(user.(ssa.Value)) {
				return false
			}
		}
		if f.blockOf[user] != f.blockOf[v.(ssa.Instruction)] {
			return false
		}
	}
	return true
}

// define says which cells hold a value, and gives them variables of their own if it must last.
func (f *function) define(v ssa.Value, cells ...*cell) *value {
	defined := &value{cells: cells}
	brief := f.isBrief(v)
	for i, c := range cells {
		if !brief && (c.shared || c.reading != nil) {
			cells[i] = f.variable(c.typ)
			f.assign(cells[i].name, c.name)
		}
		cells[i].holders++
	}
	if brief {
		if defined.uses = len(f.users[v]); defined.uses == 0 {
			f.temporary = append(f.temporary, cells...)
		}
	}
	f.values[v] = defined
	return defined
}

func (f *function) share(v ssa.Value, c *cell) { f.define(v, c) }

// resultTypes has a type for each of a value's cells.
func (f *function) resultTypes(v ssa.Value) []reflect.Type {
	if v == nil {
		return nil
	}
	if tuple, ok := v.Type().(*types.Tuple); ok {
		return f.plainAll(tuple)
	}
	return []reflect.Type{f.plain(v.Type())}
}

// results returns the variables for an instruction to write, once it has read its operands.
func (f *function) results(v ssa.Value, of []reflect.Type) (cells []*cell) {
	if v == nil {
		return nil
	}
	for _, t := range of {
		if f.isBrief(v) {
			cells = append(cells, f.scratch(t))
		} else {
			cells = append(cells, f.variable(t))
		}
	}
	return f.define(v, cells...).cells
}

// result is results for one value that is sure to be written. Where that goes
// straight into a variable of the script, it is that variable.
func (f *function) result(v ssa.Value, t reflect.Type) string {
	if store, ok := f.next().(*ssa.Store); ok && store.Val == v && len(f.users[v]) == 1 {
		if to := f.values[store.Addr]; to != nil && to.place != nil && to.place.isVariable() && to.place.typ == t {
			f.stored = store
			f.willWrite(to.cells[0], v.(ssa.Instruction))
			return to.cells[0].name
		}
	}
	return f.results(v, []reflect.Type{t})[0].name
}

// read returns a cell that stands for a variable as it is now.
func (f *function) read(variable *cell) *cell {
	f.readers = append(f.readers, &cell{name: variable.name, typ: variable.typ, reading: variable})
	return f.readers[len(f.readers)-1]
}

// willWrite copies a variable for those that have read it, and need it after the writer.
func (f *function) willWrite(variable *cell, writer ssa.Instruction) {
	for _, reader := range f.readers {
		holders := reader.holders
		for _, operand := range f.operands[writer] {
			if v := f.values[operand]; v != nil && v.uses == 1 && slices.Contains(v.cells, reader) {
				holders--
			}
		}
		if reader.reading == variable && holders > 0 {
			reader.name, reader.shared, reader.reading = f.borrow(reader.typ).name, true, nil
			f.assign(reader.name, variable.name)
		}
	}
}

func (f *function) operand(v ssa.Value) *cell {
	if known := f.values[v]; known != nil {
		return known.cells[0]
	}
	return f.constant(v)
}

// operandAs is an operand of just the type t.
func (f *function) operandAs(v ssa.Value, t reflect.Type) *cell { return f.as(f.operand(v), t) }

func (f *function) operandsAs(values []ssa.Value, of []reflect.Type) (cells []*cell) {
	for i, v := range values {
		cells = append(cells, f.operandAs(v, of[i]))
	}
	return cells
}

func (f *function) as(c *cell, t reflect.Type) *cell {
	if c.typ == t {
		return c
	}
	seen := f.scratch(t)
	f.callTotal([]string{seen.name}, host.Same, []*cell{c}, []reflect.Type{t})
	return seen
}

// pinned is held for a pointer or a slice that leads to a global, and that a loop may need often.
func (f *function) pinned(v reflect.Value) *cell {
	for _, p := range f.pins {
		if p.constant.typ == v.Type() && p.constant.constant.UnsafePointer() == v.UnsafePointer() && (v.Kind() == reflect.Pointer || p.constant.constant.Len() == v.Len()) {
			return p.variable
		}
	}
	f.pins = append(f.pins, pin{f.variable(v.Type()), f.known(v)})
	return f.pins[len(f.pins)-1].variable
}

// held puts a constant in a variable, where yaegi would otherwise work it out beforehand.
func (f *function) held(c *cell) *cell {
	if !c.constant.IsValid() {
		return c
	}
	variable := f.scratch(c.typ)
	f.assign(variable.name, c.name)
	return variable
}
