package problem

import (
	"fmt"
	"os"
	"sync"
)

var warned sync.Map

// Warn tells the user of a doubt on standard error, once. It is for code whose
// result has no notes to carry it, such as a file's text or a figure's bytes.
func Warn(file string, line int, format string, args ...any) {
	warning := At(file, line, format, args...)
	if _, again := warned.LoadOrStore(warning, true); !again {
		fmt.Fprintln(os.Stderr, warning)
	}
}
