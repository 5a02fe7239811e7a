//go:build amd64 || arm64

package forge

import (
	"errors"
	"reflect"
	"sync/atomic"
	"unsafe"
)

// A method is called by the address of its code alone, with no room for a closure.
// So there is a row of stubs in assembly, each of which jumps to one of targets.
const stubCount, stubBytes = 1 << 14, 16

var (
	targets   [stubCount]unsafe.Pointer
	stubsUsed atomic.Int64
)

func firstStub() unsafe.Pointer

// passOn is code that jumps to the closure in the second word of its own.
func passOn() unsafe.Pointer

var passOnCode = passOn()

func entryPoint(function reflect.Value) (unsafe.Pointer, error) {
	i := stubsUsed.Add(1) - 1
	if i >= stubCount {
		return nil, errors.New("the scripts of this command have too many methods between them")
	}
	targets[i] = closureOf(function)
	return unsafe.Add(firstStub(), i*stubBytes), nil
}

type tagged struct{ code, closure, tag unsafe.Pointer }

// Tag returns a function that does the same, and from which TagOf gets the tag back.
func Tag[T any](function reflect.Value, tag *T) reflect.Value {
	closure := &tagged{passOnCode, closureOf(function), unsafe.Pointer(tag)}
	return reflect.NewAt(function.Type(), unsafe.Pointer(&closure)).Elem()
}

// TagOf returns nil for a function with no tag. All tags must be of one type.
func TagOf[T any](function reflect.Value) *T {
	if closure := closureOf(function); closure != nil && *(*unsafe.Pointer)(closure) == passOnCode {
		return (*T)((*tagged)(closure).tag)
	}
	return nil
}
