package main

import "fmt"

func unset(set bool) {
	defer func() { fmt.Println(recover() != nil) }()
	var f func() int
	if set {
		f = func() int { return 1 }
	}
	fmt.Println(f())
}

func main() {
	total := 0
	add := func(n int) int { total += n; return total }
	for i := 0; i < 3; i++ {
		step := func() int { i++; return add(i) }
		fmt.Println(step(), i, total)
		defer step()
	}
	var kept []func() int
	for _, n := range []int{4, 5} {
		double := func() int { n *= 2; return n }
		kept = append(kept, double)
		for range 2 {
			fmt.Println(double())
		}
	}
	fmt.Println(kept[0](), kept[1]())

	changed := func() string { return "first" }
	for range 2 {
		fmt.Println(changed())
		changed = func() string { return "second" }
	}
	rescue := func() { fmt.Println("recovered", recover()) }
	func() {
		guard := func() { fmt.Println("guarded", recover()) }
		defer guard()
		guard()
		panic("fault")
	}()
	rescue()
	unset(true)
	unset(false)
}
