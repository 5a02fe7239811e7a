package host

import (
	"fmt"
	"math"
	"reflect"
	"strings"
)

// MakeSlice takes a length and a capacity.
func MakeSlice(t reflect.Type) Op {
	const addressable = 1 << 48
	return func(args []reflect.Value) []reflect.Value {
		length, capacity := integer(args[0]), integer(args[1])
		fitted := func(n int) int {
			if float64(n)*float64(t.Elem().Size()) > addressable {
				return math.MinInt
			}
			return n
		}
		_ = make([]struct{}, fitted(length), fitted(capacity)) // panics in the runtime's words
		return one(reflect.MakeSlice(t, length, capacity))
	}
}

// SliceOf makes a slice of its arguments.
func SliceOf(t reflect.Type) Op {
	return func(args []reflect.Value) []reflect.Value {
		s := reflect.MakeSlice(t, len(args), len(args))
		for i, arg := range args {
			s.Index(i).Set(As(arg, t.Elem()))
		}
		return one(s)
	}
}

// Slice is x[low:high:max], and takes x and those bounds that are given.
func Slice(hasLow, hasHigh, hasMax bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		x, bounds := args[0], args[1:]
		isArray := x.Kind() == reflect.Pointer
		if isArray {
			if x.IsNil() {
				dereference(nil)
			}
			x = x.Elem()
		}
		next := func(given bool, otherwise int) int {
			if given {
				otherwise, bounds = integer(bounds[0]), bounds[1:]
			}
			return otherwise
		}
		low, high := next(hasLow, 0), next(hasHigh, x.Len())
		// Each case first does the same to a stand-in, which panics in the runtime's words.
		switch {
		case x.Kind() == reflect.String:
			return one(reflect.ValueOf(x.String()[low:high]))
		case hasMax:
			most := next(true, 0)
			_ = make([]struct{}, x.Cap())[low:high:most]
			return one(x.Slice3(low, high, most))
		case isArray && (high < 0 || high > x.Len()):
			_ = strings.Repeat(" ", x.Len())[:high]
		}
		_ = make([]struct{}, x.Cap())[low:high]
		return one(x.Slice(low, high))
	}
}

// ArrayPointer converts a slice to a pointer to an array.
func ArrayPointer(array reflect.Type) Op {
	return func(args []reflect.Value) []reflect.Value {
		if args[0].Len() < array.Len() {
			panic(runtimeError(fmt.Sprintf("runtime error: cannot convert slice with length %d to array or pointer to array with length %d", args[0].Len(), array.Len())))
		}
		return one(reflect.NewAt(array, args[0].UnsafePointer()))
	}
}

// Append appends its further arguments one by one.
func Append(args []reflect.Value) []reflect.Value {
	checkGrowth(args[0], len(args)-1)
	for i := 1; i < len(args); i++ {
		args[i] = As(args[i], args[0].Type().Elem())
	}
	return one(reflect.Append(args[0], args[1:]...))
}

// checkGrowth panics in the runtime's words, where reflect has its own.
func checkGrowth(s reflect.Value, more int) {
	if s.Len()+more < 0 {
		panic(runtimeError("runtime error: growslice: len out of range"))
	}
}

func appendAll(args []reflect.Value) []reflect.Value {
	checkGrowth(args[0], args[1].Len())
	return one(reflect.AppendSlice(args[0], sliceLike(args[0], args[1])))
}

func copyAll(args []reflect.Value) []reflect.Value {
	return one(reflect.ValueOf(reflect.Copy(args[0], sliceLike(args[0], args[1]))))
}

func sliceLike(model, sliceOrString reflect.Value) reflect.Value {
	if sliceOrString.Kind() == reflect.String {
		sliceOrString = reflect.ValueOf([]byte(sliceOrString.String()))
	}
	return As(sliceOrString, model.Type())
}
