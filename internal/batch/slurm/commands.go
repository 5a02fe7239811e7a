package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

func findCommands() error {
	for _, name := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(name); err != nil {
			return fmt.Errorf("--executor slurm needs %s, which is not on the PATH; run this on a cluster's login node, or use --executor local", name)
		}
	}
	return nil
}

// call runs a Slurm command with no shell between, so arguments stay as they are.
func call(ctx context.Context, name string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, name, args...)
	// A user's default filters would hide our jobs from us.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SCANCEL_")
	})
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, strings.TrimSpace(complaint.String()))
	}
	return string(out), nil
}

var arraySizeLine = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)

func maxArraySize(ctx context.Context) int {
	const slurmsDefault = 1001
	config, _ := call(ctx, "scontrol", "show", "config") // sbatch will report what is wrong
	if match := arraySizeLine.FindStringSubmatch(config); match != nil {
		if size, err := strconv.Atoi(match[1]); err == nil && size > 0 {
			return size
		}
	}
	return slurmsDefault
}

func (j *job) submit(ctx context.Context, array []task) error {
	j.arrays++
	folder := filepath.Join(j.folder, strconv.Itoa(j.arrays))
	for i := range array {
		array[i].files = taskFiles{folder, i}
		if err := array[i].files.write(array[i].batches); err != nil {
			return err
		}
	}
	// Ours come last, so they win.
	log := logPattern(folder)
	args := append(slices.Clone(j.SbatchArgs), "--job-name="+j.name(), fmt.Sprintf("--array=0-%d", len(array)-1),
		"--chdir=/", "--output="+log, "--error="+log, "--open-mode=append", filepath.Join(j.folder, scriptName), folder)
	_, err := call(ctx, "sbatch", args...)
	return err
}

// logPattern sends Slurm's own messages, such as of a time-out, to each task's log.
// Slurm expands a % in it, and has no way to write a backslash.
func logPattern(folder string) string {
	if strings.Contains(folder, `\`) {
		return os.DevNull
	}
	return filepath.Join(strings.ReplaceAll(folder, "%", "%%"), "%a"+logSuffix)
}

// wait returns once none of the job's tasks is in the queue.
func (j *job) wait(ctx context.Context, report func(queue string)) error {
	const mostFailures, longestPause = 5, 10 * time.Second
	failures := 0
	for pause := 300 * time.Millisecond; ; pause = min(pause+pause/10, longestPause) {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
		listing, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--name="+j.name(), "--format=%T %r")
		switch {
		case err != nil && failures < mostFailures:
			failures++ // a busy controller drops a request now and then
		case err != nil || strings.TrimSpace(listing) == "":
			return err
		default:
			failures = 0
			report(summarise(listing))
		}
	}
}

func summarise(listing string) string {
	running, pending, reason := 0, 0, ""
	for line := range strings.Lines(listing) {
		if why, waits := strings.CutPrefix(strings.TrimSpace(line), "PENDING "); waits {
			pending, reason = pending+1, why
		} else {
			running++
		}
	}
	if running == 0 && reason != "None" {
		return fmt.Sprintf("%d pending (%s)", pending, reason)
	}
	return fmt.Sprintf("%d running and %d pending", running, pending)
}

func (j *job) cancel(ctx context.Context) error {
	if j.arrays == 0 {
		return nil
	}
	ctx, stop := context.WithTimeout(ctx, 20*time.Second)
	defer stop()
	_, err := call(ctx, "scancel", "--name="+j.name())
	return err
}
