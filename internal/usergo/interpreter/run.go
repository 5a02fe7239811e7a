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

	"github.com/traefik/yaegi/interp"
	"github.com/traefik/yaegi/stdlib/unrestricted"

	"lorarelay/internal/usergo/guard"
	"lorarelay/internal/usergo/symbols"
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
	defer guard.Locate("")
	guard.Locate(p.Path)
	t := &tracker{path: p.Path, lines: make([]int, lastFunction+1), hopeless: make(chan error, 1), recovers: c.recovers}
	yaegi, compiled, err := p.compile(exports, t, source, nil)
	if err == nil {
		// yaegi finishes compiling as it starts to execute, before any line is reached.
		if err = execute(ctx, yaegi, compiled, t, !c.canBeWoken()); err == nil || t.peek(0) != 0 || ctx.Err() != nil {
			return err
		}
		err = errors.Unwrap(err)
	}
	return p.compileProblem(exports, source, err)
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
		"flag/flag":           {"CommandLine": reflect.ValueOf(&flag.CommandLine).Elem()},
		hostPackage + "/host": t.symbols(),
		"os/os":               {"Exit": reflect.ValueOf(p.exit)},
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
