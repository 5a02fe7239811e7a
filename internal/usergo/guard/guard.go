// Package guard runs a command again in a child process, so that what no Go
// process survives ends in a short message and not in a dump of stacks.
//
// The Go runtime writes its dumps to descriptor 2. In the child that is a pipe to
// the parent, and os.Stderr is a further descriptor that leads to the user.
package guard

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"lorarelay/internal/batch/interrupt"
)

// Rerun runs this process's command line in a child, and returns its exit
// status. The error describes a crash; any other failure the child has reported.
// The child is interrupted when ctx ends, and killed at a second Ctrl-C.
func Rerun(ctx context.Context) (status int, err error) {
	program, err := os.Executable()
	if err != nil {
		return 0, fmt.Errorf("cannot find this program's file to run scripts with: %w", err)
	}
	child := &exec.Cmd{Path: program, Args: os.Args, Stdin: os.Stdin, Stdout: os.Stdout}
	descriptor, err := passOn(child, os.Stderr)
	if err != nil {
		return 0, err
	}
	child.Env = append(os.Environ(), fmt.Sprintf("%s=%d", stderrVariable, descriptor), "GOTRACEBACK=single")
	reports, err := child.StderrPipe()
	if err != nil {
		return 0, err
	}
	signals := make(chan os.Signal, 2)
	// A closing terminal may send SIGHUP twice, which is no second Ctrl-C.
	signal.Notify(signals, slices.DeleteFunc(slices.Clone(interrupt.Signals), func(s os.Signal) bool { return s == syscall.SIGHUP })...)
	defer signal.Stop(signals)
	if err := child.Start(); err != nil {
		return 0, fmt.Errorf("cannot start a process to run scripts in: %w", err)
	}
	ended := make(chan struct{})
	defer close(ended)
	defer context.AfterFunc(ctx, func() {
		// The child may ignore SIGINT, as this process does. Windows cannot send
		// a signal, but its console tells both processes.
		_ = child.Process.Signal(syscall.SIGTERM)
	})()
	go killAtSecond(signals, ended, child.Process)
	place, dump := read(reports)
	_ = child.Wait() // the state says more than the error

	status = child.ProcessState.ExitCode()
	switch {
	case status < 0 && ctx.Err() != nil:
		return 0, located(place, "interrupted")
	case status < 0:
		return 0, located(place, fmt.Sprintf("the system ended the process (%v), most likely for want of memory; keep less at once", child.ProcessState))
	case status == crashStatus && crashCause(dump) != "":
		return 0, located(place, crashCause(dump))
	}
	fmt.Fprint(os.Stderr, dump)
	return status, nil
}

func killAtSecond(signals <-chan os.Signal, ended <-chan struct{}, child *os.Process) {
	for range 2 {
		select {
		case <-signals:
		case <-ended:
			return
		}
	}
	_ = child.Kill() // it may have ended already
}

// read returns the last place that the child reported, and the start of what else it wrote.
func read(reports io.Reader) (place, dump string) {
	const longestDump = 64 << 10
	lines := bufio.NewReader(reports)
	for {
		line, err := lines.ReadString('\n')
		// A report may land in the middle of a line of the dump.
		text, report, _ := strings.Cut(line, reportMark)
		if report, ok := strings.CutPrefix(report, placeMark); ok {
			place = strings.TrimSuffix(report, "\n")
		}
		if len(dump) < longestDump {
			dump += text
		}
		if err != nil {
			return place, dump
		}
	}
}

func located(place, message string) error {
	if place == "" {
		return errors.New(message)
	}
	return fmt.Errorf("%s: %s", place, message)
}

// crashStatus is what the Go runtime exits with.
const crashStatus = 2

// crashCause puts a dump of the Go runtime in a few words. It is "" for other text.
func crashCause(dump string) string {
	for line := range strings.Lines(dump) {
		line = strings.TrimSpace(line)
		if cause, ok := strings.CutPrefix(line, "panic: "); ok {
			cause, _, _ = strings.Cut(cause, " [recovered")
			return "panic in a goroutine: " + cause
		}
		cause, fatal := strings.CutPrefix(line, "fatal error: ")
		switch {
		case strings.HasPrefix(line, "SIG"):
			return "stopped by " + line
		case !fatal:
		case cause == "stack overflow":
			return "stack overflow; check that the recursion ends"
		case strings.Contains(cause, "out of memory"), strings.Contains(cause, "cannot allocate memory"):
			return "out of memory; keep less at once"
		case strings.HasPrefix(cause, "concurrent map"):
			return cause + "; guard the map with a sync.Mutex"
		default:
			return cause
		}
	}
	return ""
}
