// Package interrupt says which signals stop a command.
package interrupt

import (
	"os"
	"os/signal"
	"slices"
	"syscall"
)

// Signals leaves out those that were ignored when the program started, as nohup
// has SIGHUP ignored. Catching one would undo that, here and in child processes.
// SIGTERM is always among them, since an empty list would stand for all signals.
var Signals = append(slices.DeleteFunc([]os.Signal{os.Interrupt, syscall.SIGHUP}, signal.Ignored), syscall.SIGTERM)
