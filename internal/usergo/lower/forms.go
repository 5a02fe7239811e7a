package lower

import (
	"fmt"
	"go/token"
	"reflect"
	"strings"

	"lorarelay/internal/usergo/host"
)

// These are all the statements that yaegi is given. An operand is a variable of the function
// or a typed constant from the host; an operator also takes a number's place or a length. Both sides
// of an assignment have the very same type, and no statement can panic. A new form
// needs the generator of package conformance to cover it.
//
// Every function has the variables p, the panic in flight; at, the place to blame;
// and i and n, an index and a length.

func (f *function) line(format string, args ...any) {
	fmt.Fprintf(&f.body, "\t"+format+"\n", args...)
}

// assign moves between a variable and another, a constant or a place.
func (f *function) assign(to, from string) {
	f.line("%s = %s", to, from)
	f.forget(to)
}

// binary takes numbers, strings or booleans, and compares pointers and channels.
func (f *function) binary(to, x string, op token.Token, y string) {
	f.assign(to, operation(x, op, y))
}

func operation(x string, op token.Token, y string) string { return fmt.Sprintf("%s %s %s", x, op, y) }

func length(of string) string { return "len(" + of + ")" }

// entry is in a map whose keys and values are numbers, strings or booleans.
func entry(m, key string) string { return m + "[" + key + "]" }

func (f *function) unary(to string, op token.Token, x string) { f.assign(to, op.String()+x) }

// apply is new, a conversion between numbers, or an append of one number, string or boolean.
func (f *function) apply(to, builtinOrType string, args ...string) {
	f.call([]string{to}, builtinOrType, args...)
}

// call calls one of the program's functions, or the host's, by its name.
func (f *function) call(to []string, callee string, args ...string) {
	if len(to) == 0 {
		f.line("%s(%s)", callee, strings.Join(args, ", "))
		return
	}
	f.line("%s = %s(%s)", strings.Join(to, ", "), callee, strings.Join(args, ", "))
	f.forget(to...)
}

func (f *function) label(name string) { fmt.Fprintf(&f.body, "%s:\n", name) }

func (f *function) jump(label string) { f.line("goto %s", label) }

func (f *function) jumpIf(condition, label string) { f.line("if %s { goto %s }", condition, label) }

// failIf leaves for one of the function's exits, which blames the present place.
func (f *function) failIf(x string, op token.Token, y, exit string) {
	if condition := operation(x, op, y); f.ruleOut(condition) {
		f.line("if %s { at = %d; goto %s }", condition, f.blame(), exit)
		f.exits[exit] = true
	}
}

func (f *function) failIndexIf(outside, index, count string) {
	if f.ruleOut(outside) {
		f.line("if %s { at = %d; i = %s; n = %s; goto %s }", outside, f.blame(), index, count, indexFault)
		f.exits[indexFault] = true
	}
}

// answerIfAsked lets the host see and stop a loop or a recursion.
func (f *function) answerIfAsked() { f.line("if len(h.Asked) > 0 { h.Answer(%d) }", f.blame()) }

func (f *function) leave(results []string) {
	f.line("return %s", strings.Join(append(results, "p"), ", "))
}

// declaration is the whole function. A frame starts as zeros, so it jumps over
// its var statements, each of which would allocate again.
func (f *function) declaration() string {
	var params, results []string
	for _, param := range f.params {
		params = append(params, param.name+" "+f.typeName(param.typ))
	}
	for _, t := range f.routine.out {
		results = append(results, f.typeName(t))
	}
	var text strings.Builder
	panicType := f.typeName(host.PanicType)
	fmt.Fprintf(&text, "\nfunc %s(%s) (%s) {\n\tgoto start\n", f.routine.name(), strings.Join(params, ", "), strings.Join(append(results, panicType), ", "))
	fmt.Fprintf(&text, "\tvar p %s\n\tvar at, i, n int\n", panicType)
	for _, v := range f.variables {
		fmt.Fprintf(&text, "\tvar %s %s\n", v.name, f.typeName(v.typ))
	}
	text.WriteString("start:\n")
	for _, pin := range f.pins {
		fmt.Fprintf(&text, "\t%s = %s\n", pin.variable.name, pin.constant.name)
	}
	return text.String() + "\tgoto B0\n" + f.body.String() + "}\n"
}

// supportSymbols is what the forms and a function's exits use of the host.
func supportSymbols(m *host.Machine) map[string]reflect.Value {
	return map[string]reflect.Value{
		"Asked": reflect.ValueOf(m.Asked), "Answer": reflect.ValueOf(m.Answer), "Passed": reflect.ValueOf(host.Passed),
		"NewDefers": reflect.ValueOf(host.NewDefers), "RunDefers": reflect.ValueOf(host.RunDefers),
		nilFault: reflect.ValueOf(host.NilFault), indexFault: reflect.ValueOf(host.IndexFault),
		divideFault: reflect.ValueOf(host.DivideFault), shiftFault: reflect.ValueOf(host.ShiftFault), mapFault: reflect.ValueOf(host.MapFault),
	}
}
