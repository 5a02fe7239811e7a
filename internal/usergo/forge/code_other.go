//go:build !amd64 && !arm64

package forge

import (
	"errors"
	"reflect"
	"sync"
	"unsafe"
)

func entryPoint(reflect.Value) (unsafe.Pointer, error) {
	return nil, errors.New("a type with exported methods can go into an interface only on amd64 and arm64")
}

// tags keeps every tagged function for good.
var tags sync.Map

// Tag returns a function that does the same, and from which TagOf gets the tag back.
func Tag[T any](function reflect.Value, tag *T) reflect.Value {
	tags.Store(closureOf(function), tag)
	return function
}

// TagOf returns nil for a function with no tag.
func TagOf[T any](function reflect.Value) *T {
	stored, _ := tags.Load(closureOf(function))
	tag, _ := stored.(*T)
	return tag
}
