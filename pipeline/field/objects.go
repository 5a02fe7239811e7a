package field

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/input/sheet"
)

const maxEventBytes = 4 << 20

// errTruncated is for an object that is sound until the file ends inside it.
var errTruncated = errors.New("the last event is truncated")

// objects cuts the outermost JSON objects from a stream, whether they stand one
// to a line, spread over lines, or in an array. Unlike json.Decoder, it knows
// the line and holds only one object at a time.
type objects struct {
	path     string
	text     *bufio.Reader
	line     int
	start    int // the line on which the last object began
	buffer   []byte
	cutShort bool
}

func (o *objects) readByte() (byte, error) {
	b, err := o.text.ReadByte()
	if b == '\n' {
		o.line++
	}
	if err != nil && errors.Is(err, errCutShort) {
		o.cutShort, err = true, io.EOF
	}
	return b, err
}

// next returns an object, valid until the next call, or io.EOF or errTruncated.
func (o *objects) next() ([]byte, error) {
	if err := o.skipToObject(); err != nil {
		return nil, err
	}
	o.start, o.buffer = o.line, append(o.buffer[:0], '{')
	for depth, quoted, escaped := 1, false, false; depth > 0; {
		b, err := o.readByte()
		if err != nil || len(o.buffer) > maxEventBytes {
			return nil, o.unfinished(err)
		}
		o.buffer = append(o.buffer, b)
		switch {
		case escaped:
			escaped = false
		case b == '"':
			quoted = !quoted
		case quoted:
			escaped = b == '\\'
		case b == '{':
			depth++
		case b == '}':
			depth--
		}
	}
	return o.buffer, nil
}

// unfinished tells a truncated last event from a broken one that swallowed those after it.
func (o *objects) unfinished(cause error) error {
	if cause != nil && !errors.Is(cause, io.EOF) {
		return cause
	}
	err := json.NewDecoder(bytes.NewReader(bytes.TrimRight(o.buffer, blanks))).Decode(new(struct{}))
	switch {
	case !errors.Is(err, io.ErrUnexpectedEOF):
		return o.broken(err)
	case cause == nil:
		return problem.At(o.path, o.start, "this object is over %d MB, too long for one event; save the events one to a line, or as a plain array", maxEventBytes>>20)
	}
	return errTruncated
}

// A broken event is not skipped, since it would pass for a lost frame.
func (o *objects) broken(cause error) error {
	return problem.At(o.path, o.start, "the event that starts here is not valid JSON (%v); mend it or remove it", cause)
}

// blanks include the zeros that a crash can leave, and the end-of-file mark of DOS.
const blanks = " \t\r\n\x00\x1a\x1e\uFEFF"

// topic is what a verbose MQTT client, or a stream of server-sent events, puts before an object.
var topic = regexp.MustCompile(`^[\w/@.:-]+ ?$`)

// skipToObject reads up to and including the next opening brace.
func (o *objects) skipToObject() error {
	for {
		line := o.line
		text, last, err := o.textBefore()
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case last == '{' && (len(text) == 0 || topic.Match(text)):
			return nil
		case len(text) > 0 && !isComment(text) && (o.start > 0 || last == '{'): // above the first event, it is a title
			if err != nil && topic.Match(text) {
				o.start = line
				return errTruncated
			}
			return problem.At(o.path, line, "%s is not a JSON event; remove it", sheet.Quote(string(text)))
		case err != nil:
			return err
		}
	}
}

func isComment(text []byte) bool {
	return bytes.HasPrefix(text, []byte("#")) || bytes.HasPrefix(text, []byte("//"))
}

// textBefore reads to a brace or the end of the line, and returns what is not an array's punctuation.
func (o *objects) textBefore() (text []byte, last byte, err error) {
	const longest = 1000
	for text = o.buffer[:0]; ; {
		if last, err = o.readByte(); err != nil || last == '\n' || last == '{' && !isComment(text) {
			return bytes.TrimLeft(text, blanks+"[],"), last, err
		}
		if len(text) < longest && (len(text) > 0 || bytes.IndexByte([]byte(blanks+"[],"), last) < 0) {
			text = append(text, last)
		}
	}
}
