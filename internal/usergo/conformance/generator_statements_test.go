package conformance

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) statement(depth int) {
	simple := []func(int){g.local, g.local, g.assign, g.assign, g.swap, g.update, g.update, g.changeMap, g.callFunction, g.callFunction, g.callMethod, g.observeOne, g.leave}
	nested := []func(int){g.branch, g.loop, g.loop, g.choose, g.chooseType, g.deferred, g.risk, g.jumpBack, g.collectClosures}
	if depth > 0 && g.oneIn(2) {
		pick(g, nested...)(depth - 1)
	} else {
		pick(g, simple...)(min(depth+1, 2))
	}
}

// block writes the statements of a scope that has these variables.
func (g *generator) block(depth int, locals ...variable) {
	g.scoped(locals, func() {
		for _, v := range locals {
			g.line("_ = %s", v.name)
		}
		for range 1 + g.IntN(2) {
			g.statement(depth)
		}
		g.observeOne(0)
	})
}

func (g *generator) define(t *typ, format string, args ...any) {
	v := variable{name: g.name("v"), typ: t}
	g.line("%s\n_ = %s", strings.ReplaceAll(fmt.Sprintf(format, args...), "¤", v.name), v.name)
	g.scope = append(g.scope, v)
}

func (g *generator) local(depth int) {
	switch t := g.anyType(); {
	case t.isPlain() && g.oneIn(3):
		g.define(t, "var ¤ %s", t)
	case g.oneIn(2):
		g.define(t, "var ¤ %s = %s", t, g.operand(t, depth))
	default:
		g.define(t, "¤ := %s", g.expression(t, depth))
	}
}

// target is a place to write. It declares one if there is none.
func (g *generator) target(fits func(*typ) bool) variable {
	places := g.places(func(v variable) bool { return !v.readOnly && fits(v.typ) })
	if len(places) == 0 {
		t := g.typeWhere(fits)
		g.define(t, "¤ := %s", g.literal(t, 1))
		return g.scope[len(g.scope)-1]
	}
	return pick(g, places...)
}

func every(*typ) bool { return true }

func (g *generator) assign(depth int) {
	to := g.target(every)
	g.line("%s = %s", to.name, g.operand(to.typ, depth))
}

func (g *generator) swap(depth int) {
	a := g.target(every)
	b, c := g.target(func(t *typ) bool { return t == a.typ }), g.target(every)
	if g.oneIn(2) {
		g.line("%s, %s = %[2]s, %[1]s", a.name, b.name)
	} else {
		g.line("%s, %s, %s = %s", c.name, a.name, b.name, g.list([]*typ{c.typ, a.typ, a.typ}, depth))
	}
}

func (g *generator) update(depth int) {
	switch to := g.target((*typ).isNumber); {
	case g.oneIn(3):
		g.line("%s%s", to.name, pick(g, "++", "--"))
	case to.typ.kind == float:
		g.line("%s %s= %s", to.name, pick(g, "+", "-"), g.operand(to.typ, depth))
	default:
		g.line("%s %s= %s", to.name, pick(g, "+", "-", "*", "^", "|", "&^"), g.operand(to.typ, depth))
	}
}

func (g *generator) changeMap(depth int) {
	maps := g.places(func(v variable) bool { return v.typ.kind == mapping })
	if len(maps) == 0 {
		return
	}
	m := pick(g, maps...)
	switch key, elem := g.operand(m.typ.key, depth-1), m.typ.elem; g.IntN(5) {
	case 0:
		g.line("delete(%s, %s)", m.name, key)
	case 1:
		found := variable{name: g.name("e"), typ: elem}
		g.line("if %s, ok := %s[%s]; ok {", found.name, m.name, key)
		g.block(0, found)
		g.line("}")
	case 2:
		other := g.target(every)
		g.line("%s[%s], %s = func() (%s, %s) { return %s }()", m.name, key, other.name, elem, other.typ, g.list([]*typ{elem, other.typ}, depth))
	default:
		g.line("%s[%s] %s %s", m.name, key, map[bool]string{true: pick(g, "+=", "="), false: "="}[elem.kind == integer], g.operand(elem, depth))
	}
}

// call returns a call of a function, which may write any variable.
func (g *generator) call(depth int) (string, *typ) {
	t := g.typeOf(function)
	callee, params := g.expression(t, depth), t.params
	if !t.variadic {
		return fmt.Sprintf("%s(%s)", callee, g.list(params, depth)), t
	}
	if g.oneIn(2) {
		return fmt.Sprintf("%s(%s...)", callee, g.list(params, depth)), t
	}
	last := len(params) - 1
	return fmt.Sprintf("%s(%s)", callee, g.list(slices.Concat(params[:last], slices.Repeat([]*typ{params[last].elem}, 1+g.IntN(2))), depth)), t
}

func (g *generator) callFunction(depth int) {
	if !slices.ContainsFunc(g.types, func(t *typ) bool { return t.kind == function }) {
		return
	}
	call, t := g.call(depth)
	if len(t.results) == 0 {
		g.line("%s", call)
		return
	}
	var names []string
	for _, result := range t.results {
		names = append(names, g.name("v"))
		g.scope = append(g.scope, variable{name: names[len(names)-1], typ: result})
	}
	g.line("%s := %s", strings.Join(names, ", "), call)
	for i, name := range names {
		g.observe(name, t.results[i])
	}
}

func (g *generator) callMethod(depth int) {
	v := g.target(func(t *typ) bool { return t.canBump || t.implements(bumperType) || strings.HasPrefix(t.name, "Box") })
	switch {
	case strings.HasPrefix(v.typ.name, "Box"):
		g.line("%s.Set(%s)", v.name, g.operand(v.typ.fields[0].typ, depth))
	case g.oneIn(3):
		g.line("{\nbump, val := %s.bump, %[1]s.Val", v.name)
		g.assign(depth)
		g.line("bump(%s)\nsay§(`%%d`, val())\n}", g.operand(intType, depth))
	default:
		g.line("%s.bump(%s)", v.name, g.operand(intType, depth))
	}
	g.observe(v.name, v.typ)
}

func (g *generator) observe(value string, t *typ) {
	switch {
	case t.isPrintable():
		g.line("say§(`%s`, %s)", pick(g, "%v", "%v", "%+v", "%#v", "%v %[1]T"), value)
	case t.kind == pointer:
		g.observe("(*"+value+")", t.elem)
	case t.kind == structure:
		for _, f := range t.fields {
			g.observe(value+"."+f.name, f.typ)
		}
	case t.kind == slice || t.kind == array:
		e := g.name("e")
		g.line("for _, %s := range %s {", e, value)
		g.observe(e, t.elem)
		g.line("}")
	case t.kind == mapping:
		k := g.name("k")
		g.line("for _, %s := range keys§(%s) {\nsay§(`%%v`, %[1]s)", k, value)
		g.observe(value+"["+k+"]", t.elem)
		g.line("}")
	case t == anyType:
		g.line("if v, ok := %s.(Valuer§); ok { say§(`%%d`, v.Val()) } else { say§(`%%T`, %[1]s) }", value)
	case t.kind == iface:
		g.line("say§(`%%T %%d`, %s, %[1]s.Val())", value)
	default:
		g.line("say§(`%%T`, %s)", value)
	}
}

func (g *generator) observeOne(int) {
	if len(g.scope) > 0 {
		v := g.scope[len(g.scope)-1-g.IntN(min(len(g.scope), 5))]
		g.observe(v.name, v.typ)
	}
}

func (g *generator) observeAll() {
	for _, v := range g.scope {
		g.observe(v.name, v.typ)
	}
}
