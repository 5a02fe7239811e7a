//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"lorarelay/pipeline"
)

const aSecondsWork = "sensors: {jitter: 1s}\nstop: {runs: 3000}\nstages: [simulate]\nfigures: []"

func TestAStoppedRunResumesToTheSameBytes(t *testing.T) {
	d := newDesk(t, map[string]string{"e.yaml": aSecondsWork})
	d.run("lorarelay", "run", "e.yaml", "--no-cache", "--out", "whole")
	for signal, status := range map[os.Signal]int{os.Interrupt: failed, os.Kill: -1} {
		cache, out := t.TempDir(), signal.String()
		// The stopped run is far longer, so that it cannot end first.
		p := d.start("lorarelay", "run", "e.yaml", "--cache", cache, "--out", out, "--set", "stop.runs=1e9")
		d.waitFor("a cached batch", func() bool { size, _ := pipeline.CacheSize(cache); return size > 1000 })
		d.must(p.cmd.Process.Signal(signal))
		p.expect(status)
		if _, err := os.Stat(filepath.Join(d.folder, out)); err == nil {
			t.Errorf("%v left output", signal)
		}
		if dry := d.run("lorarelay", "run", "e.yaml", "--cache", cache, "--dry-run"); !strings.Contains(dry, " 0 would run") {
			t.Errorf("%v lost the finished batches:\n%s", signal, dry)
		}
		d.run("lorarelay", "run", "e.yaml", "--cache", cache, "--out", out)
		d.expectSame(out+"/e/results.csv", "whole/e/results.csv")
	}
}

func TestAStoppedPlanResumesToTheSameBytes(t *testing.T) {
	d := newDesk(t, nil)
	d.run("lorarelay", "init", "--site", "hall")
	args, cache := []string{"plan", "hall/site.yaml", "--target", "0.2%"}, t.TempDir()
	p := d.start("lorarelay", append(args, "--cache", cache, "--workers", "1")...)
	d.waitFor("a cached batch", func() bool { size, _ := pipeline.CacheSize(cache); return size > 1000 })
	d.must(p.cmd.Process.Signal(os.Interrupt))
	p.expect(failed, "resumes")
	d.run("lorarelay", append(args, "--cache", cache)...)
	d.run("lorarelay", append(args, "--no-cache", "--out", "whole")...)
	for _, name := range []string{"configuration.csv", "designs.csv", "report.html"} {
		d.expectSame("out/site-plan/"+name, "whole/site-plan/"+name)
	}
}

func TestTwoRunsShareACache(t *testing.T) {
	d := newDesk(t, map[string]string{"e.yaml": aSecondsWork})
	other := d.start("lorarelay", "run", "e.yaml", "--out", "a")
	d.run("lorarelay", "run", "e.yaml", "--out", "b")
	other.expect(done)
	d.start("lorarelay", "run", "e.yaml", "--dry-run").expect(done, "1 of 1 points cached")
	d.run("lorarelay", "run", "e.yaml", "--out", "c")
	d.expectSame("a/e/results.csv", "b/e/results.csv")
	d.expectSame("a/e/results.csv", "c/e/results.csv")
}

// A limit on the size of files fails a write halfway, as a full disk does.
func TestAFailedWriteLeavesEarlierResultsWhole(t *testing.T) {
	d := newDesk(t, map[string]string{"e.yaml": "stop: {runs: 50}"})
	d.run("lorarelay", "run", "e.yaml")
	d.run("lorarelay", "run", "e.yaml", "--out", "earlier")
	d.start("sh", "-c", "ulimit -f 8; exec lorarelay run e.yaml --set seed=2").expect(failed, "cannot write")
	for _, name := range []string{"results.csv", "mlr.png", "report.md"} {
		d.expectSame("out/e/"+name, "earlier/e/"+name)
	}
	if left, _ := filepath.Glob(filepath.Join(d.folder, "out", "e", ".lorarelay-partial-*")); left != nil {
		t.Errorf("half-written files are left: %q", left)
	}
}

func TestCtrlCStopsAnEndlessLoop(t *testing.T) {
	d := newDesk(t, map[string]string{"loop.go": "package main\n\nimport \"fmt\"\n\nfunc main() {\n\tfmt.Println(\"looping\")\n\tfor {\n\t}\n}\n"})
	p := d.start("lorarelay", "script", "loop.go")
	p.waitForOutput("looping")
	d.must(p.cmd.Process.Signal(os.Interrupt))
	p.expect(failed, "loop.go:", "interrupted")
}

func TestWatchRendersOnSaveAndOutlivesAFault(t *testing.T) {
	d := newDesk(t, map[string]string{"n.md": "{{ 1 + 1 }}"})
	p := d.start("lorarelay", "render", "n.md", "--watch")
	d.waitFor("the first rendering", func() bool { return d.read("out/n/n.md") == "2\n" })
	d.write("n.md", "\n{{ missing }}")
	p.waitForOutput("n.md:2: undefined: missing")
	d.write("n.md", "{{ 20 + 3 }}")
	d.waitFor("the rendering after the fault", func() bool { return d.read("out/n/n.md") == "23\n" })
	p.waitFor("the watch to go on", func() bool { return strings.Count(p.printed(), "Watching") == 3 })
	d.must(p.cmd.Process.Signal(os.Interrupt))
	p.expect(done)
}

// A script runs in a child process, and a closing terminal signals both.
func TestAnIgnoredSignalStaysIgnored(t *testing.T) {
	const script = `package main

import (
	"fmt"
	"os"
	"time"
)

func main() {
	fmt.Println("process", os.Getpid(), "waits")
	for _, err := os.Stat("go-on"); err != nil; _, err = os.Stat("go-on") {
		time.Sleep(10 * time.Millisecond)
	}
	time.Sleep(200 * time.Millisecond)
	fmt.Println("finished")
}
`
	for command, sent := range map[string]syscall.Signal{"exec nohup": syscall.SIGHUP, "trap '' INT; exec": syscall.SIGINT} {
		d := newDesk(t, map[string]string{"wait.go": script})
		p := d.start("sh", "-c", command+" lorarelay script wait.go")
		p.waitForOutput("waits")
		child, err := strconv.Atoi(strings.Fields(p.printed())[1])
		d.must(err)
		d.must(syscall.Kill(child, sent))
		d.must(p.cmd.Process.Signal(sent))
		d.write("go-on", "")
		p.expect(done, "finished")
	}
}
