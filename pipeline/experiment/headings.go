package experiment

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"lorarelay/internal/input"
	"lorarelay/internal/input/problem"
)

// A heading is a key that describes the whole experiment, not a point.
type heading struct {
	key, byDefault, doc string
	schema              schema
}

var (
	stageList  = listOf(choice("allocate", "model", "simulate"), 1, 3, "a list of allocate, model and simulate")
	textList   = listOf(anyText, 0, 20, "a column, or a list of columns")
	targetList = listOf(boundedNumber(-math.MaxFloat64, math.MaxFloat64, "a number"), 0, 20, "a number, or a list of numbers")
	scales     = choice("log", "linear")
)

const (
	figureForms = "{x: sensors.count, y: mlr, by: relays.count}, {x: sensors.count, y: relays.count, colour: mlr} or {recipe: mine.go}"
	maxFigures  = 100
)

var headings = []heading{
	{"name", "the file's base name", "The folder below --out that takes the results. It is not inherited.", anyText.schema},
	{"description", "none", "A text for the report.", anyText.schema},
	{"extends", "none", "The experiment to start from, or a list of them, the last winning.", oneOrList(anyText.schema)},
	{"sweep", "one point", "Keys with their values. Every combination is a point, the first key slowest.", schema{}},
	{"stages", "all three", "Which of allocate, model and simulate run.", stageList.schema},
	{"figures", "loss and energy against the first sweep key", "Charts, heat maps and recipes to draw.", schema{Type: "array", Items: new(anyOf(
		object(properties{"recipe": anyText.schema}, "recipe"),
		object(properties{
			"name": anyText.schema, "x": anyText.schema, "y": anyText.schema, "colour": anyText.schema, "color": anyText.schema, "panels": anyText.schema, "scale": scales.schema,
			"by": oneOrList(anyText.schema), "models": oneOrList(anyText.schema), "targets": oneOrList(schema{Type: "number"}),
		}, "x", "y")))}},
}

func isHeading(key string) bool {
	return slices.ContainsFunc(headings, func(h heading) bool { return h.key == key })
}

func (l *loader) readHeadings(e *Experiment) {
	try := func(key string, parse func(*value) error) {
		if v := l.headings[key]; v != nil && v.shape != nothing {
			if err := parse(v); err != nil {
				l.fail(key, err)
			}
		}
	}
	if l.headings["name"] == nil || l.headings["name"].shape == nothing {
		l.headings["name"] = l.start.withText(e.Name)
	}
	try("name", func(v *value) (err error) { e.Name, err = parseName(v); return err })
	try("description", func(v *value) (err error) { e.Description, err = anyText.parse(v); return err })
	try("stages", func(v *value) error {
		names, err := stageList.parse(v)
		if err == nil {
			e.Stages = Stages{slices.Contains(names, "allocate"), slices.Contains(names, "model"), slices.Contains(names, "simulate")}
		}
		return err
	})
	try("figures", func(v *value) error {
		if len(v.asList()) > maxFigures {
			return v.fault("there are more than the limit of %d; keep fewer", maxFigures)
		}
		e.Figures = []Figure{}
		for _, item := range v.asList() {
			figure, err := l.parseFigure(item)
			if err != nil {
				l.fail("figures", err)
			}
			e.Figures = append(e.Figures, figure)
		}
		return nil
	})
}

// parseName takes text that stays below the folder that it is joined to.
func parseName(v *value) (string, error) {
	const longest = 200
	name, err := anyText.parse(v)
	switch {
	case err != nil:
	case strings.TrimSpace(name) == "" || len(name) > longest || strings.ContainsFunc(name, unicode.IsControl):
		err = v.isNot(fmt.Sprintf("1 to %d bytes of text on one line", longest))
	case !filepath.IsLocal(name) || filepath.Clean(name) == "." || strings.Contains(name, `\`) || slices.Contains(strings.Split(name, "/"), ".."):
		err = v.fault("%s leaves the output folder; give a plain name such as floor, and choose the folder with --out", v.brief())
	}
	return name, err
}

func (l *loader) parseFigure(v *value) (f Figure, err error) {
	if recipe := v.get("recipe"); recipe != nil {
		if err := v.expectKeys(figureForms, []string{"recipe"}); err != nil {
			return f, err
		}
		if recipe.text == "" {
			return f, recipe.isNot("the path of a Go file")
		}
		text, err := input.Read(recipe.path(), maxFileBytes)
		l.inputs.addRecipe(recipe.path(), text)
		return Figure{Recipe: recipe.path()}, atReference(recipe, err)
	}

	columns := ResultColumns()
	for _, a := range l.axes {
		columns = append(columns, a.key)
	}
	column := converted(anyText, func(v *value, name string) (string, error) { return l.checkColumn(v, name, columns) }, strings.Clone)
	number := converted(column, func(v *value, name string) (string, error) {
		if name == "converged" || !slices.Contains(ResultColumns(), name) {
			return "", v.isNot("a result column of numbers, such as mlr")
		}
		return name, nil
	}, strings.Clone)
	y, optional := number, []string{"panels", "targets", "scale", "name", "colour", "color", "by", "models", "recipe"}
	if l.isHeatMap(v) {
		f.Colour, optional = "mlr", optional[:6]
		y = converted(column, func(v *value, name string) (string, error) {
			if slices.Contains(ResultColumns(), name) || name == f.X {
				return "", v.isNot("a second sweep key, since a heat map colours a grid of two")
			}
			return name, nil
		}, strings.Clone)
	}
	err = cmp.Or(v.expectKeys(figureForms, []string{"x", "y"}, optional...),
		read(v, "x", column, &f.X), read(v, "y", y, &f.Y), read(v, "colour", number, &f.Colour), read(v, "color", number, &f.Colour), read(v, "panels", column, &f.Panels),
		read(v, "by", listOf(column, 0, 20, textList.allowed), &f.By), read(v, "models", listOf(number, 0, 5, textList.allowed), &f.Models),
		read(v, "targets", targetList, &f.Targets), read(v, "scale", scales, &f.Scale),
		read(v, "name", kind[string]{parse: parseName}, &f.Name))
	if err == nil && f.Colour != "" && slices.Contains(ResultColumns(), f.X) {
		err = v.get("x").isNot("a sweep key, since a heat map colours a grid of two")
	}
	return f, err
}

// isHeatMap reports whether a figure names a colour, or has a sweep key for y.
func (l *loader) isHeatMap(figure *value) bool {
	y := figure.get("y")
	return figure.get("colour") != nil || figure.get("color") != nil ||
		y != nil && slices.ContainsFunc(l.axes, func(a axis) bool { return y.is(a.key) })
}

func (l *loader) checkColumn(v *value, name string, columns []string) (string, error) {
	name = strings.ToLower(name)
	name = cmp.Or(aliases[name], name)
	if slices.Contains(columns, name) || l.broken["sweep."+name] {
		return name, nil
	}
	if s, _ := settingFor(name); s != nil {
		return "", v.fault("%s is not swept, so it is no column; add it to sweep, or choose another", v.brief())
	}
	return "", v.fault("there is no column %s; %s", v.brief(), problem.Suggest(name, columns))
}
