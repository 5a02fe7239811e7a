package sheet

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"

	"lorarelay/internal/problem"
	"lorarelay/internal/textfile"
)

const (
	sampleLines    = 200 // from which the layout is judged
	maxLineBytes   = 1 << 20
	maxLinesInCell = 100
)

type line struct {
	number int
	text   string
}

// A Reader streams the rows of a table.
type Reader struct {
	Path string
	// Header has no cells if the table has none. Its Line is where the table starts.
	Header Row

	lines     *bufio.Scanner
	read      int    // lines taken from the scanner
	ahead     []line // taken, but not yet handed out
	separator byte
	width     int
	marks     []marks // the decimal marks seen in each column
}

// NewReader is [Open] for a stream of UTF-8 or Windows-1252. The path is for messages.
func NewReader(path string, text io.Reader, wanted ...Quantity) (*Reader, error) {
	r := &Reader{Path: path, lines: bufio.NewScanner(text)}
	r.lines.Buffer(nil, maxLineBytes)
	r.lines.Split(scanLines)
	sample, err := r.sample()
	if err != nil {
		return nil, err
	}
	if r.separator == 0 {
		r.separator = chooseSeparator(sample)
	}
	start, header, found := findStart(sample, r.separator, wanted)
	if !found {
		return nil, problem.At(path, 0, "the file holds no table; check that it is the right one")
	}
	r.ahead, r.Header.Line = sample[start.index:], sample[start.index].number
	if !header {
		return r, nil
	}
	first, _ := r.nextLine()
	if start.comment {
		first.text, _ = uncomment(first.text)
	}
	cells, err := r.cells(first)
	r.width = extent(cells)
	r.Header.Cells = cells[:r.width]
	return r, err
}

func (r *Reader) sample() ([]line, error) {
	var sample []line
	for filled := 0; filled < sampleLines; {
		next, err := r.nextLine()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if separator, declared := declaredSeparator(strings.TrimPrefix(next.text, "\uFEFF")); declared && filled == 0 {
			r.separator = separator
		} else if trim(next.text) != "" {
			sample, filled = append(sample, next), filled+1
		} else if filled > 0 && len(sample) < sampleLines*maxLinesInCell {
			sample = append(sample, next) // it may lie inside a quoted cell
		}
	}
	return sample, nil
}

func (r *Reader) nextLine() (line, error) {
	if len(r.ahead) > 0 {
		next := r.ahead[0]
		r.ahead = r.ahead[1:]
		return next, nil
	}
	if r.lines.Scan() {
		r.read++
		return line{r.read, textfile.ToUTF8(r.lines.Bytes())}, nil
	}
	switch err := r.lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return line{}, problem.At(r.Path, r.read+1, "the line is over %d MB long, so this is no table; save it as CSV, one row to a line", maxLineBytes>>20)
	case err != nil:
		return line{}, err
	}
	return line{}, io.EOF
}

// cells splits a line, and takes in further lines while a quote is open.
func (r *Reader) cells(first line) ([]string, error) {
	text := first.text
	for range maxLinesInCell {
		if cells, closed := split(text, r.separator); closed {
			return cells, nil
		}
		next, err := r.nextLine()
		if errors.Is(err, io.EOF) || len(text) > maxLineBytes {
			break
		} else if err != nil {
			return nil, err
		}
		text += "\n" + next.text
	}
	return nil, problem.At(r.Path, first.number, "a quote opens here and never closes; close it or remove it")
}

// HasHeader reports whether the table names its columns.
func (r *Reader) HasHeader() bool { return r.Header.Cells != nil }

// Next returns the next row, or io.EOF. Under a header it has as many cells as
// the header; otherwise it ends with its last cell that holds anything.
func (r *Reader) Next() (Row, error) {
	for {
		next, err := r.nextLine()
		if err != nil {
			return Row{}, err
		}
		if r.isComment(next.text) {
			continue
		}
		cells, err := r.cells(next)
		if err != nil {
			return Row{}, err
		}
		// The header comes again where files were joined.
		if cells = cells[:extent(cells)]; len(cells) == 0 || r.width > 1 && slices.Equal(cells, r.Header.Cells) {
			continue
		}
		row, err := r.fit(Row{next.number, cells})
		r.noteMarks(row.Cells)
		return row, err
	}
}

// isComment tells "# note" from a full row whose first cell is a name such as "#7".
func (r *Reader) isComment(text string) bool {
	rest, marked := uncomment(text)
	if !marked {
		return false
	}
	cells, _ := split(text, r.separator)
	return r.separator == ' ' || strings.HasPrefix(rest, " ") || len(cells) != r.width || !slices.ContainsFunc(cells, isNumber)
}

func (r *Reader) fit(row Row) (Row, error) {
	var fix string
	switch cells := len(row.Cells); {
	case !r.HasHeader() || cells == r.width:
		return row, nil
	case r.separator == ' ':
		fix = "spaces cannot show which cell is which, so separate the cells with commas or tabs"
	case cells < r.width: // spreadsheets drop empty cells at the end of a row
		row.Cells = append(row.Cells, make([]string, r.width-cells)...)
		return row, nil
	case r.separator == ',':
		fix = "if its numbers have decimal commas, write them with points or separate the cells with semicolons; otherwise name every column"
	default:
		fix = "name every column, and put quotes around text that holds the separator"
	}
	return Row{}, problem.At(r.Path, row.Line, "this row has %d cells, but the header on line %d has %d; %s", len(row.Cells), r.Header.Line, r.width, fix)
}

// All returns the remaining rows. It stops as soon as there are more than most
// of them, and calls them by the plural noun in its message.
func (r *Reader) All(most int, noun string) ([]Row, error) {
	var rows []Row
	for {
		row, err := r.Next()
		switch {
		case errors.Is(err, io.EOF):
			return rows, nil
		case err != nil:
			return nil, err
		case len(rows) == most:
			return nil, problem.At(r.Path, row.Line, "there are more than the limit of %d %s; remove some", most, noun)
		}
		rows = append(rows, row)
	}
}
