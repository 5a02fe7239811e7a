// Package forge makes the types that package reflect cannot: named types, interfaces,
// and structs with unexported fields, all with methods that compiled code can call.
// With them fmt, encoding/json and every other library see a script's values just
// as they would see a compiled program's.
//
// It writes the runtime's own descriptors. Those are mirrored in layout.go, and
// Check tells whether the mirror fits the running Go. A type is never freed.
package forge

import (
	"cmp"
	"go/token"
	"hash/fnv"
	"reflect"
	"slices"
	"sync/atomic"
	"unsafe"
)

// A Spec is what must be known of a type before anything can refer to it.
type Spec struct {
	// String is the type as %T prints it.
	String string
	// PkgPath owns the type's name, and its unexported methods.
	PkgPath string
	Named   bool
	// Shape has the same kind and layout in memory, whatever its pointers point to.
	Shape reflect.Type
	// Params counts the parameters and results of a function type.
	Params int
	// Methods and PointerMethods are the sizes of the method sets of T and *T.
	Methods, PointerMethods int
}

// A Draft is a type that others can be built from before it is complete, as a
// recursive type needs. One of Like, SetFields and Require completes it.
type Draft struct {
	spec     Spec
	header   *header
	uncommon *uncommon
	params   []*header
	methods  []method
	pointer  *Draft
}

var drafts atomic.Uint32

// New reserves a type.
func New(spec Spec) *Draft {
	kind := spec.Shape.Kind()
	memory := reflect.New(reflect.StructOf([]reflect.StructField{
		{Name: "Descriptor", Type: descriptorOf(kind)},
		{Name: "Uncommon", Type: reflect.TypeFor[uncommon]()},
		{Name: "Params", Type: reflect.ArrayOf(spec.Params, reflect.TypeFor[*header]())},
		{Name: "Methods", Type: reflect.ArrayOf(spec.Methods, reflect.TypeFor[method]())},
	})).Elem()
	part := func(i int) unsafe.Pointer { return memory.Field(i).Addr().UnsafePointer() }
	d := &Draft{
		spec: spec, header: (*header)(part(0)), uncommon: (*uncommon)(part(1)),
		params: memory.Field(2).Slice(0, spec.Params).Interface().([]*header), methods: memory.Field(3).Slice(0, spec.Methods).Interface().([]method),
	}
	register(part(0)) // the runtime keeps pointers to types where the collector does not look
	*d.header = *headerOf(spec.Shape)
	d.header.flags = d.header.flags&^(flagNamed|flagExtraStar) | flagUncommon
	if spec.Named {
		d.header.flags |= flagNamed
	}
	digest := fnv.New32a()
	digest.Write([]byte(spec.String))
	d.header.hash = digest.Sum32() + drafts.Add(1)
	d.header.name, d.header.pointerTo = nameOffset(spec.String), 0
	d.uncommon.pkgPath = nameOffset(spec.PkgPath)
	d.uncommon.methodsAt = uint32(uintptr(part(3)) - uintptr(part(1)))
	if kind != reflect.Func && kind != reflect.Interface {
		d.Like(spec.Shape)
	}
	if spec.PointerMethods > 0 {
		d.pointer = New(Spec{String: "*" + spec.String, PkgPath: spec.PkgPath, Shape: reflect.TypeFor[*byte](), Methods: spec.PointerMethods})
		(*pointerType)(unsafe.Pointer(d.pointer.header)).elem = d.header
		d.header.pointerTo = register(unsafe.Pointer(d.pointer.header))
	}
	return d
}

// Type returns the type, complete or not.
func (d *Draft) Type() reflect.Type { return typeOf(d.header) }

// Like completes the type with an underlying type that is no interface.
func (d *Draft) Like(underlying reflect.Type) {
	kept, descriptor := *d.header, descriptorOf(underlying.Kind())
	reflect.NewAt(descriptor, unsafe.Pointer(d.header)).Elem().Set(reflect.NewAt(descriptor, unsafe.Pointer(headerOf(underlying))).Elem())
	*d.header = kept
	if underlying.Kind() == reflect.Func {
		for i, param := range slices.AppendSeq(slices.Collect(underlying.Ins()), underlying.Outs()) {
			d.params[i] = headerOf(param)
		}
	}
}

// SetFields completes a struct. The offsets are those of its shape.
func (d *Draft) SetFields(fields []reflect.StructField) {
	s := (*structType)(unsafe.Pointer(d.header))
	s.fields = slices.Clone(s.fields)
	for i, field := range fields {
		s.fields[i].name = encodeName(field.Name, string(field.Tag), field.Anonymous)
		s.fields[i].typ = headerOf(field.Type)
		if field.PkgPath != "" {
			s.pkgPath = encodeName(field.PkgPath, "", false)
		}
	}
}

// A Method belongs to a type or an interface.
type Method struct {
	Name string
	// Type is its signature, without the receiver.
	Type reflect.Type
	// Func takes the receiver first. It may be left out if only the script calls the method.
	Func reflect.Value
}

// Require completes an interface.
func (d *Draft) Require(methods []Method) {
	i := (*interfaceType)(unsafe.Pointer(d.header))
	i.pkgPath = encodeName(d.spec.PkgPath, "", false)
	for _, m := range inRuntimeOrder(methods) {
		i.methods = append(i.methods, requirement{nameOffset(m.Name), typeOffset(m.Type)})
	}
}

// SetMethods gives T and *T their method sets, before any value of them is in use.
func (d *Draft) SetMethods(onValue, onPointer []Method) error {
	if d.pointer != nil {
		if err := d.pointer.SetMethods(onPointer, nil); err != nil {
			return err
		}
	}
	for i, m := range inRuntimeOrder(onValue) {
		entry := method{name: nameOffset(m.Name), signature: typeOffset(m.Type), direct: noCode}
		if m.Func.IsValid() {
			code, err := entryPoint(m.Func)
			if err != nil {
				return err
			}
			entry.direct = register(code)
		}
		entry.throughInterface = entry.direct
		if d.header.flags&flagDirectInterface == 0 { // then an interface holds a pointer to the value
			same := slices.IndexFunc(d.pointer.methods, func(p method) bool { return p.name == entry.name })
			entry.throughInterface = d.pointer.methods[same].direct
		}
		d.methods[i] = entry
		d.uncommon.methods++
		if token.IsExported(m.Name) {
			d.uncommon.exported++
		}
	}
	return nil
}

func inRuntimeOrder(methods []Method) []Method {
	rank := map[bool]int{true: 0, false: 1}
	return slices.SortedFunc(slices.Values(methods), func(a, b Method) int {
		return cmp.Or(rank[token.IsExported(a.Name)]-rank[token.IsExported(b.Name)], cmp.Compare(a.Name, b.Name))
	})
}
