// Package columns builds a table's number columns row by row.
package columns

import (
	"github.com/go-gota/gota/series"

	"lorarelay/figures/table"
)

// Numbers is a set of named columns of equal length.
type Numbers struct {
	names  []string
	values [][]float64
}

// New returns columns with no row.
func New(names ...string) *Numbers { return &Numbers{names, make([][]float64, len(names))} }

// Add appends a row, which has one value for each name.
func (n *Numbers) Add(row ...float64) {
	for i, value := range row {
		n.values[i] = append(n.values[i], value)
	}
}

// Table puts the columns after any leading ones.
func (n *Numbers) Table(leading ...series.Series) table.Table {
	for i, name := range n.names {
		leading = append(leading, table.Numbers(name, n.values[i]))
	}
	return table.New(leading...)
}
