package model

import "sync"

// A memo remembers the results of a pure function, and forgets them all when
// it is full. It is safe for concurrent use.
type memo[K comparable, V any] struct {
	compute func(K) V
	size    int
	mutex   sync.Mutex
	results map[K]func() V
}

func newMemo[K comparable, V any](size int, compute func(K) V) *memo[K, V] {
	return &memo[K, V]{compute: compute, size: size, results: map[K]func() V{}}
}

func (m *memo[K, V]) get(key K) V {
	m.mutex.Lock()
	result, known := m.results[key]
	if !known {
		if len(m.results) >= m.size {
			clear(m.results)
		}
		result = sync.OnceValue(func() V { return m.compute(key) })
		m.results[key] = result
	}
	m.mutex.Unlock()
	return result()
}
