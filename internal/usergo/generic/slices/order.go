//revive:disable:exported The standard library documents these.

package slices

import (
	"cmp"
	"sort"

	"lorarelay/internal/usergo/generic/native"
)

func Compare[S ~[]E, E cmp.Ordered](a, b S) int { return CompareFunc(a, b, cmp.Compare[E]) }

func CompareFunc[A ~[]X, B ~[]Y, X, Y any](a A, b B, compare func(X, Y) int) int {
	for i := range min(len(a), len(b)) {
		if order := compare(a[i], b[i]); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}

func Sort[S ~[]E, E cmp.Ordered](s S) { native.Sort(s) }

// SortFunc leaves equal elements as the real one does, since sort.Slice is the same algorithm.
func SortFunc[S ~[]E, E any](s S, compare func(a, b E) int) {
	sort.Slice(s, func(i, j int) bool { return compare(s[i], s[j]) < 0 })
}

func SortStableFunc[S ~[]E, E any](s S, compare func(a, b E) int) {
	sort.SliceStable(s, func(i, j int) bool { return compare(s[i], s[j]) < 0 })
}

func IsSorted[S ~[]E, E cmp.Ordered](s S) bool { return IsSortedFunc(s, cmp.Compare[E]) }

func IsSortedFunc[S ~[]E, E any](s S, compare func(a, b E) int) bool {
	return sort.SliceIsSorted(s, func(i, j int) bool { return compare(s[i], s[j]) < 0 })
}

func Min[S ~[]E, E cmp.Ordered](s S) E {
	least := first(s, "Min")
	for _, element := range s {
		if element > least { // min is slow
			continue
		}
		least = min(least, element)
	}
	return least
}

func Max[S ~[]E, E cmp.Ordered](s S) E {
	greatest := first(s, "Max")
	for _, element := range s {
		if element < greatest {
			continue
		}
		greatest = max(greatest, element)
	}
	return greatest
}

func MinFunc[S ~[]E, E any](s S, compare func(a, b E) int) E {
	return best(s, "MinFunc", func(a, b E) bool { return compare(a, b) < 0 })
}

func MaxFunc[S ~[]E, E any](s S, compare func(a, b E) int) E {
	return best(s, "MaxFunc", func(a, b E) bool { return compare(a, b) > 0 })
}

func best[E any](s []E, caller string, beats func(a, b E) bool) E {
	winner := first(s, caller)
	for _, element := range s[1:] {
		if beats(element, winner) {
			winner = element
		}
	}
	return winner
}

func first[E any](s []E, caller string) E {
	if len(s) == 0 {
		panic("slices." + caller + ": empty list")
	}
	return s[0]
}

func BinarySearch[S ~[]E, E cmp.Ordered](s S, target E) (int, bool) {
	return BinarySearchFunc(s, target, cmp.Compare[E])
}

func BinarySearchFunc[S ~[]E, E, T any](s S, target T, compare func(E, T) int) (int, bool) {
	return sort.Find(len(s), func(i int) int { return cmp.Compare(0, compare(s[i], target)) })
}
