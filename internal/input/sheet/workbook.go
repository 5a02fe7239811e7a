package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"lorarelay/internal/input/problem"
)

// IsWorkbook reports whether a file starts as a spreadsheet's own format does:
// as a ZIP archive, or as the compound file of old or encrypted workbooks.
func IsWorkbook(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("\xD0\xCF\x11\xE0"))
}

var errTooLarge = errors.New("too large")

// NewWorkbookReader is [NewReader] for an .xlsx file. Of its visible sheets it
// reads the first that names the most of the wanted quantities. A row's Line is its number.
func NewWorkbookReader(path string, source io.Reader, wanted ...Quantity) (*Reader, error) {
	packed, err := io.ReadAll(io.LimitReader(source, maxFileBytes+1))
	if err != nil {
		return nil, err
	}
	names, texts, err := unpack(packed)
	switch {
	case errors.Is(err, errTooLarge):
		return nil, problem.At(path, 0, "the workbook unpacks to more than the limit of %d MB; save the one sheet that is needed as CSV", maxFileBytes>>20)
	case err != nil:
		return nil, problem.At(path, 0, "this is not a text file, and no .xlsx workbook that can be read (%v); unpack an archive, or save a spreadsheet as .xlsx without a password, or as CSV", err)
	case len(texts) == 0:
		return nil, problem.At(path, 0, "no visible sheet of the workbook holds anything; check that it is the right one")
	}
	var best *Reader
	var bestName string
	for i, text := range texts {
		r, readErr := newReader(path, strings.NewReader(text), '\t', wanted)
		if readErr != nil {
			err = readErr
		} else if best == nil || r.named(wanted) > best.named(wanted) {
			best, bestName = r, names[i]
		}
	}
	if best == nil {
		return nil, err
	}
	if len(texts) > 1 {
		problem.Warn(path, 0, "of %d sheets, only %s was read; for another, move it to the front or save it alone", len(texts), Quote(bestName))
	}
	return best, nil
}

func (r *Reader) named(wanted []Quantity) int {
	return count(r.Header.Cells, func(cell string) bool { return isWanted(cell, wanted) })
}

// unpack returns the visible sheets that hold anything, as tab-separated text.
func unpack(packed []byte) (names, texts []string, err error) {
	defer func() {
		if recover() != nil { // excelize trusts the indices in a file
			err = errors.New("it is damaged")
		}
	}()
	if err := checkSize(packed); err != nil {
		return nil, nil, err
	}
	// Equal limits keep excelize from writing temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(packed), excelize.Options{UnzipSizeLimit: maxFileBytes, UnzipXMLSizeLimit: maxFileBytes})
	if err != nil {
		return nil, nil, err
	}
	defer book.Close()
	if book.SheetCount == 0 {
		return nil, nil, errors.New("it has no worksheet")
	}
	room := maxFileBytes
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		text, err := sheetText(book, name, room)
		if errors.As(err, new(excelize.ErrSheetNotExist)) { // a chart
			continue
		} else if err != nil {
			return nil, nil, err
		}
		if room -= len(text); trim(text) != "" {
			names, texts = append(names, name), append(texts, text)
		}
	}
	return names, texts, nil
}

// checkSize trusts the sizes that the archive declares, since archive/zip holds each part to its own.
func checkSize(packed []byte) error {
	if len(packed) > maxFileBytes {
		return errTooLarge
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return err
	}
	room := uint64(maxFileBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return errTooLarge
		}
		room -= part.UncompressedSize64
	}
	return nil
}

var oneLine = strings.NewReplacer("\r", " ", "\n", " ", "\t", " ", `"`, `""`)

// formattedRows is how many rows are also read as they are shown, which is slow.
// In later ones, a number is a date if the last such in its column was.
const formattedRows = 20_000

// sheetText writes numbers as they are stored, not as rounded for show, and dates as in ISO 8601.
func sheetText(book *excelize.File, name string, room int) (string, error) {
	shown, err := book.Rows(name)
	if err != nil {
		return "", err
	}
	defer shown.Close()
	rows, err := book.Rows(name)
	if err != nil {
		return "", err
	}
	defer rows.Close()
	properties, _ := book.GetWorkbookProps() // without them, days count from 1900
	from1904 := properties.Date1904 != nil && *properties.Date1904
	var text strings.Builder
	isDate := map[int]bool{} // by column, of its latest number
	for sampled := 0; rows.Next(); text.WriteByte('\n') {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return "", err
		}
		var formatted []string
		if sampled < formattedRows && shown.Next() {
			formatted, _ = shown.Columns() // the same row has just been read
			sampled += min(len(cells), 1)
		}
		for i, cell := range cells {
			if i < len(formatted) && isNumber(cell) {
				isDate[i] = !isNumber(formatted[i]) && shownAsDate.MatchString(formatted[i])
			}
			if isDate[i] {
				cell = spellDate(cell, from1904)
			}
			if cell = oneLine.Replace(cell); strings.Contains(cell, `"`) {
				cell = `"` + cell + `"`
			}
			text.WriteString(cell + "\t")
		}
		if text.Len() > room {
			return "", errTooLarge
		}
	}
	return text.String(), rows.Error()
}

var shownAsDate = regexp.MustCompile(`\d:\d\d|\d+[-/.]\d+[-/.]\d+|\d[- ]\pL{3,}[-,. ]+\d|\pL{3,} \d+, \d|^\pL{3,}-\d+$|^\d+-\pL{3,}$`)

func spellDate(cell string, from1904 bool) string {
	days, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return cell
	}
	moment, err := excelize.ExcelDateToTime(days, from1904)
	switch {
	case err != nil:
		return cell
	case days < 1:
		return moment.Round(time.Second).Format(time.TimeOnly)
	}
	return moment.Round(time.Second).Format(time.DateTime)
}
