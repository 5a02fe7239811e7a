package experiment

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lorarelay/figures/table"
	"lorarelay/internal/input/problem"
)

// A kind is a type of value as users write it.
type kind[T any] struct {
	allowed string // completes "give …"
	schema  schema
	parse   func(*value) (T, error)
	format  func(T) string // canonical YAML, which parses back to the same
	cell    func(T) string // for a result table, where that differs from format
	// hasParts is set if the keys inside the value can be set and swept singly.
	hasParts bool
}

func (k kind[T]) cellOrFormat() func(T) string {
	if k.cell == nil {
		return k.format
	}
	return k.cell
}

const numberPattern = `(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`

var (
	plainNumber  = regexp.MustCompile(`^[-+]?` + numberPattern + `$`)
	commaInside  = regexp.MustCompile(`^[-+]?[\d.]+,\d`)
	dotThousands = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+$`)
)

// numberText is a scalar as strconv and math/big read numbers.
func numberText(v *value, allowed string) (string, error) {
	text := strings.ReplaceAll(strings.TrimSpace(v.text), "−", "-")
	switch {
	case v.shape == scalar && plainNumber.MatchString(text):
		return strings.ReplaceAll(text, "_", ""), nil
	case commaInside.MatchString(text):
		return "", v.commaFault()
	}
	return "", v.isNot(allowed)
}

func (v *value) commaFault() error {
	return v.fault("%s has a decimal comma or a thousands separator; write a decimal point (%s) and no separator", v.brief(), strings.Replace(v.text, ",", ".", 1))
}

func number(least, most float64, unit string) kind[float64] {
	allowed := strings.TrimSpace(fmt.Sprintf("a number from %s to %s %s", table.Exact(least), table.Exact(most), unit))
	return boundedNumber(least, most, allowed)
}

func boundedNumber(least, most float64, allowed string) kind[float64] {
	return kind[float64]{
		allowed: allowed, schema: schema{Type: "number", Minimum: &least, Maximum: &most}, format: table.Exact,
		parse: func(v *value) (float64, error) {
			text, err := numberText(v, allowed)
			if err != nil {
				return 0, err
			}
			n, err := strconv.ParseFloat(text, 64)
			if err != nil || n < least || n > most {
				return 0, v.fault("%s is out of range; give %s", v.brief(), allowed)
			}
			return cmp.Or(n, 0), nil // no negative zero
		},
	}
}

// fraction is a number above 0 and up to most, which may be written in per cent.
func fraction(most float64, allowed string) kind[float64] { return share(1e-300, most, allowed) }

// share is a number that may be written in per cent.
func share(least, most float64, allowed string) kind[float64] {
	k := boundedNumber(least, most, allowed)
	parse := k.parse
	k.parse = func(v *value) (float64, error) {
		if text, percent := strings.CutSuffix(v.text, "%"); percent && plainNumber.MatchString(strings.TrimSpace(text)) {
			v = v.withText(strings.TrimSpace(text) + "e-2")
		}
		return parse(v)
	}
	k.schema = anyOf(k.schema, schema{Type: "string", Pattern: `^` + numberPattern + ` ?%$`})
	return k
}

func whole[T int | uint64](least, most T, unit string) kind[T] {
	allowed := strings.TrimSpace(fmt.Sprintf("a whole number from %d to %d %s", least, most, unit))
	inner := boundedNumber(float64(least), float64(most), allowed)
	inner.schema.Type = "integer"
	return kind[T]{
		allowed: allowed, schema: inner.schema, format: func(n T) string { return fmt.Sprint(n) },
		parse: func(v *value) (T, error) {
			if dotThousands.MatchString(v.text) {
				return 0, v.fault("%s may or may not have a thousands separator; give %s, without the point", v.brief(), allowed)
			}
			n, err := inner.parse(v)
			if err == nil && n != math.Trunc(n) {
				err = v.isNot(allowed)
			}
			return T(n), err
		},
	}
}

func choice[T ~string](choices ...T) kind[T] {
	words := make([]string, len(choices))
	for i, c := range choices {
		words[i] = string(c)
	}
	allowed := problem.OneOf(words)
	return kind[T]{
		allowed: allowed, schema: schema{Enum: words}, format: func(c T) string { return string(c) },
		parse: func(v *value) (T, error) {
			if i := slices.Index(words, strings.ToLower(v.text)); i >= 0 {
				return choices[i], nil
			}
			return "", v.notAWord(allowed, words...)
		},
	}
}

// notAWord is isNot, with a guess if the value is near one of the allowed words.
func (v *value) notAWord(allowed string, words ...string) error {
	if closest := problem.Closest(v.text, words); closest != "" && v.text != "" {
		return v.fault("%s is not allowed; did you mean %q? Give %s", v.brief(), closest, allowed)
	}
	return v.isNot(allowed)
}

var anyText = kind[string]{
	allowed: "text", schema: schema{Type: "string"}, format: quoted,
	parse: func(v *value) (string, error) {
		if v.shape == list || v.shape == mapping {
			return "", v.isNot("text, in quotes if it starts with a bracket or holds a colon")
		}
		return v.text, nil
	},
}
