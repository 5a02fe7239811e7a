package interpreter

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"sync"

	"lorarelay/internal/usergo/guard"
)

// hostPackage is what a rewritten program imports for its markers.
const hostPackage = "lorarelay/host"

const (
	mostCallers = 5
	// yaegi's time to unwind a panic grows with the square of the depth.
	mostFrames = 1000
)

// A tracker knows which line of a program is running. The markers assign to an
// element of lines, which costs a fraction of a call. A script's goroutines do so
// with no lock, since the line of any of them will do.
type tracker struct {
	path string
	// lines has the program's line at 0, and each function's at the line where its body opens.
	lines []int

	// recovers is whether the program calls recover anywhere.
	recovers bool
	// hopeless gets the cause of a panic that is not worth waiting for.
	hopeless chan error

	mutex sync.Mutex
	// unwound has the lines through which a panic has passed, innermost first.
	unwound []int
	frames  int
	raised  error
}

func (t *tracker) symbols() map[string]reflect.Value {
	symbols := builtins()
	symbols["Lines"] = reflect.ValueOf(&t.lines).Elem()
	symbols["Reach"] = reflect.ValueOf(func(line int) int { t.lines[0] = line; return line })
	symbols["Recover"] = reflect.ValueOf(func() {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		t.unwound, t.frames, t.raised = nil, 0, nil
	})
	// yaegi's own panic wraps its value, which the runtime then prints as <error Value>.
	symbols["Panic"] = reflect.ValueOf(func(value any) {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		t.raised = fmt.Errorf("%v", value)
		panic(value)
	})
	return symbols
}

// peek reads a marker while the program runs. A stale line is good enough, and a
// lock would slow every statement.
//
//go:norace
func (t *tracker) peek(marker int) int { return t.lines[marker] }

func (t *tracker) place(line int) string {
	if line == 0 {
		return t.path
	}
	return fmt.Sprintf("%s:%d", t.path, line)
}

func (t *tracker) here() string { return t.place(t.peek(0)) }

var unwinding = regexp.MustCompile(`^(?:` + sourceName + `:(\d+))?.*: panic: .*\(\.\.\.\)\n$`)

// Write is the interpreter's standard error. There yaegi names each function that
// a panic leaves, by its first statement, which is the marker at its opening brace.
func (t *tracker) Write(text []byte) (int, error) {
	match := unwinding.FindSubmatch(text)
	if match == nil {
		return os.Stderr.Write(text)
	}
	function, _ := strconv.Atoi(string(match[1]))
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if function < len(t.lines) && len(t.unwound) <= mostCallers {
		if line := t.peek(function); line != 0 && !slices.Contains(t.unwound, line) {
			t.unwound = append(t.unwound, line)
		}
	}
	if len(t.unwound) > 0 {
		guard.Locate(t.place(t.unwound[0])) // in a goroutine, this panic ends the process
	}
	if t.frames++; t.frames == mostFrames && !t.recovers {
		select {
		case t.hopeless <- cmp.Or(t.raised, errors.New("panic deep in a recursion; check that the recursion ends")):
		default:
		}
	}
	return len(text), nil
}

// failure puts the cause of a panic at its line, with the lines that led there.
func (t *tracker) failure(cause error) error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.unwound) == 0 {
		return fmt.Errorf("%s: %w", t.here(), cause)
	}
	var callers string
	for _, line := range t.unwound[1:] {
		callers += "\n\tcalled from " + t.place(line)
	}
	return fmt.Errorf("%s: %w%s", t.place(t.unwound[0]), cause, callers)
}
