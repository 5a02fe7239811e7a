package host

import (
	"reflect"
	"unicode/utf8"
)

// MakeMap makes an empty map. A hint of its size changes nothing that a script can see.
func MakeMap(t reflect.Type) Op {
	return func([]reflect.Value) []reflect.Value { return one(reflect.MakeMap(t)) }
}

func keyOf(args []reflect.Value) reflect.Value { return As(args[1], args[0].Type().Key()) }

// Lookup takes a map and a key, and returns the value and whether there is one.
func Lookup(args []reflect.Value) []reflect.Value {
	value := args[0].MapIndex(keyOf(args))
	found := value.IsValid()
	if !found {
		value = reflect.Zero(args[0].Type().Elem())
	}
	return append(one(value), reflect.ValueOf(found))
}

// Update takes a map, a key and a value.
func Update(args []reflect.Value) []reflect.Value {
	args[0].SetMapIndex(keyOf(args), As(args[2], args[0].Type().Elem()))
	return nil
}

// Delete takes a map and a key.
func Delete(args []reflect.Value) []reflect.Value {
	args[0].SetMapIndex(keyOf(args), reflect.Value{})
	return nil
}

// An Iterator ranges over a map or a string.
type Iterator struct {
	over    reflect.Value
	entries *reflect.MapIter
	offset  int
}

// Range returns an *Iterator.
func Range(args []reflect.Value) []reflect.Value {
	it := &Iterator{over: args[0]}
	if it.over.Kind() == reflect.Map {
		it.entries = it.over.MapRange()
	}
	return one(reflect.ValueOf(it))
}

// Next returns whether an *Iterator has more, and its next key and value.
func Next(args []reflect.Value) []reflect.Value {
	it := args[0].Interface().(*Iterator)
	switch {
	case it.entries == nil:
		at := it.offset
		r, size := utf8.DecodeRuneInString(it.over.String()[at:])
		it.offset += size
		return []reflect.Value{reflect.ValueOf(size > 0), reflect.ValueOf(at), reflect.ValueOf(r)}
	case it.entries.Next():
		return []reflect.Value{reflect.ValueOf(true), it.entries.Key(), it.entries.Value()}
	}
	return []reflect.Value{reflect.ValueOf(false), reflect.Zero(it.over.Type().Key()), reflect.Zero(it.over.Type().Elem())}
}
