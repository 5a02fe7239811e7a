package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"
)

// timing is how often the controller is asked, and how long it may be silent.
type timing struct{ firstPause, longestPause, patience time.Duration }

// Every question takes the controller's time from all its users. A backup
// controller takes over after SlurmctldTimeout: 120 s by default, and often 300 s.
var usualTiming = timing{5 * time.Second, 30 * time.Second, 15 * time.Minute}

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(pause):
		return nil
	}
}

// patiently tries again while a failure may pass.
func (j *job) patiently(ctx context.Context, mayPass func(message string) bool, try func() error) error {
	for began, pause := time.Now(), j.firstPause; ; pause = j.longer(pause) {
		err := try()
		if err == nil || ctx.Err() != nil || !mayPass(err.Error()) || time.Since(began) > j.patience {
			return err
		}
		first, _, _ := strings.Cut(err.Error(), "\n")
		j.report("Slurm does not answer, trying again: " + first)
		if err := sleep(ctx, pause); err != nil {
			return err
		}
	}
}

func (t timing) longer(pause time.Duration) time.Duration { return min(pause+pause/10, t.longestPause) }

// wait returns once none of the job's tasks is in the queue.
func (j *job) wait(ctx context.Context, report func(queue string)) error {
	for pause := j.firstPause; ; pause = j.longer(pause) {
		if err := sleep(ctx, pause); err != nil {
			return err
		}
		var states []string
		err := j.patiently(ctx, func(string) bool { return true }, func() (err error) {
			states, err = j.queued(ctx)
			return err
		})
		if err != nil || states == nil {
			return err
		}
		report(summarise(states))
	}
}

// queued returns each task's state and reason. Given a user, squeue asks for that user's jobs alone.
func (j *job) queued(ctx context.Context) (states []string, err error) {
	for _, cluster := range j.clusterOptions() {
		listing, err := call(ctx, "squeue", append(cluster, "--noheader", "--all", "--array", "--user="+strconv.Itoa(os.Getuid()), "--name="+j.name(), "--format=%T %r")...)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(listing) {
			if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "CLUSTER:") {
				states = append(states, line)
			}
		}
	}
	return states, nil
}

func summarise(states []string) string {
	running, pending, reason := 0, 0, ""
	for _, state := range states {
		if why, waits := strings.CutPrefix(state, "PENDING "); waits {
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

func (j *job) cancel(ctx context.Context) (err error) {
	if j.arrays == 0 {
		return nil
	}
	ctx, stop := context.WithTimeout(ctx, 20*time.Second)
	defer stop()
	for _, cluster := range j.clusterOptions() {
		args := append(cluster, "--name="+j.name())
		if _, failure := call(ctx, "scancel", args...); failure != nil {
			err = errors.Join(err, fmt.Errorf("its jobs could not be cancelled (%w); try scancel %s", failure, strings.Join(args, " ")))
		}
	}
	return err
}
