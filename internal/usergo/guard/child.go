package guard

import (
	"log"
	"os"
	"runtime/debug"
	"strconv"
	"time"
)

// stderrVariable marks the child, and holds its descriptor for the user's standard error.
const stderrVariable = "LORARELAY_GUARDED_STDERR"

// A report to the parent is a line that starts with reportMark.
const (
	reportMark = "\x00"
	placeMark  = "@"
)

// Enough for some 30,000 interpreted calls of closures, and more of functions. Go's own limit takes seconds and 2 GB to reach.
const mostStackBytes = 256 << 20

// toParent is nil outside a child.
var toParent *os.File

// The streams are swapped before main, so that nothing holds on to the old one.
func init() {
	descriptor, err := strconv.ParseUint(os.Getenv(stderrVariable), 10, 64)
	if err != nil {
		return
	}
	os.Unsetenv(stderrVariable) // a lorarelay that a script starts is no child
	toParent, os.Stderr = os.Stderr, inherited(uintptr(descriptor))
	log.SetOutput(os.Stderr)
	debug.SetMaxStack(mostStackBytes)
	go endWithParent()
}

// InChild reports whether this process was started by Rerun.
func InChild() bool { return toParent != nil }

// Locate tells the parent, if there is one, the "file:line" to blame for a crash.
func Locate(place string) {
	if InChild() {
		report(placeMark + place)
	}
}

func endWithParent() {
	for range time.Tick(200 * time.Millisecond) {
		report("")
	}
}

// report ends the process if the parent has gone.
func report(text string) {
	if _, err := toParent.WriteString(reportMark + text + "\n"); err != nil {
		os.Exit(1)
	}
}
