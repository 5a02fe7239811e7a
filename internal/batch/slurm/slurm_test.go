//go:build unix

package slurm

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"lorarelay/internal/batch"
)

// withCommands returns a job whose Slurm is these lines of shell, and what they have been asked.
func withCommands(t *testing.T, scripts map[string]string, sbatchArgs ...string) (*job, func() string) {
	folder := t.TempDir()
	for name, body := range scripts {
		script := "#!/bin/sh\ncd \"$(dirname \"$0\")\"\necho " + name + " \"$@\" >> calls\n" + body + "\n"
		if err := os.WriteFile(filepath.Join(folder, name), []byte(script), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	j := &job{Options: Options{SbatchArgs: sbatchArgs}, folder: folder, report: func(string) {}, arraySize: 1001, timing: timing{time.Millisecond, time.Millisecond, time.Hour}}
	return j, func() string {
		calls, _ := os.ReadFile(filepath.Join(folder, "calls"))
		return string(calls)
	}
}

func someTasks(n int) []task { return slices.Repeat([]task{{batches: make([]batch.Task, 1)}}, n) }

func TestTheClusterThatWasAskedFor(t *testing.T) {
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "env")
	for args, want := range map[string]string{"": "env", "-Ma,b": "a b", "-M a": "a", "--clusters a --cluster=b": "b", "--cluster-constraint=x": "env"} {
		if got := strings.Join(askedClusters(strings.Fields(args)), " "); got != want {
			t.Errorf("%q: got %q, want %q", args, got, want)
		}
	}
}

func TestJobsAreFollowedToTheirCluster(t *testing.T) {
	j, calls := withCommands(t, map[string]string{"sbatch": "echo Welcome; echo '7;far'", "squeue": "echo CLUSTER: far", "scancel": ""}, "--clusters=all")
	if _, _, err := j.submitAll(t.Context(), someTasks(1)); err != nil || j.wait(t.Context(), nil) != nil || j.cancel(t.Context()) != nil {
		t.Fatal(err)
	}
	if !strings.Contains(calls(), "squeue --clusters=far ") || !strings.Contains(calls(), "scancel --clusters=far ") || !strings.Contains(calls(), "--user=") {
		t.Errorf("the calls were\n%s", calls())
	}
}

func TestASilentControllerIsWaitedForButNotForEver(t *testing.T) {
	const silence = "[ $(wc -l < calls) -gt 12 ] || { echo Unable to contact slurm controller >&2; exit 1; }"
	j, _ := withCommands(t, map[string]string{"squeue": silence})
	if err := j.wait(t.Context(), nil); err != nil {
		t.Error(err)
	}
	j, _ = withCommands(t, map[string]string{"sbatch": silence})
	if _, _, err := j.submitAll(t.Context(), someTasks(1)); err != nil {
		t.Error(err)
	}
	j, _ = withCommands(t, map[string]string{"squeue": "exit 1"})
	if j.patience = 10 * time.Millisecond; j.wait(t.Context(), nil) == nil {
		t.Error("an endless silence passed for an empty queue")
	}
}

func TestALimitGivesFewerAndLongerTasks(t *testing.T) {
	j, _ := withCommands(t, map[string]string{"sbatch": `case "$*" in *"--array=0-"[0-2]" "*) ;; *) echo AssocMaxSubmitJobLimit >&2; exit 1;; esac`})
	submitted, waiting, err := j.submitAll(t.Context(), someTasks(13))
	if err != nil || waiting != nil || len(submitted) != 3 || len(submitted[0].batches)+len(submitted[1].batches)+len(submitted[2].batches) != 13 {
		t.Errorf("got %d tasks and %d waiting, error %v", len(submitted), len(waiting), err)
	}
	j, _ = withCommands(t, map[string]string{"sbatch": "echo AssocMaxSubmitJobLimit >&2; exit 1"})
	if _, _, err := j.submitAll(t.Context(), someTasks(13)); err == nil || !strings.Contains(err.Error(), "Even one task") {
		t.Errorf("got %v", err)
	}
}
