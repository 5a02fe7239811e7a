package interpreter

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"

	"github.com/traefik/yaegi/interp"
	"github.com/traefik/yaegi/stdlib/generic"

	"lorarelay/internal/input/problem"
)

// An importer describes compiled packages to go/types by reflection, so that a
// program is checked against just what it can call, with no Go toolchain.
type importer struct {
	symbols  map[string]map[string]reflect.Value // by import path
	packages map[string]*types.Package
	named    map[reflect.Type]types.Type
}

func newImporter(exports interp.Exports) *importer {
	im := &importer{
		symbols:  map[string]map[string]reflect.Value{},
		packages: map[string]*types.Package{},
		named:    map[reflect.Type]types.Type{reflect.TypeFor[error](): types.Universe.Lookup("error").Type()},
	}
	for key, table := range exports {
		if importPath := path.Dir(key); importPath != "." {
			im.symbols[importPath] = table
			im.packages[importPath] = types.NewPackage(importPath, path.Base(key))
		}
	}
	return im
}

// Import implements types.Importer.
func (im *importer) Import(importPath string) (*types.Package, error) {
	table, known := im.symbols[importPath]
	if !known {
		return nil, fmt.Errorf("%s", im.alternativeTo(importPath))
	}
	pkg := im.packages[importPath]
	if pkg.Complete() {
		return pkg, nil
	}
	declareGenerics(pkg, im)
	for name, value := range table {
		if token.IsExported(name) {
			pkg.Scope().Insert(im.object(pkg, name, value))
		}
	}
	pkg.MarkComplete()
	return pkg, nil
}

func (im *importer) alternativeTo(unknown string) string {
	known := slices.Sorted(maps.Keys(im.symbols))
	for _, importPath := range known {
		if strings.Contains(importPath, "/") && path.Base(importPath) == path.Base(unknown) {
			return fmt.Sprintf("did you mean %q?", importPath)
		}
	}
	if closest := problem.Closest(unknown, known); closest != "" {
		return fmt.Sprintf("did you mean %q?", closest)
	}
	return "scripts have the standard library, lorarelay's packages, gota, gonum/plot, gonum/stat and gonum/floats"
}

// declareGenerics adds the functions that yaegi holds as source, which reflection cannot see.
func declareGenerics(pkg *types.Package, im *importer) {
	for _, source := range generic.Sources {
		if !strings.Contains(source, "\npackage "+pkg.Path()+"\n") {
			continue
		}
		files := token.NewFileSet()
		if file, err := parser.ParseFile(files, "", source, parser.SkipObjectResolution); err == nil {
			// What fails here is an import that only the functions' bodies use.
			config := types.Config{Importer: im, IgnoreFuncBodies: true, Error: func(error) {}}
			_ = types.NewChecker(&config, files, pkg, nil).Files([]*ast.File{file})
		}
	}
}

// object reads a symbol as yaegi's extractor writes it.
func (im *importer) object(pkg *types.Package, name string, value reflect.Value) types.Object {
	if exact, untyped := value.Interface().(constant.Value); untyped && !value.CanAddr() {
		kind := map[constant.Kind]types.BasicKind{constant.String: types.UntypedString, constant.Int: types.UntypedInt, constant.Float: types.UntypedFloat}
		return types.NewConst(token.NoPos, pkg, name, types.Typ[kind[exact.Kind()]], exact)
	}
	var exact constant.Value
	switch {
	case value.CanAddr():
		return types.NewVar(token.NoPos, pkg, name, im.typeOf(value.Type()))
	case value.Kind() == reflect.Pointer:
		return types.NewTypeName(token.NoPos, pkg, name, im.typeOf(value.Type().Elem()))
	case value.Kind() == reflect.Func:
		return types.NewFunc(token.NoPos, pkg, name, im.signature(value.Type(), nil))
	case value.CanInt():
		exact = constant.MakeInt64(value.Int())
	case value.CanUint():
		exact = constant.MakeUint64(value.Uint())
	case value.CanFloat():
		exact = constant.MakeFloat64(value.Float())
	case value.Kind() == reflect.Bool:
		exact = constant.MakeBool(value.Bool())
	default:
		exact = constant.MakeString(value.String())
	}
	return types.NewConst(token.NoPos, pkg, name, im.typeOf(value.Type()), exact)
}
