package sheet

import (
	"bufio"
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// separators are in order of preference. A comma comes last, because it is also
// a decimal mark. A space stands for any run of blanks.
var separators = []byte{'\t', ';', '|', ' ', ','}

func isPadding(r rune) bool { return unicode.IsSpace(r) || r == '\u200B' || r == '\uFEFF' }

func trim(text string) string { return strings.TrimFunc(text, isPadding) }

// scanLines is bufio.ScanLines that also ends a line at a lone carriage return, as old Macs do.
func scanLines(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if i := bytes.IndexAny(data, "\r\n"); i >= 0 && i+1 < len(data) && data[i] == '\r' && data[i+1] != '\n' {
		return i + 1, data[:i], nil
	}
	return bufio.ScanLines(data, atEOF)
}

// split cuts a line into cells without their padding and quotes. It is not
// closed if the line ends inside quotes. encoding/csv would not do: it refuses
// padding after a quote, and knows no runs of blanks.
func split(line string, separator byte) (cells []string, closed bool) {
	ends := string(separator)
	if separator == ' ' {
		line, ends = trim(line), " \t"
	}
	const usualCells = 4
	cells = make([]string, 0, usualCells)
	for {
		line = strings.TrimLeftFunc(line, func(r rune) bool { return isPadding(r) && (r != '\t' || separator != '\t') })
		quoted := ""
		if strings.HasPrefix(line, `"`) {
			if quoted, line, closed = unquote(line); !closed {
				return append(cells, quoted), false
			}
		}
		end := strings.IndexAny(line, ends)
		if end < 0 {
			end = len(line)
		}
		cell := quoted + trim(line[:end])
		if separator == ' ' && len(cells) > 0 && bracketed.FindString(cell) == cell && cell != "" {
			cells[len(cells)-1] += " " + cell // the unit in "x [m]"
		} else {
			cells = append(cells, cell)
		}
		if end == len(line) {
			return cells, true
		}
		line = line[end+1:]
	}
}

func unquote(line string) (cell, rest string, closed bool) {
	for i := 1; i < len(line); i++ {
		switch {
		case strings.HasPrefix(line[i:], `""`):
			i++
		case line[i] == '"':
			return strings.ReplaceAll(line[1:i], `""`, `"`), line[i+1:], true
		}
	}
	return line[1:], "", false
}

// extent is the number of cells up to the last that holds anything.
func extent(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}

// declaredSeparator reads Excel's "sep=;" line.
func declaredSeparator(line string) (separator byte, found bool) {
	rest, found := strings.CutPrefix(strings.ToLower(strings.Trim(line, `"`)), "sep=")
	if !found || rest == "" || !slices.Contains(separators, rest[0]) {
		return 0, false
	}
	return rest[0], true
}

// chooseSeparator takes the separator that sets the most numbers free, or in a
// table of text the one that splits the most lines.
func chooseSeparator(sample []line) byte {
	rows, numbers := make([]int, len(separators)), make([]int, len(separators))
	tabbed := slices.ContainsFunc(sample, func(l line) bool { return strings.Contains(trim(l.text), "\t") })
	for _, line := range sample {
		if _, comment := uncomment(line.text); comment {
			continue
		}
		for i, separator := range separators {
			cells, _ := split(line.text, separator)
			if len(cells) < 2 {
				continue
			}
			// Blanks do not split a line that holds another separator, nor the text of a file with tabs.
			if separator == ' ' && (slices.ContainsFunc(cells, holdsSeparator) || tabbed && count(cells, isNumber) < len(cells)) {
				continue
			}
			rows[i]++
			numbers[i] += count(cells, isNumber)
		}
	}
	best, most := -1, slices.Max(rows)
	for i := range separators {
		// Blanks are common in titles and text, so they need more to vouch for them.
		if rows[i] == 0 || separators[i] == ' ' && (numbers[i] == 0 || 2*rows[i] <= most) {
			continue
		}
		if best < 0 || numbers[i] > numbers[best] || numbers[best] == 0 && rows[i] > rows[best] {
			best = i
		}
	}
	if best < 0 {
		return ','
	}
	return separators[best]
}

func holdsSeparator(cell string) bool { return strings.ContainsAny(cell, ",;|") && !isNumber(cell) }

func count(cells []string, counts func(string) bool) int {
	n := 0
	for _, cell := range cells {
		if counts(cell) {
			n++
		}
	}
	return n
}

// uncomment returns what follows the "#" or "//" that opens a line.
func uncomment(line string) (rest string, marked bool) {
	line = trim(line)
	if rest, marked = strings.CutPrefix(line, "#"); marked {
		return rest, true
	}
	return strings.CutPrefix(line, "//")
}
