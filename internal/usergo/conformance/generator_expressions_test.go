package conformance

import (
	"fmt"
	"slices"
	"strings"
)

// places lists what can be reached from the variables, by fields, pointers and indices.
func (g *generator) places(fits func(variable) bool) (found []variable) {
	var walk func(v variable, steps int)
	walk = func(v variable, steps int) {
		if fits(v) {
			found = append(found, v)
		}
		if steps == 0 {
			return
		}
		switch t := v.typ; t.kind {
		case structure:
			for _, f := range t.fields {
				walk(variable{v.name + "." + f.name, f.typ, v.readOnly}, steps-1)
			}
		case pointer:
			walk(variable{name: "(*" + v.name + ")", typ: t.elem}, steps-1)
			if t.elem.kind == structure {
				f := pick(g, t.elem.fields...)
				walk(variable{name: v.name + "." + f.name, typ: f.typ}, steps-1)
			}
		case array:
			walk(variable{fmt.Sprintf("%s[%s]", v.name, pick(g, "0", "2", fmt.Sprintf("uint(%s)%%%d", g.counter(), arrayLength))), t.elem, v.readOnly}, steps-1)
		case slice:
			walk(variable{name: fmt.Sprintf("%s[%s]", v.name, pick(g, "0", "len("+v.name+")-1", fmt.Sprintf("uint(%s)%%uint(len(%s))", g.counter(), v.name))), typ: t.elem}, steps-1)
		}
	}
	for _, v := range g.scope {
		walk(v, 3)
	}
	return found
}

// counter is an integer variable, or else a constant.
func (g *generator) counter() string {
	all := slices.DeleteFunc(slices.Clone(g.scope), func(v variable) bool { return v.typ.kind != integer })
	return pick(g, append(all, variable{name: "1"})...).name
}

func (g *generator) list(types []*typ, depth int) string {
	var values []string
	for _, t := range types {
		values = append(values, g.operand(t, depth))
	}
	return strings.Join(values, ", ")
}

// operand can be assigned to a t, but may be a constant or of another type.
func (g *generator) operand(t *typ, depth int) string {
	switch {
	case t.kind == iface && depth > 0 && g.oneIn(2):
		return g.expression(g.typeWhere(func(c *typ) bool { return c.implements(t) }), depth-1)
	case t.kind <= boolean && g.oneIn(3):
		return g.constant(t)
	}
	return g.expression(t, depth)
}

func (g *generator) constant(t *typ) string {
	switch t.kind {
	case integer:
		return pick(g, "0", "1", "2", "3", "7", "64", "100", "127", "'a'", "1<<4")
	case float:
		return pick(g, "0", "0.1", "2.5", "-1", "1e9", "1.0/3")
	case text:
		return pick(g, `""`, `"a"`, `"né"`, `"b\xff"`, `"LoRa"`)
	}
	return pick(g, "true", "false")
}

// literal makes a new value.
func (g *generator) literal(t *typ, depth int) string {
	var parts []string
	switch t.kind {
	case structure:
		keyed := g.oneIn(2)
		for _, f := range t.fields {
			if !keyed {
				parts = append(parts, g.operand(f.typ, depth-1))
			} else if !f.typ.isPlain() || !g.oneIn(4) {
				parts = append(parts, f.name+": "+g.operand(f.typ, depth-1))
			}
		}
	case array, slice:
		for range map[kind]int{array: arrayLength, slice: 1 + g.IntN(3)}[t.kind] {
			parts = append(parts, g.operand(t.elem, depth-1))
		}
	case mapping:
		if g.oneIn(4) {
			return "make(" + t.name + ")"
		}
		parts = []string{g.operand(t.key, depth-1) + ": " + g.operand(t.elem, depth-1)}
	case pointer:
		if t.elem.kind == structure {
			return "(&" + g.literal(t.elem, depth) + ")"
		}
		if t.elem.isPlain() && g.oneIn(2) {
			return "new(" + t.elem.name + ")"
		}
		return fmt.Sprintf("ref§[%s](%s)", t.elem, g.operand(t.elem, depth-1))
	case function:
		if g.pure {
			depth = 0
		}
		return "func" + g.funcLiteral(t, depth-1)
	case iface:
		// The first types hold no interface, so a literal ends.
		held := g.typeWhere(func(c *typ) bool {
			return c.implements(t) && c.kind != iface && (depth > 0 || slices.Index(g.types, c) < slices.Index(g.types, anyType))
		})
		return fmt.Sprintf("%s(%s)", t, g.expression(held, depth-1))
	default:
		return fmt.Sprintf("id§[%s](%s)", t, g.constant(t))
	}
	return t.name + "{" + strings.Join(parts, ", ") + "}"
}

// expression has just the type t, and is never a constant.
func (g *generator) expression(t *typ, depth int) string {
	if depth > 0 {
		if made := g.operation(t, depth-1); made != "" {
			return made
		}
	}
	if places := g.places(func(v variable) bool { return v.typ == t }); len(places) > 0 && !g.oneIn(6) {
		return pick(g, places...).name
	}
	return g.literal(t, depth)
}

