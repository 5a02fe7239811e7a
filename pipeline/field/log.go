package field

import (
	"context"
	"errors"
	"hash/crc32"
	"io"
	"regexp"
	"strings"

	"lorarelay/internal/input/problem"
	"lorarelay/model/scenario"
)

type kind uint8

const (
	other kind = iota
	uplink
	// bare is a device and a counter with nothing else. That is an uplink in a
	// log that was cut down, but a downlink's txack among full ChirpStack v3 events.
	bare
	join
	// afterJoin is the first uplink to follow a join event.
	afterJoin
)

// An event is what matters of one entry in a log, in any format.
type event struct {
	kind kind
	// key tells devices apart; id and name are for showing.
	key, id, name string
	// session is anything that changes with each join, or "".
	session    string
	counter    uint32
	hasCounter bool
	second     uint32 // of Unix time, or 0 if unknown
}

// A frame is all that is kept of an event: 16 bytes.
type frame struct {
	counter, second uint32
	session         uint32 // a checksum
	kind            kind
}

type history struct {
	id, name string
	frames   []frame
}

// An uplinkLog gathers events by device.
type uplinkLog struct {
	path    string
	devices map[string]*history
	kinds   [join + 1]int
	// numbered counts the uplinks, bare ones aside, that spell their counter out.
	numbered int
	notUTF8  int // the first such line, or 0
	notes    Notes
}

func (l *uplinkLog) add(e event, line int) error {
	if l.kinds[e.kind]++; e.kind == other {
		return nil
	}
	if e.kind == uplink && e.hasCounter {
		l.numbered++
	}
	device := l.devices[e.key]
	if device == nil {
		if len(l.devices) == scenario.MaxSensors {
			return problem.At(l.path, line, "the log names more than the limit of %d devices; split it, or check what identifies them", scenario.MaxSensors)
		}
		device = &history{id: strings.Clone(e.id)}
		l.devices[strings.Clone(e.key)] = device
	}
	if device.name == "" {
		device.name = strings.Clone(e.name)
	}
	device.frames = append(device.frames, frame{e.counter, e.second, crc32.ChecksumIEEE([]byte(e.session)), e.kind})
	return nil
}

const headBytes = 64 << 10

// jsonStart finds an array or an object at the start of a line, perhaps after an MQTT topic.
var jsonStart = regexp.MustCompile(`\A[\s\x{FEFF}]*(\{|\[\s*([{\[\]"\d]|\z))|(?m:^)([\w/@.:-]+ )?\[?\s*\{\s*"[^"]`)

func readLog(ctx context.Context, path string, source io.Reader, options LogOptions) (*uplinkLog, error) {
	text, err := decoded(path, interruptible{ctx, source})
	if err != nil {
		return nil, err
	}
	l := &uplinkLog{path: path, devices: map[string]*history{}, notes: Notes{}}
	head, ended := text.Peek(headBytes) // a failure comes again with the next read
	switch {
	case jsonStart.Match(head) && options != LogOptions{}:
		return nil, problem.At(path, 0, "the log is JSON, which has no columns to choose; leave out --device-column and --counter-column")
	case jsonStart.Match(head):
		err = l.readEvents(text)
	case strings.ContainsRune(string(head), 0):
		return nil, problem.At(path, 1, "this is not a text file; give JSON events or a CSV file, plain or gzipped")
	case strings.TrimSpace(string(head)) == "" && errors.Is(ended, io.EOF):
		return l, nil
	default:
		err = l.readCounters(text, options)
	}
	if errors.Is(err, errCutShort) {
		err = problem.At(path, 0, "the gzip data is cut short; copy the file again")
	}
	return l, err
}
