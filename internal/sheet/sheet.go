// Package sheet reads tables as spreadsheets and people save them.
package sheet

import (
	"encoding/csv"
	"strings"

	"lorarelay/internal/problem"
	"lorarelay/internal/textfile"
)

// A Row is one line of a table.
type Row struct {
	Line  int
	Cells []string
}

// ReadTable reads a table with a header. Every row has as many cells as the
// header, and numbers have a decimal point.
func ReadTable(path string) (header Row, rows []Row, err error) {
	text, err := textfile.Read(path, 256<<20)
	if err != nil {
		return Row{}, nil, err
	}
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) == 0 {
		return Row{}, nil, problem.At(path, 0, "no table with a header: %v", err)
	}
	for i, record := range records {
		rows = append(rows, Row{i + 1, record})
	}
	return rows[0], rows[1:], nil
}
