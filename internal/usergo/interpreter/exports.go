package interpreter

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"strings"

	"github.com/traefik/yaegi/interp"

	"lorarelay/internal/usergo/host"
	"lorarelay/internal/usergo/symbols"
)

// exports is all that the program can import, with stand-ins for what would harm the command.
func (p Program) exports() interp.Exports {
	exports := symbols.All()
	maps.Copy(exports, p.Packages)
	symbols.Amend(exports, interp.Exports{
		"os/os":           {"Exit": reflect.ValueOf(p.exit)},
		"runtime/runtime": {"Goexit": reflect.ValueOf(host.Goexit)},
		"log/log": {
			"Fatal":   reflect.ValueOf(func(v ...any) { fatal(fmt.Sprint(v...)) }),
			"Fatalf":  reflect.ValueOf(func(format string, v ...any) { fatal(fmt.Sprintf(format, v...)) }),
			"Fatalln": reflect.ValueOf(func(v ...any) { fatal(fmt.Sprintln(v...)) }),
		},
	})
	if stdout := p.Stdout; stdout != nil {
		symbols.Amend(exports, interp.Exports{
			"os/os": {"Stdout": reflect.ValueOf(&stdout).Elem()},
			"fmt/fmt": {
				"Print":   reflect.ValueOf(func(v ...any) (int, error) { return fmt.Fprint(stdout, v...) }),
				"Printf":  reflect.ValueOf(func(format string, v ...any) (int, error) { return fmt.Fprintf(stdout, format, v...) }),
				"Println": reflect.ValueOf(func(v ...any) (int, error) { return fmt.Fprintln(stdout, v...) }),
			},
		})
	}
	return exports
}

func fatal(message string) { panic(host.Fatal{Cause: errors.New(strings.TrimSuffix(message, "\n"))}) }

func (p Program) exit(status int) {
	if !p.OwnsProcess {
		fatal(fmt.Sprintf("os.Exit(%d) would end the command halfway; return, or panic with the reason", status))
	}
	os.Exit(status)
}
