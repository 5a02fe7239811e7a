package conformance

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) leave(depth int) {
	switch condition := g.expression(boolType, depth); {
	case len(g.loops) > 0:
		g.line("if (%s) { %s %s }", condition, pick(g, "break", "continue"), pick(g, slices.Concat(g.loops, []string{""})...))
	case len(g.results) > 0:
		g.line("if (%s) { return %s }", condition, g.list(g.results, depth))
	}
}

func (g *generator) branch(depth int) {
	v := variable{name: g.name("v"), typ: g.anyType()}
	g.line("if %s := (%s); (%s) {", v.name, g.expression(v.typ, 1), g.expression(boolType, 2))
	g.block(depth, v)
	if g.oneIn(2) {
		g.line("} else if (%s) {", g.expression(boolType, 1))
		g.block(depth)
	}
	if g.oneIn(2) {
		g.line("} else {")
		g.block(depth, v)
	}
	g.line("}")
}

// loopHead returns what follows "for", and its variables.
func (g *generator) loopHead() (string, []variable) {
	i, e := variable{name: g.name("i"), typ: intType, readOnly: true}, variable{name: g.name("e")}
	switch g.IntN(6) {
	case 0:
		return fmt.Sprintf("%s := 0; %[1]s < 3; %[1]s++", i.name), []variable{i}
	case 1:
		i.typ, i.readOnly = g.typeOf(integer), false
		return fmt.Sprintf("%s := range (%s) & 3", i.name, g.expression(i.typ, 1)), []variable{i}
	case 2:
		return fmt.Sprintf("%s := range (%s)", i.name, g.expression(g.typeOf(text), 1)), []variable{i}
	case 3:
		t := g.typeOf(slice)
		e.typ = t.elem
		return fmt.Sprintf("%s, %s := range slices.%s((%s)[:1])", i.name, e.name, pick(g, "All", "Backward"), g.expression(t, 1)), []variable{i, e}
	}
	t := g.typeOf(slice, array)
	e.typ, i.readOnly = t.elem, false
	return fmt.Sprintf("%s, %s := range (%s)", i.name, e.name, g.expression(t, 1)), []variable{i, e}
}

func (g *generator) loop(depth int) {
	head, locals := g.loopHead()
	label := g.name("L")
	g.line("%s:\nfor %s {\nif spent§++; spent§ > 300 { break %[1]s }", label, head)
	g.loops = append(g.loops, label)
	g.block(depth, locals...)
	g.loops = g.loops[:len(g.loops)-1]
	g.line("}")
}

// collectClosures shows whether each pass of a loop has variables of its own.
func (g *generator) collectClosures(int) {
	head, locals := g.loopHead()
	g.line("{\nvar later []func()\nfor %s {", head)
	g.line("later = append(later, func() {\n%s})", g.functionBody(locals, nil, 0, 1, func() {
		for _, v := range locals {
			g.observe(v.name, v.typ)
		}
	}))
	g.line("if len(later) == 3 { break }\n}\nfor _, f := range later { f() }\n}")
}

func (g *generator) jumpBack(depth int) {
	label, count := g.name("L"), g.name("n")
	g.line("{\n%s := 0\n%s:\n{", count, label)
	g.block(depth)
	g.line("}\nif %s++; %[1]s < 2 { goto %s }\n}", count, label)
}

func (g *generator) choose(depth int) {
	t, tag := boolType, ""
	if g.oneIn(2) {
		t = g.typeWhere((*typ).isPlain)
		tag = "(" + g.expression(t, 1) + ")"
	}
	g.line("switch %s {", tag)
	cases := 2 + g.IntN(2)
	fallback := g.IntN(cases + 1)
	for i := range cases {
		switch {
		case i == fallback:
			g.line("default:")
		case g.oneIn(2):
			g.line("case %s, %s:", g.expression(t, 1), g.expression(t, 1))
		default:
			g.line("case %s:", g.expression(t, 1))
		}
		g.block(depth)
		if i < cases-1 && g.oneIn(4) {
			g.line("fallthrough")
		}
	}
	g.line("}")
}

func (g *generator) chooseType(depth int) {
	from := pick(g, anyType, anyType, valuerType)
	x := g.name("x")
	g.line("switch %s := (%s).(type) {", x, g.expression(from, 1))
	possible := slices.DeleteFunc(slices.Clone(g.types), func(t *typ) bool { return !t.implements(from) || t == anyType })
	g.Shuffle(len(possible), func(i, j int) { possible[i], possible[j] = possible[j], possible[i] })
	for _, t := range possible[:2] {
		g.line("case %s:", t)
		g.block(depth, variable{name: x, typ: t})
	}
	others := []string{"nil"}
	for _, t := range possible[2:min(6, len(possible))] {
		others = append(others, t.name)
	}
	g.line("case %s:\nsay§(`one of %%T`, %s)\ndefault:\nsay§(`other %%T`, %[2]s)\n}", strings.Join(others, ", "), x)
}

func (g *generator) deferred(depth int) {
	if g.oneIn(3) && slices.ContainsFunc(g.types, func(t *typ) bool { return t.kind == function }) {
		call, _ := g.call(1)
		g.line("defer %s", call)
		return
	}
	p := variable{name: g.name("p"), typ: g.anyType()}
	g.line("defer func(%s %s) {\n%s}(%s)", p.name, p.typ, g.functionBody([]variable{p}, nil, depth, 2, func() { g.observe(p.name, p.typ) }), g.operand(p.typ, 1))
}

// risk runs something that may panic, under a function that recovers.
func (g *generator) risk(depth int) {
	g.line("func() {\ndefer func() { cause := recover(); say§(`%%v %%d`, cause, codeOf§(cause)) }()\n%s}()", g.functionBody(nil, nil, depth, 2, func() {
		g.line("n, m := id§[int](%s)%%4, %s", g.operand(intType, 1), g.expression(g.typeOf(slice), 1))
		g.line("m = slices.Clip(m)\n_, _ = n, m\n%s\nsay§(`no panic`)", pick(g,
			"_ = m[n]", "m[n] = m[0]",
			"for i := 0; i < len(m); i++ { _ = m[i]; m = m[:max(n, 0)%len(m)]; _ = m[i] }", "for i := 0; i < len(m); i++ { _ = m[i]; i += n; _ = m[i]; i = max(i, 2) }",
			"p := &n; for range 2 { say§(`%d`, *p); if p = either§(n > 1, nil, p); n > 2 { say§(`%d`, *p+1) } }",
			"var r *rand.Rand; if n != 2 { r = rand.New(rand.NewSource(int64(n))) }; say§(`%v %v`, r.Float64(), r.Intn(n))",
			"_ = m[n:]", "_ = m[1:n]", "say§(`%d`, 7/n)", "say§(`%d`, 7<<n)", "_ = make([]int, n)",
			"_ = *either§(n > 1, nil, &n)", "either§(n > 1, nil, map[int]int{})[n]++", "either§(n > 1, nil, func() {})()",
			"_ = "+g.expression(anyType, 1)+".("+g.anyType().name+")",
			"if n != 1 { panic(fmt.Errorf(`wrapped: %w`, fault§{n})) }", "defer func() { panic(n) }()\nif n > 1 { panic(`first`) }"))
	}))
}
