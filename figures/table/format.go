package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lorarelay/internal/output/latex"
	"lorarelay/internal/output/markdown"
)

func isWhole(value float64) bool { return value == math.Trunc(value) && math.Abs(value) < 1e16 }

// Exact writes a number so that it reads back the same. NaN and infinities are "".
func Exact(value float64) string {
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		return ""
	case isWhole(value):
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// Short writes a number for reading: whole numbers in full, others with three
// significant digits below 1 and four above, as 1.7e-7 where small.
func Short(value float64) string {
	size := math.Abs(value)
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0) || isWhole(value):
		return Exact(value)
	case size >= 1000 && size < 1e16:
		return strconv.FormatFloat(value, 'f', 0, 64)
	case size >= 1:
		return strconv.FormatFloat(value, 'g', 4, 64)
	case size >= 1e-3:
		return strconv.FormatFloat(value, 'g', 3, 64)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', 2, 64), "e-")
	return strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "e-" + strings.TrimLeft(exponent, "0")
}

func (t Table) numericColumns() []bool {
	var numeric []bool
	for _, column := range t.Columns() {
		numeric = append(numeric, t.IsNumeric(column))
	}
	return numeric
}

// Markdown lays the table out for a report, with short numbers.
func (t Table) Markdown() string {
	return markdown.Table(t.Columns(), t.records(t.Columns(), Short), t.numericColumns())
}

// LaTeX lays the table out as a tabular for package booktabs, with short numbers
// and text escaped. pdfLaTeX takes Latin letters and common symbols.
func (t Table) LaTeX() string {
	return latex.Table(t.Columns(), t.records(t.Columns(), Short), t.numericColumns())
}

// String lays the table out for a terminal, with short numbers.
func (t Table) String() string {
	rows := append([][]string{t.Columns()}, t.records(t.Columns(), Short)...)
	widths, numeric := make([]int, len(rows[0])), t.numericColumns()
	for _, row := range rows {
		for i, cell := range row {
			row[i] = printable(cell)
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	lines := make([]string, len(rows))
	for n, row := range rows {
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			if row[i] = cell + padding; numeric[i] {
				row[i] = padding + cell
			}
		}
		lines[n] = strings.TrimRight(strings.Join(row, "  "), " ")
	}
	return strings.Join(lines, "\n")
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
