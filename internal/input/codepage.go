package input

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"lorarelay/internal/input/problem"
)

var otherCodePages = []struct {
	name string
	encoding.Encoding
}{
	{"GBK", simplifiedchinese.GBK}, {"Big5", traditionalchinese.Big5}, {"Shift JIS", japanese.ShiftJIS},
	{"EUC-KR", korean.EUCKR}, {"Windows-1251", charmap.Windows1251},
}

// CodePageDoubt says what [ToUTF8] made of a line that is not UTF-8, to follow
// "the line". A file does not mark its code page, and a few words fit several.
func CodePageDoubt(line []byte) string {
	const assumed = "is not UTF-8 and was read as Windows-1252"
	var fitting []string
	for _, page := range otherCodePages {
		if text, err := page.NewDecoder().Bytes(line); err == nil && !bytes.ContainsRune(text, utf8.RuneError) {
			fitting = append(fitting, page.name)
		}
	}
	if fitting == nil || looksWestern(line) {
		return assumed + "; if its letters look wrong, save the file as UTF-8"
	}
	return assumed + ", but looks like " + problem.OneOf(fitting) + ", which that garbles; save the file as UTF-8"
}

// looksWestern reports whether accented letters stand among plain ones. Other
// scripts fill whole words, though some spell half of a character in ASCII.
func looksWestern(line []byte) bool {
	const window, most = 5, 3 // as at the end of „Grüß“
	high := 0
	for i, b := range line {
		if high += int(b / utf8.RuneSelf); i >= window {
			high -= int(line[i-window] / utf8.RuneSelf)
		}
		if high > most {
			return false
		}
	}
	return true
}

// warnOfCodePage names the line that is least likely to have been read right, if any is not UTF-8.
func warnOfCodePage(path string, raw []byte) {
	if utf8.Valid(raw) {
		return
	}
	var worst []byte
	number, at := 0, 0
	for line := range bytes.Lines(raw) {
		if number++; !utf8.Valid(line) && (worst == nil || looksWestern(worst) && !looksWestern(line)) {
			worst, at = line, number
		}
	}
	problem.Warn(path, at, "the line %s", CodePageDoubt(worst))
}
