//go:build ignore

// Forms that yaegi lacks or gets wrong. The interpreter must print what the compiler does.
package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"sync"
	"time"
)

type point struct{ x, y int }

func (p *point) get() int { return p.x }

func (p point) String() string { return fmt.Sprint("<", p.x, p.y, ">") }

type shape interface{ area() float64 }
type square float64

func (s square) area() float64 { return float64(s * s) }

func double(n int) int { return 2 * n }
func pair() (int, int) { return 7, 8 }

func all(fs []func() int) (values []int) {
	for _, f := range fs {
		values = append(values, f())
	}
	return values
}

func swapped(x, y int) (a, b int) {
	a, b = x, y
	return b, a
}

func swappedCalls(x, y int) (a, b int, err error) {
	a, b = x, y
	return double(b),
		double(a) + a,
		nil
}

func plainSwap(a, b int) (int, int) { return double(b), double(a) }

func sum(values []int) (total int) {
	for _, v := range values {
		total += v
	}
	return
}

type node struct {
	value int
	next  *node
}

func largest(sides ...float64) (best shape, all []shape, at *point, err error) {
	for _, side := range sides {
		best, all = square(side), append(all, square(side))
	}
	if best == nil {
		return nil, all, &point{}, errors.New("none")
	}
	return best, all, at, err
}

func turned(p point) (q point) { q = p; return point{q.y, q.x} }

func describe(n int) (text fmt.Stringer, big bool) { return point{n, n}, n > 1 }

func mapped[T any](values []T, f func(T) T) []T {
	var out []T
	for _, v := range values {
		out = append(out, f(v))
	}
	return out
}

func flipped(p point) (q point) {
	q.x = p.y
	q.y = p.x
	return
}

func failing() (n int, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	n = 5
	panic("boom")
}

var g1, g2 = 1, 2

