package numeric

import "sync"

// A Memo remembers the results of a pure function, and forgets them all when
// it is full. It is safe for concurrent use.
type Memo[K comparable, V any] struct {
	compute func(K) V
	size    int
	mutex   sync.Mutex
	results map[K]func() V
}

// NewMemo remembers up to size results.
func NewMemo[K comparable, V any](size int, compute func(K) V) *Memo[K, V] {
	return &Memo[K, V]{compute: compute, size: size, results: map[K]func() V{}}
}

// Get computes the result for a key, unless it is known.
func (m *Memo[K, V]) Get(key K) V {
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

// Forget drops every result.
func (m *Memo[K, V]) Forget() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	clear(m.results)
}
