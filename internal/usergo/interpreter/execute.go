package interpreter

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"time"

	"github.com/traefik/yaegi/interp"

	"lorarelay/internal/usergo/guard"
)

// execute runs a program while it keeps the guard told of the line, and watches for a deadlock.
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
				return fmt.Errorf("%s: interrupted%.0w", t.here(), ctx.Err()) // wraps the cause, and prints none of it
			case err != nil:
				return t.failure(causeOf(err))
			}
			return nil
		case cause := <-t.hopeless:
			return t.failure(cause)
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

// yaegi indexes and dereferences by reflection, whose words would puzzle the reader.
var plainWords = []struct {
	pattern *regexp.Regexp
	words   string
}{
	{regexp.MustCompile(`^reflect: (slice|array|string) index out of range`), "index out of range"},
	{regexp.MustCompile(`^reflect\.Value\.Slice3?: .*out of bounds`), "slice bounds out of range"},
	{regexp.MustCompile(`^reflect: call of reflect\.Value\.\w+ on zero Value`), "nil pointer dereference"},
	{regexp.MustCompile(`^reflect: Method on nil interface value`), "call of a method of nil"},
	{regexp.MustCompile(`^` + sourceName + `:[\d:]+ `), ""},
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
