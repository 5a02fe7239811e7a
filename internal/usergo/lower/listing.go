package lower

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A listing is a function's instructions as they will run, with who uses what.
type listing struct {
	// blocks has each after those that dominate it.
	blocks       []*ssa.BasicBlock
	instructions map[*ssa.BasicBlock][]ssa.Instruction
	blockOf      map[ssa.Instruction]*ssa.BasicBlock
	positions    map[ssa.Instruction]token.Pos
	// operands stands in for the instructions' own, since some have taken in others.
	// A call's start with the function, unless that is known.
	operands map[ssa.Instruction][]ssa.Value
	users    map[ssa.Value][]ssa.Instruction
	// spread has each slice that is made of its operands, and each append that takes single values.
	spread map[ssa.Instruction]bool
	// absorbed has the instructions that are now part of another.
	absorbed map[ssa.Instruction]bool
	// literals has the calls that are known to run a function literal. They pass what it captures.
	literals map[ssa.CallInstruction]*ssa.Function
}

func list(fn *ssa.Function, h hints) *listing {
	l := &listing{
		blocks: fn.DomPreorder(), instructions: map[*ssa.BasicBlock][]ssa.Instruction{}, blockOf: map[ssa.Instruction]*ssa.BasicBlock{},
		positions: map[ssa.Instruction]token.Pos{}, operands: map[ssa.Instruction][]ssa.Value{}, users: map[ssa.Value][]ssa.Instruction{},
		spread: map[ssa.Instruction]bool{}, absorbed: map[ssa.Instruction]bool{}, literals: map[ssa.CallInstruction]*ssa.Function{},
	}
	at := fn.Pos()
	for _, b := range l.blocks {
		if first := slices.IndexFunc(b.Instrs, func(in ssa.Instruction) bool { return in.Pos().IsValid() }); first >= 0 {
			at = b.Instrs[first].Pos()
		}
		for _, instruction := range b.Instrs {
			if instruction.Pos().IsValid() {
				at = instruction.Pos()
			}
			l.positions[instruction], l.operands[instruction] = at, operandsOf(instruction)
			l.absorb(instruction, h)
		}
	}
	for _, b := range l.blocks {
		for _, instruction := range b.Instrs {
			if _, note := instruction.(*ssa.DebugRef); !note && !l.absorbed[instruction] {
				for _, operand := range l.operands[instruction] {
					l.users[operand] = append(l.users[operand], instruction)
				}
			}
		}
	}
	l.order(h)
	return l
}

func operandsOf(instruction ssa.Instruction) (operands []ssa.Value) {
	if call, ok := instruction.(ssa.CallInstruction); ok {
		switch call.Common().Value.(type) {
		case *ssa.Function, *ssa.Builtin:
		default:
			operands = append(operands, call.Common().Value)
		}
		operands = append(operands, call.Common().Args...)
		if d, ok := call.(*ssa.Defer); ok {
			operands = slices.Insert(operands, 0, d.DeferStack)
		}
		return operands
	}
	if closure, ok := instruction.(*ssa.MakeClosure); ok {
		return closure.Bindings
	}
	for _, operand := range instruction.Operands(nil) {
		if *operand != nil {
			operands = append(operands, *operand)
		}
	}
	return operands
}

func referrers(v ssa.Value) []ssa.Instruction {
	return slices.DeleteFunc(slices.Clone(*v.Referrers()), func(in ssa.Instruction) bool {
		_, note := in.(*ssa.DebugRef)
		return note
	})
}

// absorb joins what package ssa has taken apart and the host does in one step.
func (l *listing) absorb(instruction ssa.Instruction, h hints) {
	switch in := instruction.(type) {
	case *ssa.Slice:
		switch array, _ := in.X.(*ssa.Alloc); h.origin(array) {
		case "makeslice":
			l.absorbed[array], l.operands[in] = true, []ssa.Value{in.High}
		case "varargs":
			l.absorbed[array], l.spread[in], l.operands[in] = true, true, nil
			for _, user := range referrers(array) {
				if element, ok := user.(*ssa.IndexAddr); ok {
					store := referrers(element)[0].(*ssa.Store)
					l.absorbed[element], l.absorbed[store], l.operands[in] = true, true, append(l.operands[in], store.Val)
				}
			}
		}
	case ssa.CallInstruction:
		l.absorbLiteral(in)
		if builtinName(in) == "append" {
			if values, ok := in.Common().Args[1].(*ssa.Slice); ok && l.spread[values] {
				l.absorbed[values], l.spread[in], l.operands[in] = true, true, append(l.operands[in][:1], l.operands[values]...)
			}
		}
		// A function that defers nothing needs no stack of deferred calls.
		if builtinName(in) == deferStack && in.Parent().Recover == nil {
			store := referrers(in.Value())[0].(*ssa.Store)
			l.absorbed[in], l.absorbed[store], l.absorbed[store.Addr.(*ssa.Alloc)] = true, true, true
		}
	}
}

func (l *listing) absorbLiteral(call ssa.CallInstruction) {
	value := call.Common().Value
	source, ok := value.(ssa.Instruction)
	if !ok || call.Common().IsInvoke() || len(referrers(value)) != 1 {
		return
	}
	literal := value
	if load, ok := value.(*ssa.UnOp); ok && load.Op == token.MUL {
		literal = onlyValue(load)
	}
	var captured []ssa.Value
	if closure, ok := literal.(*ssa.MakeClosure); ok {
		literal, captured = closure.Fn, closure.Bindings
	} else if fn, ok := literal.(*ssa.Function); !ok || fn.Parent() == nil {
		return
	}
	at := slices.Index(l.operands[call], value)
	l.absorbed[source], l.literals[call], l.operands[call] = true, literal.(*ssa.Function), slices.Replace(l.operands[call], at, at+1, captured...)
}

// onlyValue is what a load gives, if it reads a local variable that is set in
// one place, on every way to the load. Otherwise it is nil.
func onlyValue(load *ssa.UnOp) ssa.Value {
	variable, ok := load.X.(*ssa.Alloc)
	if !ok || variable.Heap {
		return nil
	}
	others := slices.DeleteFunc(referrers(variable), func(in ssa.Instruction) bool {
		_, loads := in.(*ssa.UnOp)
		return loads
	})
	if len(others) != 1 {
		return nil
	}
	store, ok := others[0].(*ssa.Store)
	if !ok || store.Addr != variable || !store.Block().Dominates(load.Block()) {
		return nil
	}
	if all := load.Block().Instrs; slices.Index(all, ssa.Instruction(store)) > slices.Index(all, ssa.Instruction(load)) {
		return nil
	}
	return store.Val
}

const deferStack = "ssa:deferstack"

func builtinName(call ssa.CallInstruction) string {
	if builtin, ok := call.Common().Value.(*ssa.Builtin); ok {
		return builtin.Name()
	}
	return ""
}
