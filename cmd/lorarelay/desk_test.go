package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"lorarelay/internal/output"
)

// A desk is a user's working folder, with a cache of its own.
type desk struct {
	*testing.T
	folder string
	env    []string
}

func newDesk(t *testing.T, files map[string]string) desk {
	home := t.TempDir()
	d := desk{t, t.TempDir(), append(os.Environ(), "HOME="+home, "XDG_CACHE_HOME="+home)}
	for name, text := range files {
		d.write(name, text)
	}
	return d
}

func (d desk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d desk) write(name, text string) {
	d.Helper()
	d.must(output.Write(filepath.Join(d.folder, name), []byte(text)))
}

// read is "" for a file that does not exist.
func (d desk) read(name string) string {
	content, _ := os.ReadFile(filepath.Join(d.folder, name))
	return string(content)
}

func (d desk) expectSame(name, other string) {
	d.Helper()
	if got, want := d.read(name), d.read(other); got != want || got == "" {
		d.Errorf("%s is\n%s\n%s is\n%s", name, got, other, want)
	}
}

// waitFor polls. Its deadline only ends a hang, and measures nothing.
func (d desk) waitFor(what string, happened func() bool) {
	d.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatalf("gave up waiting for %s", what)
		}
	}
}

// A process gathers both of its output streams.
type process struct {
	desk
	cmd    *exec.Cmd
	lock   sync.Mutex
	output bytes.Buffer
}

func (d desk) start(program string, args ...string) *process {
	d.Helper()
	p := &process{desk: d, cmd: exec.CommandContext(d.Context(), program, args...)}
	p.cmd.Dir, p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = d.folder, d.env, p, p
	d.must(p.cmd.Start())
	return p
}

// run expects success, and returns the output.
func (d desk) run(program string, args ...string) string {
	d.Helper()
	return d.start(program, args...).expect(done)
}

func (p *process) Write(text []byte) (int, error) {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.output.Write(text)
}

func (p *process) printed() string {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.output.String()
}

func (p *process) waitForOutput(text string) {
	p.Helper()
	p.waitFor(text, func() bool { return strings.Contains(p.printed(), text) })
}

// expect waits for the end, checks the exit status and texts in the output, and returns the output.
func (p *process) expect(status int, texts ...string) string {
	p.Helper()
	_ = p.cmd.Wait() // the status says more
	if got := p.cmd.ProcessState.ExitCode(); got != status {
		p.Fatalf("%q ended with status %d, want %d:\n%s", p.cmd.Args, got, status, p.printed())
	}
	for _, text := range texts {
		if !strings.Contains(p.printed(), text) {
			p.Errorf("%q did not print %q:\n%s", p.cmd.Args, text, p.printed())
		}
	}
	return p.printed()
}
