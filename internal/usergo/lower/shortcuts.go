package lower

import (
	"go/token"
	"go/types"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"lorarelay/internal/usergo/host"
)

// What is here changes no result. It keeps numeric loops as quick as yaegi runs them unlowered.

func isBasic(t reflect.Type) bool { return host.BasicTypes[t.Kind()] == t }

// compute gives a value a text that only reads the cells. An operator that is about to use the value takes the text.
func (f *function) compute(v ssa.Value, t reflect.Type, text string, reads ...*cell) {
	if (isInteger(t) || isFloat(t)) && isBasic(t) && f.isNextOperand(v) {
		f.define(v, append([]*cell{{name: text, typ: t}}, reads...)...)
		return
	}
	f.assign(f.result(v, t), text)
}

// isNextOperand reports whether a value's only use is by an operator, before anything is written.
func (f *function) isNextOperand(v ssa.Value) bool {
	for _, instruction := range f.ahead {
		switch in := instruction.(type) {
		case *ssa.BinOp:
			if slices.Equal(f.users[v], []ssa.Instruction{in}) {
				return in.Op != token.SHL && in.Op != token.SHR // yaegi would give the count the type of the result
			}
		case *ssa.UnOp:
			if in.Op == token.ARROW {
				return false
			}
		case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Convert:
		default:
			return false
		}
	}
	return false
}

// compare leaves a comparison to the jump that follows, if only that uses it.
func (f *function) compare(in *ssa.BinOp, x, y *cell) {
	condition := &cell{name: operation(x.name, in.Op, y.name), typ: reflect.TypeFor[bool]()}
	if jump, ok := f.next().(*ssa.If); ok && slices.Equal(f.users[in], []ssa.Instruction{jump}) && isBasic(x.typ) && !hasPhis(jump.Block().Succs) {
		f.define(in, condition)
		return
	}
	f.assign(f.result(in, condition.typ), condition.name)
}

func hasPhis(blocks []*ssa.BasicBlock) bool {
	return slices.ContainsFunc(blocks, func(b *ssa.BasicBlock) bool {
		_, is := b.Instrs[0].(*ssa.Phi)
		return is
	})
}

// ofVariables matches a check that nothing but a write to one of the function's variables can change.
var ofVariables = regexp.MustCompile(`^[av]\d+ (== nil|< 0|>= len\([av]\d+\))$`)

// ruleOut reports whether a condition needs checking, and takes it as false from here on.
func (f *function) ruleOut(condition string) bool {
	if slices.Contains(f.ruledOut, condition) {
		return false
	}
	if ofVariables.MatchString(condition) {
		f.ruledOut = append(f.ruledOut, condition)
	}
	return true
}

func (f *function) forget(written ...string) {
	for _, name := range written {
		f.ruledOut = slices.DeleteFunc(f.ruledOut, func(condition string) bool {
			return strings.HasPrefix(condition, name+" ") || strings.HasSuffix(condition, length(name))
		})
	}
}

// passOnKnowledge tells the two branches what is ruled out, if nothing else leads to them.
func (f *function) passOnKnowledge(condition string, then, otherwise *ssa.BasicBlock) {
	if len(otherwise.Preds) == 1 {
		f.ruledOutOnEntry[otherwise] = slices.Clone(f.ruledOut)
	}
	if len(then.Preds) == 1 {
		if index, count, ok := strings.Cut(condition, " < "); ok {
			f.ruleOut(operation(index, token.GEQ, count))
		}
		f.ruledOutOnEntry[then] = f.ruledOut
	}
}

// isNatural reports whether a value is an int that counts up from 0 or more, too slowly ever to wrap around.
func (f *function) isNatural(v ssa.Value, assumed map[*ssa.Alloc]bool) bool {
	const largestStride = 1 << 10
	if !types.Identical(v.Type().Underlying(), types.Typ[types.Int]) {
		return false
	}
	switch v := v.(type) {
	case *ssa.Const:
		return v.Int64() >= 0 && v.Int64() <= largestStride
	case *ssa.BinOp:
		_, fixed := v.Y.(*ssa.Const)
		return v.Op == token.ADD && fixed && f.isNatural(v.X, assumed) && f.isNatural(v.Y, assumed)
	case *ssa.UnOp:
		variable, ok := v.X.(*ssa.Alloc)
		if !ok || assumed[variable] || isRangeIndex(v) {
			return ok
		}
		assumed[variable] = true
		return f.isPlace(variable) && !slices.ContainsFunc(f.users[variable], func(user ssa.Instruction) bool {
			store, ok := user.(*ssa.Store)
			return ok && !f.isNatural(store.Val, assumed)
		})
	}
	return false
}

func isBasicMap(t reflect.Type) bool {
	return t.Kind() == reflect.Map && isBasic(t.Key()) && isBasic(t.Elem())
}

func (f *function) lookUp(in *ssa.Lookup) {
	t := f.plain(in.X.Type())
	if !isBasicMap(t) || in.CommaOk {
		f.hosted(in, f.onMap(in.X.Type(), host.Lookup), f.operands[in]...)
		return
	}
	cells := f.operandsAs(f.operands[in], []reflect.Type{t, t.Key()})
	key := f.held(cells[1])
	f.assign(f.result(in, t.Elem()), entry(cells[0].name, key.name))
}

func (f *function) updateMap(in *ssa.MapUpdate) {
	t := f.plain(in.Map.Type())
	if !isBasicMap(t) {
		f.hosted(nil, f.onMap(in.Map.Type(), host.Update), f.operands[in]...)
		return
	}
	cells := f.operandsAs(f.operands[in], []reflect.Type{t, t.Key(), t.Elem()})
	f.failIf(cells[0].name, token.EQL, "nil", mapFault)
	f.assign(entry(cells[0].name, f.held(cells[1]).name), cells[2].name)
}
