// Package interpreter runs a Go program in yaegi, and turns whatever goes wrong
// into an error at the program's line.
//
// A program is first checked by go/types. Its text is then rewritten, to mend the
// forms that yaegi lacks or gets wrong and to mark each line as it is reached.
// What no Go process survives, such as endless recursion, is left to package guard.
package interpreter

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"reflect"
	"regexp"
	"time"

	"github.com/traefik/yaegi/interp"
	"github.com/traefik/yaegi/stdlib/unrestricted"

	"lorarelay/internal/guard"
	"lorarelay/pipeline/internal/symbols"
)

// A Program is the source of a package main.
type Program struct {
	// Path names the file in messages. Line directives in Source are honoured.
	Path, Source string
	// Packages can be imported beside those of package symbols.
	Packages interp.Exports
	// Stdout is os.Stdout if nil.
	Stdout *os.File
	// OwnsProcess lets the program call os.Exit. Otherwise that is a failure,
	// since it would end the command with its work half done.
	OwnsProcess bool
}

// Run checks and runs a program. A fault found before it runs is a problem.Problem.
func Run(ctx context.Context, p Program) error {
	exports := p.exports()
	c, err := check(p, exports)
	if err != nil {
		return err
	}
	source, lastFunction, err := rewrite(c)
	if err != nil {
		return err
	}
	t := &tracker{path: p.Path, lines: make([]int, lastFunction+1)}
	exports[hostPackage+"/host"] = t.symbols()
	start := func() (*interp.Interpreter, error) { return p.newInterpreter(exports, t) }
	defer guard.Locate("")
	guard.Locate(p.Path)
	yaegi, compiled, err := compile(start, source)
	if err != nil {
		return compileProblem(p.Path, err, start, source)
	}
	return execute(ctx, yaegi, compiled, t, !c.canBeWoken())
}

func (p Program) exports() interp.Exports {
	exports := symbols.All()
	maps.Copy(exports, p.Packages)
	for _, key := range []string{"os/os", "os/exec/exec", "log/log"} {
		table := maps.Clone(unrestricted.Symbols[key])
		for name, value := range exports[key] {
			if !table[name].IsValid() {
				table[name] = value
			}
		}
		exports[key] = table
	}
	return exports
}

func (p Program) newInterpreter(exports interp.Exports, t *tracker) (*interp.Interpreter, error) {
	options := interp.Options{Stderr: t, Unrestricted: true}
	if p.Stdout != nil {
		options.Stdout = p.Stdout
	}
	yaegi := interp.New(options)
	if err := yaegi.Use(exports); err != nil {
		return nil, err
	}
	// The first Use has put stand-ins in place of these.
	return yaegi, yaegi.Use(interp.Exports{
		"flag/flag": {"CommandLine": reflect.ValueOf(&flag.CommandLine).Elem()},
		"os/os":     {"Exit": reflect.ValueOf(p.exit)},
		"log/log": {
			"Fatal":   reflect.ValueOf(func(v ...any) { panic(fmt.Sprint(v...)) }),
			"Fatalf":  reflect.ValueOf(func(format string, v ...any) { panic(fmt.Sprintf(format, v...)) }),
			"Fatalln": reflect.ValueOf(func(v ...any) { line := fmt.Sprintln(v...); panic(line[:len(line)-1]) }),
		},
	})
}

func (p Program) exit(status int) {
	if !p.OwnsProcess {
		panic(fmt.Errorf("os.Exit(%d) would end the command halfway; return, or panic with the reason", status))
	}
	os.Exit(status)
}

func execute(ctx context.Context, yaegi *interp.Interpreter, compiled *interp.Program, t *tracker, mayDeadlock bool) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	done := make(chan error, 1)
	go func() {
		_, err := yaegi.ExecuteWithContext(ctx, compiled)
		done <- err
	}()
	const ticksPerProbe = 100
	ticker := time.NewTicker(5 * time.Millisecond)
	defer ticker.Stop()
	for place, still := "", 0; ; {
		select {
		case err := <-done:
			switch {
			case ctx.Err() != nil:
				return Interrupted{t.here(), ctx.Err()}
			case err != nil:
				return t.failure(causeOf(err))
			}
			return nil
		case <-ticker.C:
			if now := t.here(); now != place {
				place, still = now, 0
				guard.Locate(place)
			} else if still++; mayDeadlock && still%ticksPerProbe == 0 && allWaiting() {
				return fmt.Errorf("%s: deadlock: every goroutine waits for another; check that each channel has a sender and a receiver", place)
			}
		}
	}
}

// Interrupted is the error of a program whose context ended.
type Interrupted struct {
	place string
	cause error
}

func (i Interrupted) Error() string { return i.place + ": interrupted" }
func (i Interrupted) Unwrap() error { return i.cause }

// yaegi indexes and dereferences by reflection, whose words would puzzle the reader.
var plainWords = []struct {
	pattern *regexp.Regexp
	words   string
}{
	{regexp.MustCompile(`^reflect: (slice|array|string) index out of range`), "index out of range"},
	{regexp.MustCompile(`^reflect\.Value\.Slice3?: .*out of bounds`), "slice bounds out of range"},
	{regexp.MustCompile(`^reflect: call of reflect\.Value\.\w+ on zero Value`), "nil pointer dereference"},
	{regexp.MustCompile(`^reflect\.Value\.Call: call of nil function`), "call of a nil function"},
	{regexp.MustCompile(`^reflect(: |\.\w+: ).*(not assignable to|using .* as type).*`), "the interpreter cannot pass this value to compiled code ($0); use the library's own type"},
}

func causeOf(err error) error {
	var panicked interp.Panic
	if !errors.As(err, &panicked) {
		return err
	}
	value := panicked.Value
	for { // each interpreted panic wraps its value once more
		wrapped, ok := value.(reflect.Value)
		if !ok || !wrapped.IsValid() || !wrapped.CanInterface() {
			break
		}
		value = wrapped.Interface()
	}
	message := fmt.Sprint(value)
	for _, plain := range plainWords {
		if plain.pattern.MatchString(message) {
			return errors.New(plain.pattern.ReplaceAllString(message, plain.words))
		}
	}
	if cause, ok := value.(error); ok {
		return cause
	}
	return errors.New(message)
}
