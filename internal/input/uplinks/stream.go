package uplinks

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"context"
	"errors"
	"io"

	"lorarelay/internal/input"
	"lorarelay/internal/input/problem"
)

// errCutShort ends gzip data that was still being written, or half copied.
var errCutShort = errors.New("the gzip data is cut short")

// decoded undoes gzip and wide encodings, as they show in the first bytes.
func decoded(path string, source io.Reader) (*bufio.Reader, error) {
	text := bufio.NewReaderSize(source, headBytes)
	if magic, _ := text.Peek(2); string(magic) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(text)
		if err != nil {
			return nil, damaged(path, err)
		}
		text = bufio.NewReaderSize(gzipped{path, unzipped}, headBytes)
	}
	head, _ := text.Peek(512)
	if wide := input.WideEncoding(head); wide != nil {
		text = bufio.NewReaderSize(wide.NewDecoder().Reader(text), headBytes)
	}
	return text, nil
}

func damaged(path string, cause error) error {
	return problem.At(path, 0, "the gzip data is damaged (%v); copy the file again", cause)
}

// gzipped turns faults in the data into the user's problem.
type gzipped struct {
	path   string
	source io.Reader
}

func (g gzipped) Read(buffer []byte) (int, error) {
	n, err := g.source.Read(buffer)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = errCutShort
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader), errors.As(err, new(flate.CorruptInputError)):
		err = damaged(g.path, err)
	}
	return n, err
}

// interruptible stops reading once its context ends.
type interruptible struct {
	ctx    context.Context
	source io.Reader
}

func (i interruptible) Read(buffer []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.source.Read(buffer)
}
