package host

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"

	"lorarelay/internal/usergo/forge"
)

// Same returns its argument, which its caller then sees as another type.
func Same(args []reflect.Value) []reflect.Value { return one(args[0]) }

// Seeing has an op see its first argument as type t.
func Seeing(t reflect.Type, op Op) Op {
	return func(args []reflect.Value) []reflect.Value {
		args[0] = As(args[0], t)
		return op(args)
	}
}

// Convert converts between numbers, strings, and slices of bytes or runes.
func Convert(to reflect.Type) Op {
	return func(args []reflect.Value) []reflect.Value {
		switch from := args[0]; {
		// reflect goes by way of float64, and so rounds twice.
		case to.Kind() == reflect.Float32 && from.CanInt():
			return one(reflect.ValueOf(float32(from.Int())))
		case to.Kind() == reflect.Float32 && from.CanUint():
			return one(reflect.ValueOf(float32(from.Uint())))
		}
		return one(args[0].Convert(to))
	}
}

// Equal compares interfaces, structs and arrays, and returns want if they are equal.
func Equal(want bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		return one(reflect.ValueOf((args[0].Interface() == args[1].Interface()) == want))
	}
}

// Assert is a type assertion. With commaOK it also returns whether it held.
func Assert(want reflect.Type, commaOK bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		held := args[0].Elem()
		ok := held.IsValid() && (held.Type() == want || want.Kind() == reflect.Interface && held.Type().Implements(want))
		switch {
		case ok:
			return append(one(held), reflect.ValueOf(true))
		case commaOK:
			return append(one(reflect.Zero(want)), reflect.ValueOf(false))
		}
		panic(assertionError(args[0].Type(), reflect.TypeOf(args[0].Interface()), want))
	}
}

func assertionError(from, have, want reflect.Type) error {
	if want.Kind() != reflect.Interface {
		return forge.AssertionError(from, have, want, "")
	}
	if have == nil {
		return forge.AssertionError(nil, nil, want, "")
	}
	var missing string
	for needed := range want.Methods() {
		missing = needed.Name
		if method, ok := have.MethodByName(missing); !ok || reflect.Zero(have).Method(method.Index).Type() != needed.Type {
			break
		}
	}
	return forge.AssertionError(nil, have, want, missing)
}

// Offset returns a pointer to what lies some bytes after its argument.
func Offset(bytes uintptr, to reflect.Type) Op {
	return func(args []reflect.Value) []reflect.Value {
		return one(reflect.NewAt(to, unsafe.Add(args[0].UnsafePointer(), bytes)))
	}
}

// Field returns a field of a library's struct that is not exported.
func Field(field reflect.StructField) Op {
	return func(args []reflect.Value) []reflect.Value {
		whole := reflect.New(args[0].Type())
		whole.Elem().Set(args[0])
		return one(Offset(field.Offset, field.Type)(one(whole))[0].Elem())
	}
}

type runtimeError string

func (e runtimeError) Error() string { return string(e) }
func (runtimeError) RuntimeError()   {}

// Receiver checks the pointer through which a method with a value receiver is called.
func Receiver(args []reflect.Value) []reflect.Value {
	if args[0].IsNil() {
		_, name, _ := strings.Cut(args[1].String(), ".")
		panic(runtimeError(fmt.Sprintf("value method %s.%s called using nil *%s pointer", args[1], args[2], name)))
	}
	return one(args[0])
}