var cases = []func(){
	func() { a, b := 1, 2; a, b = double(b), double(a); fmt.Println(a, b) },
	func() { a, b := 1, 2; a, b = double(b), a; fmt.Println(a, b) },
	func() { a, b := 1, 2; a, b = double(b), 9; fmt.Println(a, b) },
	func() { a, b := 1, 2; a, b = b, a+b; fmt.Println(a, b) },
	func() { a, b := 1.0, 2.0; a, b = math.Sqrt(b), -a; fmt.Println(a, b) },
	func() { a, b := 1.0, 2; a, b = float64(b), int(a); fmt.Println(a, b) },
	func() { g1, g2 = double(g2), double(g1); fmt.Println(g1, g2) },
	func() { p, q := point{1, 2}, point{3, 4}; p, q = point{q.x, 0}, point{p.x, 0}; fmt.Println(p, q) },
	func() { p := point{1, 2}; p.x, p.y = double(p.y), double(p.x); fmt.Println(p) },
	func() { s := []int{1, 2}; s[0], s[1] = double(s[1]), double(s[0]); fmt.Println(s) },
	func() { s, t := []int{1}, []int{2}; s, t = append(t, 3), append(s, 4); fmt.Println(s, t) },
	func() { m := map[int]int{0: 1, 1: 2}; m[0], m[1] = double(m[1]), double(m[0]); fmt.Println(m) },
	func() { s, i := []int{0, 0}, 0; i, s[i] = 1, 5; fmt.Println(i, s) },
	func() { m, k := map[int]int{}, 0; k, m[k] = 1, 5; fmt.Println(k, m) },
	func() { c, a, b := make(chan int, 1), 1, 2; c <- 5; a, b = <-c, a; fmt.Println(a, b) },
	func() { a, b := true, false; a, b = !a && b, a || b; fmt.Println(a, b) },
	func() { var e error; n := 1; n, e = double(n), errors.New("e"); fmt.Println(n, e) },
	func() { s, n := []int{1}, 1; s, n = nil, len(s)+1; fmt.Println(s, n) },
	func() { var s, t shape = square(1), square(2); s, t = t, s; fmt.Println(s.area(), t.area()) },
	func() { a := 1; a, b := double(a), double(a); fmt.Println(a, b) },
	func() { a := 1; p := &a; a, b := 5, a; fmt.Println(a, b, *p) },
	func() { a := 1.5; a, b := 2, 3; fmt.Println(a/4, b) },
	func() { a := 1; f := func() int { return a }; a, b := pair(); fmt.Println(a, b, f()) },
	func() {
		a, b := 1, 2
		if a, b := b, a; true {
			fmt.Println(a, b)
		}
	},
	func() {
		for a, b := 1, 2; a < 30; a, b = double(b), double(a) {
			fmt.Print(a, b, ";")
		}
		fmt.Println()
	},
	func() { fmt.Println(swapped(1, 2)) },
	func() { fmt.Println(swappedCalls(1, 2)) },
	func() { a, b := 1, 2; a, b = plainSwap(a, b); fmt.Println(a, b) },
	func() { a, b := 1, 2; a, b = swapped(a, b); fmt.Println(a, b) },
	func() { t := 100; t = sum([]int{1, 2}); fmt.Println(t) },
	func() {
		for i := 0; i < 3; i++ {
			t := sum([]int{1, 2})
			fmt.Print(t, sum([]int{3}), ";")
		}
		fmt.Println()
	},
	func() { p := point{1, 2}; p = flipped(p); fmt.Println(p) },
	func() { p := point{1, 2}; p = point{p.y, p.x}; fmt.Println(p) },
	func() { p := point{1, 2}; q := &p; p = point{3, 4}; fmt.Println(*q) },
	func() { p := point{1, 2}; f := func() int { return p.x }; p = point{3, 4}; fmt.Println(f()) },
	func() { var s []int; f := func() { s = []int{1} }; f(); fmt.Println(s) },
	func() { var p point; f := func() { p = point{5, 6} }; f(); fmt.Println(p) },
	func() { fmt.Println(failing()) },
	func() {
		var fs []func() int
		for i := 0; i < 3; i++ {
			fs = append(fs, func() int { return i })
		}
		for i, v := range []int{4, 5} {
			fs = append(fs, func() int { return 10*i + v })
		}
		for k := range map[int]bool{9: true} {
			k := k
			fs = append(fs, func() int { return k })
		}
		for _, p := range []point{{1, 2}, {3, 4}} {
			fs = append(fs, func() int { return p.get() })
		}
		fmt.Println(all(fs))
	},
	func() {
		var fs []func() int
	outer:
		for i := 0; i < 12; i++ {
			fs = append(fs, func() int { return i })
			if i%2 == 0 {
				i += 2
				continue
			}
			for {
				i++
				continue outer
			}
		}
		fmt.Println(all(fs))
	},
	func() {
		var ps []*int
		for _, v := range []int{1, 2} {
			ps = append(ps, &v)
		}
		for i := 0; i < 2; i++ {
			ps = append(ps, &i)
		}
		for i := 0; i < 2; i++ {
			var n int
			n += i + 1
			ps = append(ps, &n)
		}
		for _, p := range ps {
			fmt.Print(*p)
		}
		fmt.Println()
	},
	func() {
		var wg sync.WaitGroup
		squares := make([]int, 3)
		for i := range squares {
			wg.Add(1)
			go func() { defer wg.Done(); squares[i] = i * i }()
			wg.Wait()
		}
		fmt.Println(squares)
	},
	func() {
		defer fmt.Println()
		for i := 0; i < 3; i++ {
			defer fmt.Print(i)
		}
	},
	func() { n := 1; defer fmt.Println(n); n = 2 },
	func() {
		n, count := 3, 0
		var fs []func() int
		for i := range n {
			n++
			fs = append(fs, func() int { return i })
		}
		for range 2 {
			count++
		}
		var last int
		for last = range len(fs) {
		}
		fmt.Println(all(fs), count, last)
	},
	func() {
		n, x, m := 3, 2.5, map[int]int{1: 1}
		clear(m)
		fmt.Println(min(n, 2), max(n, 7, 4), min(x, 1), max(1, 2), min(1, 2.5), x*max(1, 2), max("a", "b"), min(max(n, 0), 1), len(m))
	},
	func() {
		s := []int{3, 1, 2}
		sort.Slice(s, func(i, j int) bool { return s[i] < s[j] })
		fmt.Println(s, slices.Contains(s, 2), slices.Index(s, 3), strings.ToUpper("a"), 3*time.Second)
	},
	func() {
		for _, v := range []any{1, "a", 2.5} {
			switch x := v.(type) {
			case int:
				fmt.Print(x + 1)
			case string:
				fmt.Print(x + "b")
			default:
				fmt.Print(x)
			}
		}
		switch n := 1; n {
		case 1:
			fmt.Print("one")
			fallthrough
		case 2:
			fmt.Println("two")
		}
	},
	func() {
		for n := 0; n < 3; n++ {
			if n == 0 {
				fmt.Print("a")
			} else if m := n * 2; m == 2 {
				fmt.Print("b")
			} else if m == 4 {
				fmt.Println("c")
			}
		}
	},
	func() {
		c := make(chan int, 1)
		c <- 1
		select {
		case v := <-c:
			fmt.Println(v)
		default:
		}
	},
	func() {
		var fib func(int) int
		fib = func(n int) int {
			if n < 2 {
				return n
			}
			return fib(n-1) + fib(n-2)
		}
		fmt.Println(fib(10))
	},
	func() { var x float64 = 1 / 2; y := 7 / 2 * 1.0; n := 3; fmt.Println(x, y, float64(n)/2, 1e3/8) },
	func() { x := 2.0; fmt.Println(x*(1/2), x*(3/2.0), math.Pow(2, 1/2)) },
	func() {
		var rows [][]float64
		for i := 0; i < 2; i++ {
			row := []float64{0}
			var totals [1]int
			row[0] += float64(i + 1)
			totals[0]++
			rows = append(rows, row, []float64{float64(totals[0])})
		}
		fmt.Println(rows)
	},
	func() {
		m := map[string][]int{}
		m["a"] = append(m["a"], 1)
		counts := map[string]int{}
		for _, k := range []string{"a", "a", "b"} {
			counts[k]++
			counts[k] += 2
		}
		for _, k := range []string{"a", "z"} {
			v, ok := counts[k]
			fmt.Print(v, ok, counts[k])
		}
		fmt.Println(m, counts)
	},
	func() {
		for _, sides := range [][]float64{{1, 2}, {}} {
			best, all, at, err := largest(sides...)
			fmt.Print(best == nil, len(all), at == nil, err, ";")
		}
		fmt.Println(turned(point{1, 2}).String())
	},
	func() { text, big := describe(2); fmt.Println(text.String(), big) },
	func() { var a, b = 1, []int{2}; c, d := point{1, 2}, 3; _, e := 1, 2; fmt.Println(a, b, c, d, e) },
	func() {
		p := &node{1, &node{2, nil}}
		first := p
		p, p.next = p.next, nil
		fmt.Println(p.value, first.next == nil)
	},
	func() {
		var previous *node
		for p := (&node{1, &node{2, nil}}); p != nil; {
			p.next, previous, p = previous, p, p.next
		}
		fmt.Println(previous.value, previous.next.value)
	},
	func() {
		m := map[int]point{1: {1, 2}}
		for _, k := range []int{1, 2} {
			if p, ok := m[k]; !ok || p.x > 0 {
				fmt.Print(p.x)
			}
			q, _ := m[k]
			fmt.Print(q.y)
		}
		for _, v := range []any{1, "a"} {
			n, ok := v.(int)
			k, _ := v.(int)
			fmt.Print(n, ok, k)
		}
		fmt.Println()
	},
	func() {
		c := make(chan int, 1)
		c <- 4
		close(c)
		for range 2 {
			v, ok := <-c
			fmt.Print(v, ok)
		}
		fmt.Println()
	},
	func() {
		var s shape
		var e error
		var v any
		s = square(3)
		e = errors.New("e")
		v = point{1, 2}
		var text fmt.Stringer
		text = point{3, 4}
		var f func() int
		f = func() func() int { return func() int { return 1 } }()
		var p *point
		p = &point{5, 6}
		fmt.Println(s.area(), e, v.(point).x, text.String(), f(), p.x)
	},
	func() {
		var ps []*point
		var fs []func() int
		for i := range 2 {
			p := point{i, i}
			a, b := pair()
			a += i
			ps = append(ps, &p, &point{i, b})
			fs = append(fs, func() int { return a + p.x })
		}
		fmt.Println(*ps[0], *ps[1], *ps[2], *ps[3], all(fs))
	},
	func() { fmt.Println(mapped([]int{1, 2}, double)) },
	func() {
		values := []point{{1, 2}, {3, 4}}
		for _, v := range values {
			v.x = 9
		}
		values[0], values[1] = values[1], values[0]
		array := [2]int{1, 2}
		other := array
		other[0] = 5
		for i, r := range "aé!" {
			fmt.Print(i, r, ";")
		}
		fmt.Println(values[0].x, values[1].x, array, other)
	},
	func() {
		x, ok := 0.0, false
		x = -x + 1
		x = -x
		ok = !ok
		n := 7
		n = int(x) * n
		n = len("ab")
		d := time.Duration(n) * time.Second
		d = time.Duration(float64(d) * 1.5)
		fmt.Println(x, ok, n, d, d.Seconds(), d/2, 7%n, math.Inf(1) > x)
	},
	func() {
		done := make(chan int)
		for i := range 2 {
			go func(n int) { done <- n }(i + 1)
		}
		total := 0
		total = <-done
		total += <-done
		fmt.Println(total)
	},
}

func try(run func()) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Println("panic:", cause)
		}
	}()
	run()
}

func main() {
	for i, run := range cases {
		fmt.Print(i, ": ")
		try(run)
	}
}
