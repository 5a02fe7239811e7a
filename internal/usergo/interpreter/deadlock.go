package interpreter

import (
	"go/types"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// canBeWoken reports whether something other than the program's own goroutines
// may end a wait: a timer, a signal, the network or another process.
func (c *checked) canBeWoken() bool {
	for _, object := range c.Info.Uses {
		function, ok := object.(*types.Func)
		if !ok || function.Pkg() == nil {
			continue
		}
		switch path := function.Pkg().Path(); {
		case path == "time" && slices.Contains([]string{"After", "AfterFunc", "NewTimer", "NewTicker", "Tick"}, function.Name()),
			path == "context", path == "os/signal", path == "os/exec", strings.HasPrefix(path, "net"):
			return true
		}
	}
	return false
}

var (
	waitingState = regexp.MustCompile(`^goroutine \d+ \[(chan |select|sync\.|semacquire|coroutine)`)
	// A wait inside compiled code, such as a simulation, ends of itself.
	waitingInProgram = regexp.MustCompile(`^.*\n((sync|reflect|runtime|iter|internal/sync)\..*\n.*\n)*lorarelay/internal/usergo/(host|generic/native)\.`)
)

// allWaiting reports whether every interpreted goroutine waits for another. Go's
// own detector is blind in a process that listens for signals.
func allWaiting() bool {
	stacks := make([]byte, 1<<20)
	size := runtime.Stack(stacks, true)
	found := false
	for stack := range strings.SplitSeq(string(stacks[:size]), "\n\n") {
		if strings.Contains(stack, "yaegi/interp.") || strings.Contains(stack, "usergo/host.") {
			if found = true; !waitingState.MatchString(stack) || !waitingInProgram.MatchString(stack) {
				return false
			}
		}
	}
	return found && size < len(stacks)
}