// operation returns "" if its draw does not suit the type.
func (g *generator) operation(t *typ, depth int) string {
	switch g.IntN(12) {
	case 0:
		if !g.pure {
			return fmt.Sprintf("note§(%d, %s)", g.IntN(100), g.expression(t, depth))
		}
	case 1:
		return fmt.Sprintf("either§[%s](%s)", t, g.list([]*typ{boolType, t, t}, depth))
	case 2:
		if maps := g.places(func(v variable) bool { return v.typ.kind == mapping && v.typ.elem == t }); len(maps) > 0 {
			m := pick(g, maps...)
			if t.isPlain() {
				return fmt.Sprintf("%s[%s]", m.name, g.operand(m.typ.key, depth))
			}
			return fmt.Sprintf("get§(%s, %s, %s)", m.name, g.expression(m.typ.key, depth), g.expression(t, depth))
		}
	case 3:
		return g.literal(t, depth+1)
	case 4:
		return fmt.Sprintf("any(%s).(%s)", g.expression(t, depth), t)
	default:
		return g.ownOperation(t, depth)
	}
	return ""
}

func (g *generator) ownOperation(t *typ, depth int) string {
	switch t.kind {
	case integer:
		return g.integerOperation(t, depth)
	case float:
		if g.oneIn(4) {
			return fmt.Sprintf("%s(%s)", t, g.expression(g.typeOf(integer, float), depth))
		}
		if g.oneIn(5) {
			return fmt.Sprintf("%s(math.%s(float64(%s)))", t, pick(g, "Sqrt", "Abs", "Floor"), g.expression(t, depth))
		}
		if g.oneIn(5) {
			return fmt.Sprintf("%s(%s, %s)", pick(g, "min", "max"), g.expression(t, depth), g.operand(t, depth))
		}
		// The conversion keeps a compiler from fusing a product with a sum.
		return fmt.Sprintf("%s(%s%s %s %s)", t, pick(g, "", "", "-"), g.expression(t, depth), pick(g, "+", "-", "*", "/"), g.expression(t, depth))
	case text:
		if shown := g.typeWhere((*typ).isPrintable); g.oneIn(3) {
			return fmt.Sprintf("clip§(%s(fmt.Sprint(%s)))", t, g.expression(shown, depth))
		}
		return fmt.Sprintf("clip§(%s + %s)", g.expression(t, depth), g.operand(t, depth))
	case boolean:
		return g.condition(depth)
	case pointer:
		if places := g.places(func(v variable) bool { return v.typ == t.elem && !v.readOnly }); len(places) > 0 {
			return "(&" + pick(g, places...).name + ")"
		}
	case slice:
		if g.oneIn(2) {
			return g.expression(t, depth) + pick(g, "[:]", "[:1]", "[0:1:1]")
		}
		// How much room an append leaves is the implementation's choice.
		return fmt.Sprintf("append(slices.Clip(%s), %s)", g.expression(t, depth), g.operand(t.elem, depth))
	}
	return ""
}

func (g *generator) integerOperation(t *typ, depth int) string {
	switch g.IntN(12) {
	case 0:
		return fmt.Sprintf("(%s %s (%s | 1))", g.expression(t, depth), pick(g, "/", "%"), g.expression(t, depth))
	case 1:
		return fmt.Sprintf("(%s %s %s)", g.expression(t, depth), pick(g, "/", "%", "<<", ">>"), pick(g, "1", "3", "8", "65"))
	case 2:
		return fmt.Sprintf("(%s %s (%s & 71))", g.expression(t, depth), pick(g, "<<", ">>"), g.expression(g.typeOf(integer), depth))
	case 3:
		return fmt.Sprintf("(%s(%s))", pick(g, "-", "^", "+"), g.expression(t, depth))
	case 4:
		return fmt.Sprintf("%s(%s)", t, pick(g, g.expression(g.typeOf(integer), depth), "whole§("+g.expression(g.typeOf(float), depth)+")"))
	case 5:
		return fmt.Sprintf("%s(len(%s))", t, g.expression(g.typeOf(text, slice, mapping), depth))
	case 6:
		return fmt.Sprintf("%s(%s, %s)", pick(g, "min", "max", "sum§"), g.expression(t, depth), g.operand(t, depth))
	case 7, 8:
		if !g.pure {
			receiver := g.typeWhere(func(t *typ) bool { return t.hasVal })
			return fmt.Sprintf(pick(g, "%[1]s(%[2]s.Val())", "%[1]s((%[3]s).Val(%[2]s))", "%[1]s(id§(%[2]s.Val)())"), t, g.expression(receiver, depth), receiver)
		}
	}
	return fmt.Sprintf("(%s %s (%s))", g.expression(t, depth), pick(g, "+", "-", "*", "&", "|", "^", "&^"), g.operand(t, depth))
}

func (g *generator) condition(depth int) string {
	switch g.IntN(6) {
	case 0:
		return fmt.Sprintf("(!%s)", g.expression(boolType, depth))
	case 1, 2:
		return fmt.Sprintf("(%s %s %s)", g.expression(boolType, depth), pick(g, "&&", "||"), g.operand(boolType, depth))
	case 3:
		t := g.typeWhere(func(t *typ) bool { return t.isPlain() || t.kind == pointer || t == bumperType })
		return fmt.Sprintf("(%s %s %s)", g.expression(t, depth), pick(g, "==", "!="), g.operand(t, depth))
	}
	t := g.typeOf(integer, float, text)
	return fmt.Sprintf("(%s %s %s)", g.expression(t, depth), pick(g, "<", "<=", ">", ">=", "==", "!="), g.operand(t, depth))
}
