package interpreter

import (
	"go/token"
	"go/types"
	"reflect"
	"strings"
)

// typeOf is the type checker's form of a compiled type.
func (im *importer) typeOf(t reflect.Type) types.Type {
	if known, ok := im.named[t]; ok {
		return known
	}
	if t.PkgPath() == "" || t.PkgPath() == "unsafe" {
		return im.underlying(t)
	}
	if t.PkgPath() == "iter" {
		return im.sequence(t)
	}
	pkg := im.packages[t.PkgPath()]
	if pkg == nil {
		name, _, _ := strings.Cut(t.String(), ".")
		pkg = types.NewPackage(t.PkgPath(), name)
		im.packages[t.PkgPath()] = pkg
	}
	named := types.NewNamed(types.NewTypeName(token.NoPos, pkg, t.Name(), nil), nil, nil)
	im.named[t], im.compiled[named] = named, t
	named.SetUnderlying(im.underlying(t))
	for method := range reflect.PointerTo(t).Methods() {
		var receiver types.Type = named
		if _, onValue := t.MethodByName(method.Name); !onValue {
			receiver = types.NewPointer(named)
		}
		named.AddMethod(types.NewFunc(token.NoPos, pkg, method.Name, im.signature(method.Type, types.NewParam(token.NoPos, pkg, "", receiver))))
	}
	return named
}

// sequence is an iter.Seq or iter.Seq2, as an instance of the script's own package iter.
func (im *importer) sequence(t reflect.Type) types.Type {
	var arguments []types.Type
	for yielded := range t.In(0).Ins() {
		arguments = append(arguments, im.typeOf(yielded))
	}
	name, _, _ := strings.Cut(t.Name(), "[")
	pkg, _ := im.Import("iter") // it is built in, and has the two types
	instance, _ := types.Instantiate(nil, pkg.Scope().Lookup(name).Type(), arguments, false)
	return instance
}

func (im *importer) underlying(t reflect.Type) types.Type {
	switch t.Kind() {
	case reflect.Array:
		return types.NewArray(im.typeOf(t.Elem()), int64(t.Len()))
	case reflect.Slice:
		return types.NewSlice(im.typeOf(t.Elem()))
	case reflect.Pointer:
		return types.NewPointer(im.typeOf(t.Elem()))
	case reflect.Map:
		return types.NewMap(im.typeOf(t.Key()), im.typeOf(t.Elem()))
	case reflect.Chan:
		direction := map[reflect.ChanDir]types.ChanDir{reflect.BothDir: types.SendRecv, reflect.SendDir: types.SendOnly, reflect.RecvDir: types.RecvOnly}
		return types.NewChan(direction[t.ChanDir()], im.typeOf(t.Elem()))
	case reflect.Func:
		return im.signature(t, nil)
	case reflect.Struct:
		return im.structure(t)
	case reflect.Interface:
		var methods []*types.Func
		for method := range t.Methods() {
			if method.IsExported() { // reflection hides the others on the types that have them
				methods = append(methods, types.NewFunc(token.NoPos, nil, method.Name, im.signature(method.Type, nil)))
			}
		}
		return types.NewInterfaceType(methods, nil).Complete()
	case reflect.UnsafePointer:
		return types.Typ[types.UnsafePointer]
	}
	return types.Universe.Lookup(t.Kind().String()).Type()
}

func (im *importer) structure(t reflect.Type) *types.Struct {
	var fields []*types.Var
	var tags []string
	for field := range t.Fields() {
		fields = append(fields, types.NewField(token.NoPos, im.packages[field.PkgPath], field.Name, im.typeOf(field.Type), field.Anonymous))
		tags = append(tags, string(field.Tag))
	}
	return types.NewStruct(fields, tags)
}

// signature describes a function or, given its receiver, a method.
func (im *importer) signature(t reflect.Type, receiver *types.Var) *types.Signature {
	var params, results []*types.Var
	for in := range t.Ins() {
		params = append(params, types.NewParam(token.NoPos, nil, "", im.typeOf(in)))
	}
	for out := range t.Outs() {
		results = append(results, types.NewParam(token.NoPos, nil, "", im.typeOf(out)))
	}
	if receiver != nil {
		params = params[1:]
	}
	return types.NewSignatureType(receiver, nil, nil, types.NewTuple(params...), types.NewTuple(results...), t.IsVariadic())
}
