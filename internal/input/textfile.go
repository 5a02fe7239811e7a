// Package input reads text as people save it, and hands on plain UTF-8. Below it,
// sheet reads tables, and problem words what is wrong with either.
package input

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"lorarelay/internal/input/problem"
)

// Read returns a file's text in UTF-8 with "\n" line ends. It takes UTF-8,
// UTF-16 and UTF-32, and reads what is none of these as Windows-1252, with a
// warning. A file over maxBytes is refused before it is read whole.
func Read(path string, maxBytes int) (string, error) {
	file, err := Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return ReadFrom(path, file, maxBytes)
}

// ReadFrom is [Read] for a file that is open. The path is for messages.
func ReadFrom(path string, file io.Reader, maxBytes int) (string, error) {
	raw, err := io.ReadAll(io.LimitReader(file, int64(maxBytes)+1))
	if err != nil {
		return "", err
	}
	if len(raw) > maxBytes {
		return "", problem.At(path, 0, "the file is over the limit of %d MB for its kind; check that it is the right one", maxBytes>>20)
	}
	if wide := WideEncoding(raw); wide != nil {
		if raw, err = wide.NewDecoder().Bytes(raw); err != nil {
			return "", problem.At(path, 0, "%v; save the file as UTF-8", err)
		}
	}
	if bytes.IndexByte(raw, 0) >= 0 {
		return "", problem.At(path, 1, "this is not a text file; save it as plain text")
	}
	warnOfCodePage(path, raw)
	text := strings.TrimLeft(ToUTF8(bytes.TrimPrefix(raw, []byte("\uFEFF"))), "\uFEFF")
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text), nil
}

// Open opens a file that the user named, so failing to is their problem to fix.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	var cause *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, problem.At(path, 0, "no such file; check the name and the folder")
	case errors.As(err, &cause):
		return nil, problem.At(path, 0, "cannot be opened: %v", cause.Err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, problem.At(path, 0, "this is a folder; name a file")
	}
	return file, nil
}

// WideEncoding recognises UTF-16 and UTF-32 from a file's first bytes, by the
// byte-order mark or by the zeros that ASCII leaves. It is nil for other text.
func WideEncoding(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte{0xFF, 0xFE, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte{0, 0, 0xFE, 0xFF}):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte{0xFF, 0xFE}), bytes.HasPrefix(head, []byte{0xFE, 0xFF}):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	head = head[:min(len(head), 512)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(head) / 4; {
	case zeros[1] > most && zeros[0] <= most/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > most && zeros[1] <= most/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// ToUTF8 returns raw as it is if it is UTF-8, and otherwise reads it as
// Windows-1252. Text that is mostly UTF-8 has only its stray bytes read so.
func ToUTF8(raw []byte) string {
	if utf8.Valid(raw) {
		return string(raw)
	}
	soundOverStray := 0
	for _, r := range string(raw) {
		if r == utf8.RuneError {
			soundOverStray--
		} else if r >= utf8.RuneSelf {
			soundOverStray++
		}
	}
	var text strings.Builder
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if size == 1 || soundOverStray < 0 {
			r, size = charmap.Windows1252.DecodeByte(raw[0]), 1
		}
		text.WriteRune(r)
		raw = raw[size:]
	}
	return text.String()
}

// Same reports whether two paths lead to one file that exists.
func Same(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
