package sheet

import (
	"archive/zip"
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/testkit"
	"lorarelay/model/scenario"
)

func saveWorkbook(t *testing.T, fill func(*excelize.File) []error) string {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "book.xlsx")
	for _, err := range append(fill(book), book.SaveAs(path)) {
		if err != nil {
			t.Fatal(err)
		}
	}
	return path
}

func TestAWorkbookGivesStoredNumbersFromTheRightSheet(t *testing.T) {
	path := saveWorkbook(t, func(book *excelize.File) []error {
		_, sheetErr := book.NewSheet("Floor")
		rounded, styleErr := book.NewStyle(&excelize.Style{NumFmt: 3})
		return []error{
			sheetErr, styleErr, book.SetCellStr("Sheet1", "A1", "Read me first"),
			book.SetCellStr("Floor", "B1", "Hall 2"),
			book.SetSheetRow("Floor", "B3", &[]string{"x\n[m]", "y [m]", `"note"`}),
			book.SetSheetRow("Floor", "B4", &[]float64{1234.5, 1.234}),
			book.SetSheetRow("Floor", "B6", &[]float64{-2, 1e-7}),
			book.SetCellStyle("Floor", "B4", "C6", rounded),
		}
	})
	if got, err := Positions(path); err != nil || !slices.Equal(got, []scenario.Position{{X: 1234.5, Y: 1.234}, {X: -2, Y: 1e-7}}) {
		t.Errorf("got %v, error %v", got, err)
	}
}

func TestAWorkbooksDatesAndRowNumbers(t *testing.T) {
	path := saveWorkbook(t, func(book *excelize.File) []error {
		return []error{
			book.SetSheetRow("Sheet1", "A1", &[]string{"when", "what"}),
			book.SetCellValue("Sheet1", "A3", time.Date(2025, 3, 1, 8, 10, 5, 0, time.UTC)), book.SetCellStr("Sheet1", "B3", `a; "b"`),
		}
	})
	_, rows, err := ReadTable(path)
	if err != nil || len(rows) != 1 || rows[0].Line != 3 || !slices.Equal(rows[0].Cells, []string{"2025-03-01 08:10:05", `a; "b"`}) {
		t.Errorf("got %v, error %v", rows, err)
	}
}

func TestANumberAmongTimesStaysANumber(t *testing.T) {
	path := saveWorkbook(t, func(book *excelize.File) []error {
		clock, styleErr := book.NewStyle(&excelize.Style{NumFmt: 21})
		return []error{
			styleErr, book.SetCellStr("Sheet1", "A1", "period"), book.SetSheetCol("Sheet1", "A2", &[]float64{5.0 / 1440, 300, 0.5}),
			book.SetCellStyle("Sheet1", "A2", "A2", clock),
		}
	})
	_, rows, err := ReadTable(path)
	var got []string
	for _, row := range rows {
		got = append(got, row.Cells[0])
	}
	if want := []string{"00:05:00", "300", "0.5"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, want %q, error %v", got, want, err)
	}
}

func TestWorkbooksRefused(t *testing.T) {
	archive := func(size uint64) string {
		var packed bytes.Buffer
		w := zip.NewWriter(&packed)
		if _, err := w.CreateRaw(&zip.FileHeader{Name: "content.xml", UncompressedSize64: size}); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		return packed.String()
	}
	for content, want := range map[string]string{
		archive(1 << 30): "limit of 256 MB", archive(0): "no .xlsx workbook", archive(0)[:40]: "no .xlsx workbook", "\xD0\xCF\x11\xE0\xA1": "without a password",
	} {
		if _, err := Open(testkit.Saved(t, "in.xlsx", content)); !problem.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
