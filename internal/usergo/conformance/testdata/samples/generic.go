// Every function of cmp, iter, maps and slices, on short random inputs with many ties.
package main

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"math/rand"
	"slices"
)

type list []int

func show(name string, f func() []any) {
	defer func() {
		if recover() != nil {
			fmt.Println(name, "panics")
		}
	}()
	fmt.Printf("%s %#v\n", name, f())
}

func all(values ...any) []any { return values }

func byTens(a, b int) int    { return cmp.Compare(a/10, b/10) }
func sameTens(a, b int) bool { return a/10 == b/10 }
func odd(a int) bool         { return a%2 == 1 }

func trySlices(a, b list, i, j, x int) {
	// Each edit gets a copy with room to spare, and shows what it leaves there.
	edit := func(name string, f func(list) list) {
		show(name, func() []any {
			room := append(make(list, 0, len(a)+2), a...)
			return all(f(room), room[:cap(room)])
		})
	}
	edit("Compact", slices.Compact)
	edit("CompactFunc", func(s list) list { return slices.CompactFunc(s, sameTens) })
	edit("Delete", func(s list) list { return slices.Delete(s, i, j) })
	edit("DeleteFunc", func(s list) list { return slices.DeleteFunc(s, odd) })
	edit("Insert", func(s list) list { return slices.Insert(s, i, b...) })
	edit("Insert itself", func(s list) list { return slices.Insert(s, i, s[:j]...) })
	edit("Replace", func(s list) list { return slices.Replace(s, i, j, b...) })
	edit("Reverse", func(s list) list { slices.Reverse(s); return s })
	edit("Sort", func(s list) list { slices.Sort(s); return s })
	edit("SortFunc", func(s list) list { slices.SortFunc(s, byTens); return s })
	edit("SortStableFunc", func(s list) list { slices.SortStableFunc(s, byTens); return s })
	edit("AppendSeq", func(s list) list { return slices.AppendSeq(s, slices.Values(b)) })
	sorted := slices.Sorted(slices.Values(a))
	show("read", func() []any {
		return all(sorted, slices.Clone(a), slices.Concat(a, b), cap(slices.Clip(a)), slices.Compare(a, b), slices.CompareFunc(a, b, byTens),
			slices.Contains(a, x), slices.ContainsFunc(a, odd), slices.Index(a, x), slices.IndexFunc(a, odd), slices.Equal(a, b), slices.EqualFunc(a, b, sameTens),
			slices.IsSorted(a), slices.IsSortedFunc(a, byTens), slices.SortedFunc(slices.Values(a), byTens), slices.SortedStableFunc(slices.Values(a), byTens))
	})
	show("BinarySearch", func() []any { return all(slices.BinarySearch(sorted, x)) })
	show("BinarySearchFunc", func() []any { return all(slices.BinarySearchFunc(sorted, x, byTens)) })
	show("extremes", func() []any {
		return all(slices.Min(a), slices.Max(a), slices.MinFunc(a, byTens), slices.MaxFunc(a, byTens))
	})
	show("Chunk", func() []any { return all(slices.Collect(slices.Chunk(a, i))) })
	show("Repeat", func() []any { return all(slices.Repeat(b, i)) })
	show("Grow", func() []any { grown := slices.Grow(b, i); return all(grown, cap(grown) >= len(b)+i) })
}

func tryMaps(a, b list) {
	m, other := maps.Collect(slices.All(a)), maps.Collect(slices.Backward(b))
	fmt.Println(slices.Sorted(maps.Keys(m)), slices.Sorted(maps.Values(m)), maps.Equal(m, other), maps.EqualFunc(m, other, sameTens))
	copied := maps.Clone(m)
	maps.Copy(copied, other)
	maps.DeleteFunc(m, func(k, v int) bool { return odd(k + v) })
	maps.Insert(other, maps.All(m))
	fmt.Println(copied, m, other, maps.Clone(map[int]int(nil)) == nil)

	next, stop := iter.Pull(slices.Values(a))
	next2, stop2 := iter.Pull2(slices.Backward(b))
	for i := range 4 {
		if i == 3 {
			stop()
			stop2()
		}
		fmt.Println(all(next()), all(next2()))
	}
}

func main() {
	random := rand.New(rand.NewSource(1))
	draw := func() (s list) {
		for range []int{0, 1, 2, 3, 5, 40}[random.Intn(6)] {
			s = append(s, 9*random.Intn(5))
		}
		return s
	}
	for range 60 {
		a, b := draw(), draw()
		trySlices(a, b, random.Intn(5)-1, random.Intn(5), 9*random.Intn(5))
		tryMaps(a, b)
	}
	special := []float64{math.NaN(), math.Copysign(0, -1), 0, 1, math.Inf(-1)}
	for _, x := range special {
		for _, y := range special {
			pair := []float64{x, y}
			fmt.Println(cmp.Compare(x, y), cmp.Less(x, y), cmp.Or(x, y), slices.Min(pair), slices.Max(pair), slices.Sorted(slices.Values(pair)), slices.Contains(pair, x))
		}
	}
}
