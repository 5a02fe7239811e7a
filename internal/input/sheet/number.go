package sheet

import (
	"regexp"
	"strings"

	"lorarelay/internal/input/problem"
)

// marks is a set of decimal marks.
type marks uint8

const (
	point marks = 1 << iota
	comma
)

// A numeral is a number as a cell spells it.
type numeral struct {
	plain string // as Go spells it
	mark  marks  // the decimal mark, if it has one
	// doubtful is set if the mark could also group thousands, as in 1,234.
	doubtful bool
}

var (
	typography   = strings.NewReplacer("−", "-", "–", "-", "‑", "-", "‐", "-", "－", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "’", "'")
	ungrouped    = regexp.MustCompile(`^[-+]?(\d+[.,]\d+|\d+\.?|[.,]\d+)([eE][-+]?\d+)?$`)
	oneGroup     = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	groupedPoint = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d+)?$`)
	groupedComma = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([. ']\d{3})+(,\d+)?$`)
)

func parseNumeral(cell string) (numeral, bool) {
	if cell != "" && strings.Trim(cell, "0123456789") == "" {
		return numeral{plain: cell}, true
	}
	text := typography.Replace(trim(cell))
	switch {
	case ungrouped.MatchString(text):
	case groupedPoint.MatchString(text):
		text = without(text, ", '")
		return numeral{plain: text, mark: markOf(text)}, true
	case groupedComma.MatchString(text):
		text = without(text, ". '")
		return numeral{plain: strings.Replace(text, ",", ".", 1), mark: markOf(text)}, true
	default:
		return numeral{}, false
	}
	return numeral{strings.Replace(text, ",", ".", 1), markOf(text), oneGroup.MatchString(text)}, true
}

func without(text, unwanted string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(unwanted, r) }), "")
}

func markOf(text string) marks {
	switch {
	case strings.Contains(text, "."):
		return point
	case strings.Contains(text, ","):
		return comma
	}
	return 0
}

func isNumber(cell string) bool {
	_, ok := parseNumeral(cell)
	return ok
}

// noteMarks learns each column's decimal mark from the numbers that leave no doubt.
func (r *Reader) noteMarks(cells []string) {
	for len(r.marks) < len(cells) {
		r.marks = append(r.marks, 0)
	}
	for i, cell := range cells {
		if mark := markOf(cell); r.marks[i]&mark != mark {
			if number, ok := parseNumeral(cell); ok && !number.doubtful {
				r.marks[i] |= number.mark
			}
		}
	}
}

// settle accepts a number such as 1,234 only if the rows read so far show that
// its mark is the decimal one: those of its column, or failing them the rest.
func (r *Reader) settle(number numeral, row Row, column int) error {
	if !number.doubtful {
		return nil
	}
	seen := r.marks[column]
	if seen == 0 && (r.separator != ',' || number.mark != point) {
		for _, other := range r.marks {
			seen |= other
		}
	}
	// Semicolons hint at a locale in which a point groups thousands.
	if seen == number.mark || seen == 0 && number.mark == point && r.separator != ';' {
		return nil
	}
	return problem.At(r.Path, row.Line, "%q could mean %s or %s; write it without a thousands separator, or with a fourth decimal",
		row.Cells[column], number.plain, without(number.plain, "."))
}
