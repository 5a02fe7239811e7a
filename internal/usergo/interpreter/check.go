package interpreter

import (
	"cmp"
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/traefik/yaegi/interp"

	"lorarelay/internal/input/problem"
)

// sourceName stands for the file in yaegi's messages, which makes them easy to read back.
const sourceName = "script"

const mostProblems = 10

// A checked program has passed Go's own type checker. yaegi's misses many
// faults, and panics on others.
type checked struct {
	Program
	files    *token.FileSet
	file     *ast.File
	info     types.Info
	problems []problem.Problem
	recovers bool // whether it calls recover anywhere
}

func check(p Program, exports interp.Exports) (*checked, error) {
	c := &checked{Program: p, files: token.NewFileSet(), info: types.Info{
		Types: map[ast.Expr]types.TypeAndValue{},
		Defs:  map[*ast.Ident]types.Object{},
		Uses:  map[*ast.Ident]types.Object{},
	}}
	var err error
	c.file, err = parser.ParseFile(c.files, sourceName, p.Source, parser.SkipObjectResolution)
	if err != nil {
		return nil, SyntaxProblem(p.Path, err)
	}
	if c.file.Name.Name != "main" {
		return nil, problem.At(p.Path, c.line(c.file.Package), "this is package %s; a script starts with \"package main\"", c.file.Name.Name)
	}
	im := newImporter(exports)
	config := types.Config{Importer: im, GoVersion: "go1.22", Error: func(err error) {
		// What is declared and not used does no harm, and is usual while exploring.
		if fault := (types.Error{}); errors.As(err, &fault) && !strings.Contains(fault.Msg, "and not used") && !strings.HasPrefix(fault.Msg, "\t") {
			c.refuse(fault.Pos, explain(fault.Msg, im))
		}
	}}
	pkg, _ := config.Check("main", c.files, []*ast.File{c.file}, &c.info) // the errors went to config.Error
	if pkg.Scope().Lookup("main") == nil {
		c.refuse(c.file.Package, "there is nothing to run; add func main() { ... }")
	}
	c.recovers = slices.Contains(slices.Collect(maps.Values(c.info.Uses)), types.Universe.Lookup("recover"))
	return c, c.refusal()
}

// SyntaxProblem reports the first of a parser's errors, since the rest tend to follow from it.
// It passes any other error on, and nil too.
func SyntaxProblem(path string, err error) error {
	var list scanner.ErrorList
	if !errors.As(err, &list) {
		return err
	}
	message := list[0].Msg
	if strings.HasPrefix(message, "expected 'package'") {
		message += `; a script is a Go file that starts with "package main"`
	}
	return problem.At(path, list[0].Pos.Line, "syntax error: %s", message)
}

func (c *checked) line(pos token.Pos) int { return c.files.Position(pos).Line }

func (c *checked) refuse(pos token.Pos, message string) {
	c.problems = append(c.problems, problem.Problem{File: c.Path, Line: c.line(pos), Message: message})
}

func (c *checked) refusal() error {
	slices.SortStableFunc(c.problems, func(a, b problem.Problem) int { return cmp.Compare(a.Line, b.Line) })
	var all []error
	for _, p := range slices.Compact(c.problems) {
		all = append(all, p)
	}
	return errors.Join(all[:min(len(all), mostProblems)]...)
}

var (
	undefinedName = regexp.MustCompile(`^undefined: (?:(\w+)\.)?(\w+)$`)
	newerForm     = regexp.MustCompile(`requires go1\.\d+ or later.*`)
)

// explain adds the fix to a message of the type checker, where one is known.
func explain(message string, im *importer) string {
	if newerForm.MatchString(message) {
		return newerForm.ReplaceAllString(message, "this is newer than the interpreter's Go 1.22; write it in the older way, such as a loop over a slice")
	}
	match := undefinedName.FindStringSubmatch(message)
	if match == nil {
		return message
	}
	pkgName, name := match[1], match[2]
	switch pkgName {
	case "slices":
		return message + "; the interpreter has only part of slices: use sort.Float64s or sort.Slice, and Min and Max of gonum.org/v1/gonum/floats"
	case "maps":
		return message + "; the interpreter has only part of maps: loop over the map"
	}
	var imports, names []string
	for importPath := range im.symbols {
		switch pkg := im.packages[importPath]; {
		case pkgName == "" && pkg.Name() == name:
			imports = append(imports, `"`+importPath+`"`)
		case pkg.Name() == pkgName:
			names = append(names, pkg.Scope().Names()...)
		}
	}
	slices.Sort(imports)
	slices.Sort(names)
	if len(imports) > 0 {
		return message + "; if the package is meant, import " + problem.OneOf(imports)
	}
	for _, candidate := range names {
		if problem.Closest(name, []string{strings.ToLower(candidate)}) != "" {
			return message + "; did you mean " + pkgName + "." + candidate + "?"
		}
	}
	return message
}
