package conformance

import (
	"fmt"
	"slices"
	"strings"
)

type kind int

const (
	integer kind = iota
	float
	text
	boolean
	structure
	pointer
	slice
	array
	mapping
	function
	iface
)

const arrayLength = 3

type typ struct {
	name            string
	kind            kind
	elem, key       *typ
	fields          []variable
	params, results []*typ
	variadic        bool
	// hasVal is whether it has the method Val, and canBump whether a pointer to it has bump.
	hasVal, canBump bool
}

func (t *typ) String() string { return t.name }

func (t *typ) isNumber() bool { return t.kind <= float }

// consistsOf reports whether a type and all its parts are of these kinds.
func (t *typ) consistsOf(kinds ...kind) bool {
	return slices.Contains(kinds, t.kind) && (t.elem == nil || t.elem.consistsOf(kinds...)) &&
		!slices.ContainsFunc(t.fields, func(f variable) bool { return !f.typ.consistsOf(kinds...) })
}

// isPlain reports whether a type is comparable, and its zero is fit for use.
func (t *typ) isPlain() bool { return t.consistsOf(integer, float, text, boolean, structure, array) }

func (t *typ) isKey() bool { return t.consistsOf(integer, text, boolean, structure, array) }

// isPrintable reports whether fmt shows a value with no address in it.
func (t *typ) isPrintable() bool {
	return t.consistsOf(integer, float, text, boolean, structure, array, slice, mapping)
}

var (
	intType    = &typ{name: "int", kind: integer}
	boolType   = &typ{name: "bool", kind: boolean}
	stringType = &typ{name: "string", kind: text}
	anyType    = &typ{name: "any", kind: iface}
	valuerType = &typ{name: "Valuer§", kind: iface, hasVal: true}
	bumperType = &typ{name: "Bumper§", kind: iface, hasVal: true}
)

func (t *typ) implements(i *typ) bool {
	switch i {
	case valuerType:
		return t.hasVal
	case bumperType:
		return t == bumperType || t.kind == pointer && t.elem.canBump
	}
	return true
}

func (g *generator) anyType() *typ { return pick(g, g.types...) }

func (g *generator) typeWhere(fits func(*typ) bool) *typ {
	return pick(g, slices.DeleteFunc(slices.Clone(g.types), func(t *typ) bool { return !fits(t) })...)
}

func (g *generator) typeOf(kinds ...kind) *typ {
	return g.typeWhere(func(t *typ) bool { return slices.Contains(kinds, t.kind) })
}

// add returns the one type of a name.
func (g *generator) add(t *typ) *typ {
	if i := slices.IndexFunc(g.types, func(known *typ) bool { return known.name == t.name }); i >= 0 {
		return g.types[i]
	}
	g.types = append(g.types, t)
	return t
}

func (g *generator) inventTypes() {
	g.types = []*typ{intType, boolType, stringType, {name: pick(g, "float64", "float32"), kind: float}}
	for range 2 {
		g.add(&typ{name: pick(g, "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32", "uint64"), kind: integer})
	}
	g.named(g.typeOf(integer, float, text))
	g.pointerTo(g.named(g.structType()))
	g.types = append(g.types, anyType, valuerType, bumperType)
	g.sliceOf(g.anyType())
	for range 2 + g.IntN(4) {
		switch elem := g.anyType(); g.IntN(9) {
		case 0:
			g.pointerTo(elem)
		case 1:
			g.sliceOf(elem)
		case 2:
			g.add(&typ{name: fmt.Sprintf("[%d]%s", arrayLength, elem), kind: array, elem: elem})
		case 3, 4:
			key := g.typeWhere((*typ).isKey)
			g.add(&typ{name: fmt.Sprintf("map[%s]%s", key, elem), kind: mapping, key: key, elem: elem})
		case 5:
			g.add(&typ{name: "Box§[" + elem.name + "]", kind: structure, fields: []variable{{name: "Item", typ: elem}, {name: "sets", typ: intType}}, hasVal: true})
		case 6:
			g.named(g.typeOf(integer, float, text, slice, array, mapping))
		case 7:
			g.add(g.structType())
		default:
			g.pointerTo(g.named(g.structType()))
		}
	}
}

func (g *generator) pointerTo(t *typ) {
	g.add(&typ{name: "*" + t.name, kind: pointer, elem: t, hasVal: t.hasVal && t.kind != pointer && t.kind != iface})
}

func (g *generator) sliceOf(t *typ) *typ {
	return g.add(&typ{name: "[]" + t.name, kind: slice, elem: t})
}

// structType may embed one type that has methods, or a pointer to it.
func (g *generator) structType() *typ {
	t := &typ{kind: structure}
	var fields []string
	if inner := g.anyType(); inner.hasVal && !strings.Contains(inner.name, "[") && !strings.Contains(inner.name, "{") {
		t.fields, fields = []variable{{name: strings.TrimPrefix(inner.name, "*"), typ: inner}}, []string{inner.name}
	}
	embeds := len(fields) > 0
	for range 1 + g.IntN(3) {
		f := variable{name: g.name(pick(g, "F", "f")), typ: g.anyType()}
		if g.oneIn(8) {
			f.typ = g.funcType()
		}
		t.fields, fields = append(t.fields, f), append(fields, f.name+" "+f.typ.name)
	}
	t.name, t.hasVal = "struct{"+strings.Join(fields, "; ")+"}", embeds
	return t
}

func (g *generator) funcType() *typ {
	t := &typ{kind: function}
	var params, results []string
	for range g.IntN(3) {
		t.params = append(t.params, g.anyType())
		params = append(params, t.params[len(params)].name)
	}
	if t.variadic = g.oneIn(5); t.variadic {
		rest := g.sliceOf(g.typeWhere((*typ).isPlain))
		t.params, params = append(t.params, rest), append(params, "..."+rest.elem.name)
	}
	for range g.IntN(3) {
		t.results = append(t.results, g.anyType())
		results = append(results, t.results[len(results)].name)
	}
	t.name = fmt.Sprintf("func(%s) (%s)", strings.Join(params, ", "), strings.Join(results, ", "))
	return g.add(t)
}

// named declares a type with methods. Val is left to what a struct embeds, half of the time.
func (g *generator) named(underlying *typ) *typ {
	t := new(*underlying)
	t.name, t.hasVal, t.canBump = g.name("T")+"§", true, true
	g.declare("type %s %s", t, underlying)
	g.pure = true
	defer func() { g.pure = false }()
	if !underlying.hasVal || underlying.kind != structure || g.oneIn(2) {
		g.declare("func (x %s) Val() int {\n%s}", t, g.functionBody([]variable{{name: "x", typ: t}}, nil, 0, 0, func() { g.line("return %s", g.expression(intType, 2)) }))
	}
	g.declare("func (x *%s) bump(by int) {\n%s}", t, g.functionBody([]variable{{name: "(*x)", typ: t}, {name: "by", typ: intType}}, nil, 0, 0, func() {
		g.assign(2)
		g.update(2)
	}))
	if t.isNumber() && g.oneIn(2) {
		g.declare("func (x %s) String() string { return fmt.Sprint(\"<\", float64(x), \">\") }", t)
	}
	return g.add(t)
}
