// Package native does what the generic packages would do too slowly, or could not.
package native

import (
	"cmp"
	"iter"
	"reflect"
	"slices"
)

// Sort sorts a slice of numbers or strings as slices.Sort does.
func Sort(slice any) {
	s := reflect.ValueOf(slice)
	switch zero := reflect.Zero(s.Type().Elem()); {
	case zero.CanInt():
		sortAs(s, reflect.Value.Int, reflect.Value.SetInt)
	case zero.CanUint():
		sortAs(s, reflect.Value.Uint, reflect.Value.SetUint)
	case zero.CanFloat():
		sortAs(s, reflect.Value.Float, reflect.Value.SetFloat)
	default:
		sortAs(s, reflect.Value.String, reflect.Value.SetString)
	}
}

func sortAs[T cmp.Ordered](s reflect.Value, get func(reflect.Value) T, set func(reflect.Value, T)) {
	values := make([]T, s.Len())
	for i := range values {
		values[i] = get(s.Index(i))
	}
	slices.Sort(values)
	for i, value := range values {
		set(s.Index(i), value)
	}
}

// Pull is iter.Pull for a sequence that hands its values over by other means.
func Pull(steps func(yield func() bool)) (step func() bool, stop func()) {
	next, stop := iter.Pull(func(yield func(struct{}) bool) {
		steps(func() bool { return yield(struct{}{}) })
	})
	return func() bool {
		_, more := next()
		return more
	}, stop
}
