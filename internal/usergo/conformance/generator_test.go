package conformance

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A generator writes one valid program, whose result, if it ends, Go defines.
//
// Each global name ends in §, which becomes the seed, so that many programs fit one build. No
// pointer, map, function or interface is ever nil and no slice empty, so expressions never panic.
// An expression may log, but it writes no variable: Go leaves the order of that and a read open.
type generator struct {
	*rand.Rand
	types        []*typ
	declarations []string
	scope        []variable
	names        int
	within
}

// within is what a statement may refer to of those around it.
type within struct {
	body    *strings.Builder
	results []*typ
	loops   []string
	// pure is set in a method, which expressions call.
	pure bool
}

type variable struct {
	name     string
	typ      *typ
	readOnly bool
}

func entryPoint(seed int) string { return fmt.Sprint("run_", seed) }

func generate(seed int) string {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	g.inventTypes()
	for range 2 + g.IntN(2) {
		pick(g, g.global, g.function)()
	}
	g.declare("func run§() {\ndefer func() { say§(`end %%v`, recover()); fmt.Println(strings.Join(log§, \"\\n\")) }()\n%s}",
		g.functionBody(nil, nil, pick(g, 1, 2, 2, 3), 3+g.IntN(4), g.observeAll))
	g.Shuffle(len(g.declarations), func(i, j int) { g.declarations[i], g.declarations[j] = g.declarations[j], g.declarations[i] })
	return strings.ReplaceAll(prelude+strings.Join(g.declarations, "\n\n")+"\n", "§", fmt.Sprint("_", seed))
}

const prelude = `package main

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand"
	"slices"
	"sort"
	"strings"
)

var (
	log§   []string
	spent§ int
	_, _   = math.Pi, rand.Int
)

func say§(format string, args ...any) {
	if len(log§) < 400 {
		log§ = append(log§, fmt.Sprintf(format, args...))
	}
}

func note§[T any](mark int, x T) T { say§("note %d", mark); return x }
func id§[T any](x T) T              { return x }
func ref§[T any](x T) *T            { return &x }
func clip§[S ~string](s S) S        { return s[:min(len(s), 12)] }

func either§[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func whole§[F ~float32 | ~float64](x F) F { return either§(x > 0 && x < 100, x, 7) }

func sum§[T ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64](all ...T) (total T) {
	for _, x := range all {
		total += x
	}
	return
}

func get§[M ~map[K]V, K comparable, V any](m M, key K, otherwise V) V {
	if v, ok := m[key]; ok {
		return v
	}
	return otherwise
}

func keys§[M ~map[K]V, K comparable, V any](m M) []K {
	all := slices.Collect(maps.Keys(m))
	sort.Slice(all, func(i, j int) bool { return fmt.Sprintf("%#v", all[i]) < fmt.Sprintf("%#v", all[j]) })
	return all
}

type Box§[T any] struct {
	Item T
	sets int
}

func (b Box§[T]) Val() int { return b.sets }
func (b *Box§[T]) Set(x T) { b.Item, b.sets = x, b.sets+1 }

type Valuer§ interface{ Val() int }

type Bumper§ interface {
	Valuer§
	bump(by int)
}

type fault§ struct{ code int }

func (f fault§) Error() string { return fmt.Sprint("fault ", f.code) }

func codeOf§(cause any) int {
	var f fault§
	if err, ok := cause.(error); ok && errors.As(err, &f) {
		return f.code
	}
	return -1
}

`

func pick[T any](g *generator, from ...T) T { return from[g.IntN(len(from))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) declare(format string, args ...any) {
	g.declarations = append(g.declarations, fmt.Sprintf(format, args...))
}

func (g *generator) global() {
	v := variable{name: g.name("g") + "§", typ: g.anyType()}
	g.declare("var %s %s = %s", v.name, v.typ, g.operand(v.typ, 2))
	g.scope = append(g.scope, v)
}

func (g *generator) function() {
	v := variable{name: g.name("f") + "§", typ: g.funcType(), readOnly: true}
	g.declare("func %s%s", v.name, g.funcLiteral(v.typ, pick(g, 1, 1, 2)))
	g.scope = append(g.scope, v)
}

// funcLiteral is a signature and a body. Each call spends from one budget, which ends any recursion.
func (g *generator) funcLiteral(t *typ, depth int) string {
	var params, results []string
	var locals []variable
	for i, p := range t.params {
		locals = append(locals, variable{name: g.name("p"), typ: p})
		if t.variadic && i == len(t.params)-1 {
			params = append(params, locals[i].name+" ..."+p.elem.name)
		} else {
			params = append(params, locals[i].name+" "+p.name)
		}
	}
	var start string
	isNamed := g.oneIn(2)
	for _, r := range t.results {
		if !isNamed {
			results = append(results, r.name)
			continue
		}
		v := variable{name: g.name("r"), typ: r}
		start += fmt.Sprintf("%s = %s\n", v.name, g.literal(r, 0))
		results, locals = append(results, v.name+" "+r.name), append(locals, v)
	}
	if depth > 0 {
		start += fmt.Sprintf("if spent§++; spent§ > 150 { return %s }\n", g.list(t.results, 0))
	}
	body := g.functionBody(locals, t.results, depth, depth+g.IntN(2)*min(depth, 1), func() {
		if isNamed && g.oneIn(2) {
			g.line("return")
		} else {
			g.line("return %s", g.list(t.results, depth))
		}
	})
	return fmt.Sprintf("(%s) (%s) {\n%s%s}", strings.Join(params, ", "), strings.Join(results, ", "), start, body)
}

func (g *generator) functionBody(locals []variable, results []*typ, depth, statements int, end func()) string {
	outer := g.within
	defer func() { g.within = outer }()
	g.within = within{body: new(strings.Builder), results: results, pure: outer.pure}
	g.scoped(locals, func() {
		for range statements {
			g.statement(depth)
		}
		end()
	})
	return g.body.String()
}

func (g *generator) scoped(locals []variable, write func()) {
	outer := len(g.scope)
	g.scope = append(g.scope, locals...)
	write()
	g.scope = g.scope[:outer]
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(g.body, format+"\n", args...) }
