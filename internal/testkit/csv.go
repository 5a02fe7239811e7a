package testkit

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

// Row is one line of a CSV file, by column name.
type Row struct {
	t     testing.TB
	Cells map[string]string
}

// Number is a cell as a float.
func (r Row) Number(column string) float64 {
	r.t.Helper()
	value, err := strconv.ParseFloat(r.Cells[column], 64)
	if err != nil {
		r.t.Fatalf("column %s: %v", column, err)
	}
	return value
}

// Int is a cell as a whole number.
func (r Row) Int(column string) int { return int(r.Number(column)) }

// ReadCSV reads a file that has a header and at least one row.
func ReadCSV(t testing.TB, path string) []Row {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s: %d lines, error %v", path, len(records), err)
	}
	var rows []Row
	for _, record := range records[1:] {
		row := Row{t, map[string]string{}}
		for i, column := range records[0] {
			row.Cells[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// Outside is the path of a file of other people's data, which the project does
// not hold. The test is skipped unless LORARELAY_OUTSIDE names their folder.
func Outside(t *testing.T, name string) string {
	t.Helper()
	folder := os.Getenv("LORARELAY_OUTSIDE")
	if folder == "" {
		t.Skip("LORARELAY_OUTSIDE is not set")
	}
	return filepath.Join(folder, name)
}
