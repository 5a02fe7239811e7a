package table

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/series"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/input/sheet"
)

// CSV writes the table with numbers that read back exactly. Text that a
// spreadsheet would run as a formula gets a leading apostrophe, which Read removes.
func (t Table) CSV() []byte {
	records := append([][]string{t.Columns()}, t.records(t.Columns(), Exact)...)
	for _, record := range records {
		for i, cell := range record {
			if looksLikeFormula(strings.TrimLeft(cell, "'")) {
				record[i] = "'" + cell
			}
		}
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(records) // a buffer takes any write
	return text.Bytes()
}

func looksLikeFormula(cell string) bool {
	if cell == "" || !strings.ContainsAny(cell[:1], "=+-@\t\r") {
		return false
	}
	_, err := strconv.ParseFloat(cell, 64)
	return err != nil
}

// Read loads a CSV file or an .xlsx workbook with a header, also after a spreadsheet
// has saved it. Identifiers that look like numbers, such as 007 or an EUI, stay text.
func Read(path string) (Table, error) {
	header, rows, err := sheet.ReadTable(path)
	if err != nil {
		return Table{}, err
	}
	columns := make([]series.Series, len(header.Cells))
	for i, name := range header.Cells {
		if slices.Contains(header.Cells[:i], name) {
			return Table{}, problem.At(path, header.Line, "column %q appears twice; rename one", name)
		}
		cells := make([]string, len(rows))
		for n, row := range rows {
			cells[n] = unguarded(row.Cells[i])
		}
		if columns[i] = Cells(unguarded(name), cells); holdsIdentifiers(name, cells) {
			columns[i] = Texts(unguarded(name), cells)
		}
	}
	return New(columns...), nil
}

func unguarded(cell string) string {
	if looksLikeFormula(strings.TrimLeft(cell, "'")) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

var (
	// Numbers are not written with a leading zero, nor with a whole row of digits before an exponent.
	identifier = regexp.MustCompile(`^(0\d+|0\d*[eE]\d+|\d{4,}[eE]\d+)$`)
	// Under these headings, 16 digits are an EUI, which a float64 may round, and 1e5 is a name.
	identifierHeading = regexp.MustCompile(`(?i)^(device|name)$|(eui|addr|address|(^|[ _.])id)$`)
	namedIdentifier   = regexp.MustCompile(`^(\d{16,}|\d+[eE]\d+)$`)
)

// holdsIdentifiers reports whether reading the cells as numbers could lose what tells them apart.
func holdsIdentifiers(name string, cells []string) bool {
	return slices.ContainsFunc(cells, identifier.MatchString) ||
		identifierHeading.MatchString(name) && slices.ContainsFunc(cells, namedIdentifier.MatchString)
}
