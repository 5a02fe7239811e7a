package lower

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A spelling writes types as %T does, which is not quite as package types does.
type spelling struct {
	// isRead is whether the script may print a type's name.
	isRead bool
	// inArgument is set within the brackets of a generic type, where the compiler is more exact.
	inArgument bool
}

var typeVerb = regexp.MustCompile(`%[^a-zA-Z%]*T|%[^a-zA-Z%]*#[^a-zA-Z%]*v`)

func readsTypeNames(p Package) bool {
	for _, known := range p.Info.Types {
		if known.Value != nil && known.Value.Kind() == constant.String && typeVerb.MatchString(constant.StringVal(known.Value)) {
			return true
		}
	}
	return slices.ContainsFunc(p.Types.Imports(), func(imported *types.Package) bool { return imported.Path() == "reflect" })
}

func (s spelling) qualified(object types.Object) string {
	switch {
	case object.Pkg() == nil:
		return object.Name()
	case s.inArgument:
		return object.Pkg().Path() + "." + object.Name()
	}
	return object.Pkg().Name() + "." + object.Name()
}

func (s spelling) named(t *types.Named) string {
	// The compiler adds to these names what package ssa does not keep.
	if name := t.Obj(); s.isRead && name.Pkg() != nil && name.Pkg().Path() == "main" && name.Parent() != name.Pkg().Scope() && (s.inArgument || name.Parent() == nil) {
		panic(Refusal{name.Pos(), "%T would spell " + name.Name() + " differently, unless it is declared outside the function"})
	}
	var arguments []string
	for argument := range t.TypeArgs().Types() {
		arguments = append(arguments, spelling{s.isRead, true}.of(argument))
	}
	return s.qualified(t.Obj()) + enclosed("[", arguments, ",", "]", "")
}

func (s spelling) field(field *types.Var) string {
	name, text := field.Name(), s.of(field.Type())
	if s.inArgument && !token.IsExported(name) {
		name = s.qualified(field)
	}
	switch own := strings.TrimPrefix(text, "*"); {
	case !field.Embedded():
		return name + " " + text
	case !s.inArgument || own == name || !strings.Contains(own, "[") && strings.HasSuffix(own, "."+name):
		return text
	}
	return name + " = " + text
}

func (s spelling) of(t types.Type) string {
	var parts []string
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].Name()
	case *types.Named:
		return s.named(t)
	case *types.Pointer:
		return "*" + s.of(t.Elem())
	case *types.Slice:
		return "[]" + s.of(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), s.of(t.Elem()))
	case *types.Map:
		return "map[" + s.of(t.Key()) + "]" + s.of(t.Elem())
	case *types.Chan:
		return map[types.ChanDir]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + s.of(t.Elem())
	case *types.Signature:
		return "func" + s.signature(t)
	case *types.Struct:
		for field := range t.Fields() {
			text := s.field(field)
			if tag := t.Tag(len(parts)); tag != "" {
				text += " " + strconv.Quote(tag)
			}
			parts = append(parts, text)
		}
		return "struct " + enclosed("{ ", parts, "; ", " }", "{}")
	case *types.Interface:
		for method := range t.Methods() {
			name := method.Name()
			if !method.Exported() {
				name = s.qualified(method)
			}
			parts = append(parts, name+s.signature(method.Signature()))
		}
		return "interface " + enclosed("{ ", parts, "; ", " }", "{}")
	}
	return t.String()
}

func (s spelling) signature(t *types.Signature) string {
	var params, results []string
	for v := range t.Params().Variables() {
		params = append(params, s.of(v.Type()))
	}
	if last := len(params) - 1; t.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	for v := range t.Results().Variables() {
		results = append(results, s.of(v.Type()))
	}
	if len(results) == 1 {
		return enclosed("(", params, ", ", ")", "()") + " " + results[0]
	}
	return enclosed("(", params, ", ", ")", "()") + enclosed(" (", results, ", ", ")", "")
}

func enclosed(opening string, parts []string, separator, closing, ifNone string) string {
	if len(parts) == 0 {
		return ifNone
	}
	return opening + strings.Join(parts, separator) + closing
}
