//revive:disable:exported The standard library documents these.

// Package cmp is the standard library's, for scripts.
package cmp

type Ordered interface {
	~string | ~float32 | ~float64 | ~uintptr |
		~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

func Less[T Ordered](x, y T) bool { return Compare(x, y) < 0 }

func Compare[T Ordered](x, y T) int {
	switch {
	case x < y:
		return -1
	case x > y:
		return 1
	case isNumber(x) == isNumber(y):
		return 0
	case isNumber(x): // NaN comes before all else
		return 1
	}
	return -1
}

func isNumber[T Ordered](x T) bool {
	same := x
	return x == same
}

func Or[T comparable](candidates ...T) (zero T) {
	for _, candidate := range candidates {
		if candidate != zero {
			return candidate
		}
	}
	return zero
}
