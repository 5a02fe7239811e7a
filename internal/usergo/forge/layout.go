package forge

import (
	"encoding/binary"
	"go/token"
	"reflect"
	"runtime"
	"sync"
	"unsafe"
)

// The descriptors of a type, laid out as in the runtime's package internal/abi.
// Blank fields are copied and never looked at.
type (
	header struct {
		_, _            uintptr
		hash            uint32
		flags           uint8
		_               [3]uint8
		_, _            unsafe.Pointer
		name, pointerTo offset
	}
	pointerType struct { // and slices
		header
		elem *header
	}
	arrayType struct {
		_    header
		_, _ *header
		_    uintptr
	}
	chanType struct {
		_ header
		_ *header
		_ int
	}
	mapType struct {
		_ header
		_ [4]unsafe.Pointer
		_ [3]uintptr
		_ uint32
	}
	funcType struct {
		_    header
		_, _ uint16
	}
	structType struct {
		header
		pkgPath *byte
		fields  []structField
	}
	structField struct {
		name *byte
		typ  *header
		_    uintptr
	}
	interfaceType struct {
		header
		pkgPath *byte
		methods []requirement
	}
	requirement struct{ name, signature offset }

	// uncommon follows the descriptor of a type that has a name or methods.
	uncommon struct {
		pkgPath           offset
		methods, exported uint16
		methodsAt         uint32
		_                 uint32
	}
	method struct{ name, signature, throughInterface, direct offset }
)

const (
	flagUncommon        = 1 << 0
	flagExtraStar       = 1 << 1
	flagNamed           = 1 << 2
	flagDirectInterface = 1 << 5
)

func descriptorOf(kind reflect.Kind) reflect.Type {
	switch kind {
	case reflect.Pointer, reflect.Slice:
		return reflect.TypeFor[pointerType]()
	case reflect.Array:
		return reflect.TypeFor[arrayType]()
	case reflect.Chan:
		return reflect.TypeFor[chanType]()
	case reflect.Map:
		return reflect.TypeFor[mapType]()
	case reflect.Func:
		return reflect.TypeFor[funcType]()
	case reflect.Struct:
		return reflect.TypeFor[structType]()
	case reflect.Interface:
		return reflect.TypeFor[interfaceType]()
	}
	return reflect.TypeFor[header]()
}

// words is an interface value: what it holds, and the thing itself or a pointer to it.
type words struct{ kind, data unsafe.Pointer }

func headerOf(t reflect.Type) *header { return (*header)((*words)(unsafe.Pointer(&t)).data) }

func typeOf(h *header) reflect.Type {
	t := reflect.TypeFor[int]()
	(*words)(unsafe.Pointer(&t)).data = unsafe.Pointer(h)
	return t
}

func closureOf(function reflect.Value) unsafe.Pointer {
	boxed := function.Interface()
	return (*words)(unsafe.Pointer(&boxed)).data
}

// An offset is how a descriptor refers to a name, a type or code.
type offset int32

const noCode offset = -1

// register gives a pointer an offset, and keeps what it points to for good. Go has
// undertaken to keep this function for libraries that make types.
//
//go:linkname register reflect.addReflectOff
func register(pointer unsafe.Pointer) offset

// The first offset that is handed out would read as noCode.
func init() { register(unsafe.Pointer(new(int))) }

func typeOffset(t reflect.Type) offset { return register(unsafe.Pointer(headerOf(t))) }

var nameOffsets sync.Map

func nameOffset(name string) offset {
	known, ok := nameOffsets.Load(name)
	if !ok {
		known, _ = nameOffsets.LoadOrStore(name, register(unsafe.Pointer(encodeName(name, "", false))))
	}
	return known.(offset)
}

func encodeName(name, tag string, embedded bool) *byte {
	const exportedBit, tagBit, embeddedBit = 1 << 0, 1 << 1, 1 << 3
	encoded := append(binary.AppendUvarint([]byte{0}, uint64(len(name))), name...)
	if token.IsExported(name) {
		encoded[0] |= exportedBit
	}
	if embedded {
		encoded[0] |= embeddedBit
	}
	if tag != "" {
		encoded[0] |= tagBit
		encoded = append(binary.AppendUvarint(encoded, uint64(len(tag))), tag...)
	}
	return &append(encoded, 0)[0] // so that even an empty name points into it
}

// AssertionError is the runtime's own error for a failed type assertion. A nil
// type is a nil interface, and missing is the method that have lacks, if one.
func AssertionError(from, have, want reflect.Type, missing string) error {
	return (*runtime.TypeAssertionError)(unsafe.Pointer(&struct {
		from, have, want *header
		missing          string
	}{headerOf(from), headerOf(have), headerOf(want), missing}))
}
