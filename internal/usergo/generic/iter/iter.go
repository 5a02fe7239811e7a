//revive:disable:exported The standard library documents these.

// Package iter is the standard library's, for scripts.
package iter

import "lorarelay/internal/usergo/generic/native"

type (
	Seq[V any]     func(yield func(V) bool)
	Seq2[K, V any] func(yield func(K, V) bool)
)

func Pull[V any](seq Seq[V]) (next func() (V, bool), stop func()) {
	nextPair, stop := Pull2(func(yield func(V, bool) bool) {
		seq(func(v V) bool { return yield(v, true) })
	})
	return func() (V, bool) {
		v, _, more := nextPair()
		return v, more
	}, stop
}

func Pull2[K, V any](seq Seq2[K, V]) (next func() (K, V, bool), stop func()) {
	var key K
	var value V
	step, stop := native.Pull(func(yield func() bool) {
		seq(func(k K, v V) bool {
			key, value = k, v
			return yield()
		})
	})
	return func() (k K, v V, more bool) {
		if step() {
			return key, value, true
		}
		return k, v, false
	}, stop
}
