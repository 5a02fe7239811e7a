package output

import (
	"github.com/go-gota/gota/series"

	"lorarelay/figures/table"
)

// Columns builds the number columns of a table row by row.
type Columns struct {
	names  []string
	values [][]float64
}

// NewColumns returns columns with no row.
func NewColumns(names ...string) *Columns { return &Columns{names, make([][]float64, len(names))} }

// Add appends a row, which has one value for each name.
func (c *Columns) Add(row ...float64) {
	for i, value := range row {
		c.values[i] = append(c.values[i], value)
	}
}

// Table puts the columns after any leading ones.
func (c *Columns) Table(leading ...series.Series) table.Table {
	for i, name := range c.names {
		leading = append(leading, table.Numbers(name, c.values[i]))
	}
	return table.New(leading...)
}
