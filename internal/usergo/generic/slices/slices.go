//revive:disable:exported The standard library documents these.

// Package slices is the standard library's, for scripts.
package slices

func Equal[S ~[]E, E comparable](a, b S) bool {
	return EqualFunc(a, b, func(x, y E) bool { return x == y })
}

func EqualFunc[A ~[]X, B ~[]Y, X, Y any](a A, b B, equal func(X, Y) bool) bool {
	same := len(a) == len(b)
	for i := 0; same && i < len(a); i++ {
		same = equal(a[i], b[i])
	}
	return same
}

func Index[S ~[]E, E comparable](s S, wanted E) int {
	for i, element := range s {
		if element == wanted {
			return i
		}
	}
	return -1
}

func IndexFunc[S ~[]E, E any](s S, wanted func(E) bool) int {
	for i, element := range s {
		if wanted(element) {
			return i
		}
	}
	return -1
}

func Contains[S ~[]E, E comparable](s S, wanted E) bool { return Index(s, wanted) != -1 }

func ContainsFunc[S ~[]E, E any](s S, wanted func(E) bool) bool { return IndexFunc(s, wanted) != -1 }

func Insert[S ~[]E, E any](s S, at int, values ...E) S {
	_ = s[at:]
	return Replace(s, at, at, values...)
}

func Delete[S ~[]E, E any](s S, from, to int) S {
	_ = s[from:to:len(s)]
	return shortened(s, from+copy(s[from:], s[to:]))
}

func Replace[S ~[]E, E any](s S, from, to int, values ...E) S {
	_ = s[from:to]
	replaced := append(s[:from], append(Clone(values), s[to:]...)...) // the values may lie in s
	if len(replaced) < len(s) {
		return shortened(s, len(replaced))
	}
	return replaced
}

func shortened[S ~[]E, E any](s S, length int) S {
	clear(s[length:])
	return s[:length]
}

func DeleteFunc[S ~[]E, E any](s S, unwanted func(E) bool) S {
	kept := 0
	for _, element := range s {
		if !unwanted(element) {
			s[kept] = element
			kept++
		}
	}
	return shortened(s, kept)
}

func Compact[S ~[]E, E comparable](s S) S {
	return CompactFunc(s, func(x, y E) bool { return x == y })
}

func CompactFunc[S ~[]E, E any](s S, equal func(E, E) bool) S {
	var previous E
	seen := 0
	return DeleteFunc(s, func(element E) bool {
		repeated := seen > 0 && equal(element, previous)
		previous, seen = element, seen+1
		return repeated
	})
}

func Clone[S ~[]E, E any](s S) S {
	if s == nil {
		return s
	}
	return append(make(S, 0), s...)
}

func Grow[S ~[]E, E any](s S, more int) S {
	if more < 0 {
		panic("cannot be negative")
	}
	if lacking := len(s) + more - cap(s); lacking > 0 {
		return append(s[:cap(s)], make(S, lacking)...)[:len(s)]
	}
	return s
}

func Clip[S ~[]E, E any](s S) S {
	length := len(s)
	return s[:length:length]
}

func Reverse[S ~[]E, E any](s S) {
	for i := range len(s) / 2 {
		mirror := len(s) - 1 - i
		s[i], s[mirror] = s[mirror], s[i]
	}
}

func Concat[S ~[]E, E any](parts ...S) (whole S) {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	whole = Grow(whole, length)
	for _, part := range parts {
		whole = append(whole, part...)
	}
	return whole
}

func Repeat[S ~[]E, E any](s S, times int) S {
	if times < 0 {
		panic("cannot be negative")
	}
	repeated := make(S, len(s)*times)
	for done := copy(repeated, s); done < len(repeated); done *= 2 {
		copy(repeated[done:], repeated[:done])
	}
	return repeated
}
