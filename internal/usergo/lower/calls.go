package lower

import (
	"go/token"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"lorarelay/internal/usergo/host"
)

// A callee is what a call runs.
type callee struct {
	call host.Call
	// routine is set if it is known to be one of the program's functions.
	routine *routine
	// compiled is set if it is known to be a library's, and total if that cannot panic.
	compiled reflect.Value
	total    bool
}

func (f *function) callee(in ssa.CallInstruction) callee {
	common := in.Common()
	if common.IsInvoke() {
		return callee{call: f.Machine.Invoke(common.Method.Name())}
	}
	if literal := f.literals[in]; literal != nil {
		return f.static(literal)
	}
	switch target := common.Value.(type) {
	case *ssa.Function:
		return f.static(target)
	case *ssa.Builtin:
		quick := host.QuickBuiltins[target.Name()+" "+target.Type().String()]
		return callee{call: f.Machine.Guard(f.builtin(in)), compiled: quick, total: quick.IsValid()}
	}
	return callee{call: f.Machine.Dynamic()}
}

func (l *lowerer) static(fn *ssa.Function) callee {
	if fn.Blocks != nil {
		r := l.routine(fn)
		return callee{call: r.Call, routine: r}
	}
	var compiled reflect.Value
	if receiver := fn.Signature.Recv(); receiver != nil {
		method, _ := l.real(receiver.Type()).MethodByName(fn.Name())
		compiled = method.Func
	} else {
		compiled = l.Libraries.Value(fn.Object())
	}
	return callee{call: l.Machine.Guard(host.Library(compiled)), compiled: compiled, total: fn.Object().Pkg().Path() == "math"}
}

func (f *function) builtin(in ssa.CallInstruction) host.Op {
	var result reflect.Type
	if results := in.Common().Signature().Results(); results.Len() == 1 {
		result = f.plain(results.At(0).Type())
	}
	switch name := builtinName(in); {
	case f.spread[in]:
		return host.Append
	case name == "delete":
		return f.onMap(in.Common().Args[0].Type(), host.Delete)
	case name == "recover": // deferred or as a goroutine
		return func([]reflect.Value) []reflect.Value { return nil }
	case f.Machine.Builtin(name, result) != nil:
		return f.Machine.Builtin(name, result)
	}
	panic("the built-in " + builtinName(in) + " is unknown")
}

func (f *function) callNow(in *ssa.Call) {
	args := f.operands[in]
	switch builtinName(in) {
	case deferStack:
		f.call([]string{f.defers.name}, "h.NewDefers")
		f.share(in, f.defers)
		return
	case "recover":
		f.totalOf(in, host.Recover, f.by)
		return
	case "len":
		if kind := f.plain(args[0].Type()).Kind(); kind == reflect.Slice || kind == reflect.String {
			x := f.held(f.operand(args[0]))
			f.compute(in, reflect.TypeFor[int](), length(x.name), x)
			return
		}
	case "append":
		if t := f.plain(in.Type()); f.spread[in] && len(args) == 2 && isBasic(t.Elem()) {
			cells := f.operandsAs(args, []reflect.Type{t, t.Elem()})
			f.apply(f.result(in, t), "append", names(cells)...)
			return
		}
	}
	switch c := f.callee(in); {
	case c.routine != nil:
		f.callRoutine(in, c.routine)
	case c.total:
		cells := f.plainOperands(args)
		f.call(f.resultNames(in), f.symbol("Op", c.compiled), names(cells)...)
	case c.compiled.IsValid() && host.IsQuick(c.compiled.Type()):
		cells, out := f.plainOperands(args), f.resultTypes(in)
		quick := f.Machine.ExposeQuick(c.compiled, f.blame(), typesOf(cells), out)
		f.call(append(names(f.results(in, out)), "p"), f.symbol("Op", quick), names(cells)...)
		f.unwindIfPanicked()
	default:
		f.fallible(in, c.call, f.plainOperands(args))
	}
}

// passedBy is the by that a call is to get. A wrapper is as good as absent, so it passes its own on.
func (f *function) passedBy() *cell {
	if f.by != nil && isWrapper(f.routine.ssa) {
		return f.by
	}
	return nil
}

func (f *function) callRoutine(in *ssa.Call, r *routine) {
	if r.number <= f.routine.number { // every recursion has such a call
		f.answerIfAsked()
	}
	args := f.operandsAs(f.operands[in], r.in)
	all := names(args)
	if r.Recovers {
		by := f.passedBy()
		if by == nil {
			by = f.zero(host.DefersType)
		}
		all = slices.Insert(all, 0, by.name)
	}
	// yaegi does not pass on an argument that equals zero, so -0 would lose its sign.
	// Such a call goes by the host.
	if slices.ContainsFunc(args, func(c *cell) bool { return !isFloat(c.typ) && hasFloats(c.typ) }) {
		f.fallible(in, r.Call, args)
		return
	}
	floats := slices.DeleteFunc(slices.Clone(args), func(c *cell) bool {
		return !isFloat(c.typ) || c.constant.IsValid() // no constant is -0
	})
	results := append(names(f.results(in, r.out)), "p")
	byHost, done := f.newLabel(), f.newLabel()
	for _, x := range floats {
		f.jumpIf(operation(x.name, token.EQL, "0"), byHost)
	}
	f.call(results, r.name(), all...)
	if len(floats) > 0 {
		f.jump(done)
		f.label(byHost)
		f.callHost(results, r.Call, args, r.out)
		f.label(done)
	}
	f.unwindIfPanicked()
}

func hasFloats(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(field reflect.StructField) bool { return hasFloats(field.Type) })
	case reflect.Array:
		return hasFloats(t.Elem())
	}
	return isFloat(t) || reflect.Zero(t).CanComplex()
}

func (f *function) deferCall(in *ssa.Defer) {
	if builtinName(in) == "recover" && f.by != nil {
		panic("defer recover() is not supported; write defer func() { recover() }()")
	}
	f.checkReceiver(in)
	f.total(nil, host.Defer(f.callee(in).call), f.operands[in]...)
}

// checkReceiver panics at once for a later call of a nil interface's method.
func (f *function) checkReceiver(later ssa.CallInstruction) {
	if later.Common().IsInvoke() {
		f.failIf(f.operand(later.Common().Value).name, token.EQL, "nil", nilFault)
	}
}

// isWrapper reports whether package ssa made a function up to call a method.
func isWrapper(fn *ssa.Function) bool {
	kind, _, _ := strings.Cut(fn.Synthetic, " ")
	return kind == "wrapper" || kind == "thunk" || kind == "bound"
}

// recovers reports whether a function needs to know who has deferred it.
func recovers(fn *ssa.Function) bool {
	for _, b := range fn.Blocks {
		for _, instruction := range b.Instrs {
			call, ok := instruction.(ssa.CallInstruction)
			if !ok {
				continue
			}
			target := call.Common().StaticCallee()
			if builtinName(call) == "recover" || isWrapper(fn) && (call.Common().IsInvoke() || target != nil && recovers(target)) {
				return true
			}
		}
	}
	return false
}
