package experiment

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
)

// MaxPoints bounds the points of one experiment.
const MaxPoints = 100_000

// An axis is one key of the sweep.
type axis struct {
	key     string
	at      *value
	span    *value    // the range that the choices came from, if any
	choices [][]patch // several patches each, where the key is a section
	yaml    []string  // of each choice, once a point has used it
	cells   []string
}

func (l *loader) readSweep(prefix string, sweep *value) {
	if sweep.shape != mapping && sweep.shape != nothing {
		l.fail("sweep", sweep.isNot("keys with their values, such as {sensors.count: [20, 40]}"))
	}
	for i, key := range sweep.keys {
		l.readAxis(prefix+key.text, key, sweep.items[i])
	}
}

func (l *loader) readAxis(key string, at, values *value) {
	name := "sweep." + key
	s, part := settingFor(key)
	isRange := values.get("from") != nil || values.get("to") != nil
	switch {
	case isHeading(key):
		l.fail(name, at.fault("this key describes the whole experiment and cannot be swept; write one file for each"))
		return
	case s == nil && !isSection(key):
		l.fail(name, at.fault("%s", unknownKey(key)))
		return
	case s == nil && values.shape == mapping:
		l.readSweep(key+".", values)
		return
	case s != nil:
		key = patch{setting: s, part: part}.key()
	}

	items, err := values.asList(), error(nil)
	if isRange {
		items, err = expandRange(values)
	} else if len(items) == 0 || values.shape == nothing {
		err = values.isNot("a list of one or more values, or {from: 20, to: 160, step: 20}")
	}
	if err != nil {
		l.fail(name, err)
		return
	}
	a := axis{key: key, at: at}
	if isRange {
		a.span = values
	}
	for _, item := range items {
		a.choices = append(a.choices, l.patches(key, at, item))
	}
	l.addAxis(a)
}

func (l *loader) addAxis(a axis) {
	for i, other := range l.axes {
		switch {
		case other.key == a.key && other.at.source != a.at.source:
			l.axes[i] = a
			return
		case a.key == other.key || a.sets(other.key) && other.sets(a.key):
			l.fail("sweep."+a.key, a.at.fault("%s is swept too, and one would replace the other; keep one", other.key))
			return
		}
	}
	l.axes = append(l.axes, a)
}

// sets reports whether some choice sets a key, a part of it, or a value that holds it.
func (a axis) sets(key string) bool {
	return slices.ContainsFunc(a.choices, func(choice []patch) bool {
		return slices.ContainsFunc(choice, func(p patch) bool {
			return strings.HasPrefix(p.key()+".", key+".") || strings.HasPrefix(key, p.key()+".")
		})
	})
}

// dropRepeats keeps the first of the choices that are written alike.
func (a *axis) dropRepeats() {
	seen := map[string]bool{}
	a.span = nil
	a.choices = slices.DeleteFunc(a.choices, func(choice []patch) bool {
		var text strings.Builder
		for _, p := range choice {
			text.WriteString(p.key() + ": " + p.value.String() + "\n")
		}
		repeated := seen[text.String()]
		seen[text.String()] = true
		return repeated
	})
}

// expandRange lists from, from + step and so on, up to and including to.
func expandRange(v *value) ([]*value, error) {
	if err := v.expectKeys("{from: 20, to: 160, step: 20}", []string{"from", "to"}, "step"); err != nil {
		return nil, err
	}
	unit := ""
	var ends [3]*big.Rat
	for i, end := range []*value{v.get("from"), v.get("to"), cmp.Or(v.get("step"), v.withText("1"))} {
		text, err := numberText(end, "a number or a duration")
		var ok bool
		if ends[i], ok = exactNumber(text); !ok {
			if ends[i], ok = seconds(end.text); !ok {
				return nil, cmp.Or(err, end.isNot("a number of ordinary size"))
			}
			unit = "s"
		}
	}
	from, span, step := ends[0], new(big.Rat).Sub(ends[1], ends[0]), ends[2]
	if step.Sign() == 0 || span.Sign()*step.Sign() < 0 {
		return nil, v.fault("%s never gets to its end; give a step that leads from \"from\" to \"to\"", v.brief())
	}
	steps := span.Quo(span, step)
	last := new(big.Int).Quo(steps.Num(), steps.Denom())
	if last.Cmp(big.NewInt(MaxPoints)) >= 0 {
		return nil, v.fault("%s is over the limit of %d points; use a larger step", v.brief(), MaxPoints)
	}
	fromDigits, _ := from.FloatPrec()
	stepDigits, _ := step.FloatPrec()
	items := make([]*value, last.Int64()+1)
	for i := range items {
		text := from.FloatString(max(fromDigits, stepDigits))
		if strings.Contains(text, ".") {
			text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
		}
		items[i] = v.withText(text + unit)
		from.Add(from, step)
	}
	return items, nil
}

// describe writes down choice i in canonical form, as point p has taken it.
func (a *axis) describe(i int, p *Point) {
	var entries, cells []string
	for _, patch := range a.choices[i] {
		yaml, cell := patch.setting.format(p), patch.setting.cell(p)
		if len(patch.part) > 0 {
			yaml, cell = partOf(yaml, patch), partOf(cell, patch)
		}
		if patch.key() == a.key {
			a.yaml[i], a.cells[i] = yaml, cell
			return
		}
		name := strings.TrimPrefix(patch.key(), a.key+".") + ": "
		entries, cells = append(entries, name+yaml), append(cells, name+cell)
	}
	a.yaml[i], a.cells[i] = "{"+strings.Join(entries, ", ")+"}", "{"+strings.Join(cells, ", ")+"}"
}

// partOf picks the patched part out of a setting's canonical text.
func partOf(whole string, p patch) string {
	if p.part[0] == "file" {
		return strings.TrimSuffix(strings.TrimPrefix(whole, "{file: "), "}")
	}
	v, _ := parseYAML(whole, p.value.source)
	for _, key := range p.part {
		if v = v.part(key); v == nil {
			return p.value.String()
		}
	}
	return v.String()
}
