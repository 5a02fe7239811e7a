// Go leaves open when a variable is read beside a call that writes it. These are the usual forms.
package main

import "fmt"

type stack struct {
	items []int
	calls int
}

func (s *stack) pop() int {
	s.calls++
	last := s.items[len(s.items)-1]
	s.items = s.items[:len(s.items)-1]
	return last
}

var total float64

func add(x float64) float64 { total += x; return x }

func fill(into *int) error { *into = 7; return nil }

func decoded() (int, error) {
	var n int
	return n, fill(&n)
}

func main() {
	n := 0
	next := func() int { n++; return n }
	fmt.Println(n, next(), n)
	fmt.Println(n+next(), next()+n, []int{n, next(), n})
	n += next()
	fmt.Println(n, map[int]int{n: next()}, struct{ a, b int }{n, next()})
	total += add(2)
	fmt.Println(total, add(1), total*add(3))
	fmt.Println(decoded())

	s := &stack{items: []int{1, 2, 3, 4, 5, 6, 7, 8}}
	fmt.Println(len(s.items), s.pop(), s.calls, s.items)
	s.items = append(s.items, s.pop()+s.pop())
	s.items[0] = s.pop()
	fmt.Println(*s, s.pop()-s.pop())

	memo := map[int]int{}
	var fib func(int) int
	fib = func(k int) int {
		if k > 1 && memo[k] == 0 {
			memo[k] = fib(k-1) + fib(k-2)
		}
		return max(memo[k], 1)
	}
	fmt.Println(memo[9], fib(9), len(memo))

	grown := []int{0}
	grow := func() int { grown = append(grown, 1); return len(grown) }
	grown[0] = grow()
	fmt.Println(grown, []any{*s, s.pop()})
	a, b := n, next()
	fmt.Println(a, b)
}
