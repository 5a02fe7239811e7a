// Package slurm simulates batches as Slurm job arrays.
//
// It works in rounds: guess which batches the unfinished points need, pack them
// into tasks, submit those, wait, and take the results in batch order. Each task
// appends to a file of its own in the cache's folder, since appends from several
// nodes to one file are not safe on NFS. Only sbatch, squeue, scancel and
// scontrol are used, so accounting is not needed.
package slurm

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"lorarelay/internal/batch"
	"lorarelay/internal/batch/cache"
	"lorarelay/internal/input/problem"
)

// Options are what the user says about their cluster.
type Options struct {
	SbatchArgs []string
	TaskTime   time.Duration
	Retries    int
}

// A job is the work of one call to Run. Its folder's name is also the name of
// all its arrays, by which they are listed and cancelled.
type job struct {
	Options
	folder string
	store  *cache.Cache
	report func(waiting string)
	timing
	arrays int
	// The cluster's limits, as far as they are known; mostQueued is 0 for none.
	arraySize, mostQueued int
	answered              []string // the clusters on which sbatch said that it queued arrays
}

// A task is one element of an array.
type task struct {
	batches  []batch.Task
	files    taskFiles
	failures int
	joined   bool // longer than was asked for, to keep within a limit
}

// Run finishes the families on the cluster.
func Run(ctx context.Context, families []*batch.Family, store *cache.Cache, cacheFolder string, options Options, report func(batch.Progress)) (err error) {
	if err := importLeftovers(store, cacheFolder); err != nil {
		return err
	}
	tasks := nextRound(families, store, options.TaskTime)
	if len(tasks) == 0 {
		return nil
	}
	j, err := start(ctx, cacheFolder, options)
	if err != nil {
		return err
	}
	j.store, j.report = store, func(waiting string) {
		progress := batch.ProgressOf(families)
		progress.Waiting = waiting
		report(progress)
	}
	for ; len(tasks) > 0 && err == nil; tasks = nextRound(families, store, options.TaskTime) {
		err = j.runWithRetries(ctx, tasks)
	}
	return j.end(ctx, cacheFolder, err)
}

func start(ctx context.Context, cacheFolder string, options Options) (*job, error) {
	if err := findCommands(); err != nil {
		return nil, err
	}
	var id [8]byte
	_, _ = rand.Read(id[:]) // it never fails
	folder, err := filepath.Abs(filepath.Join(cacheFolder, fmt.Sprintf("slurm-%x", id)))
	if err != nil {
		return nil, err
	}
	j := &job{Options: options, folder: folder, timing: usualTiming}
	j.arraySize = j.maxArraySize(ctx)
	return j, install(folder)
}

// end cancels what is left of the job, and keeps its folder only for a failure's logs.
func (j *job) end(ctx context.Context, cacheFolder string, err error) error {
	if err != nil {
		if cancelErr := j.cancel(context.WithoutCancel(ctx)); cancelErr != nil {
			return errors.Join(err, cancelErr)
		}
		if importErr := importLeftovers(j.store, cacheFolder); ctx.Err() == nil || importErr != nil {
			os.Remove(filepath.Join(j.folder, programName))
			return err
		}
	}
	os.RemoveAll(j.folder) // a file still open on a node may keep it; cache clear takes it later
	return cmp.Or(ctx.Err(), err)
}

func (j *job) name() string {
	return "lorarelay-" + strings.TrimPrefix(filepath.Base(j.folder), "slurm-")
}

// importLeftovers saves the work of tasks whose submitter was killed or interrupted.
func importLeftovers(store *cache.Cache, cacheFolder string) error {
	names, _ := fs.Glob(os.DirFS(cacheFolder), "slurm-*/*/*"+resultsSuffix)
	for _, name := range names {
		if err := store.Import(filepath.Join(cacheFolder, name)); err != nil {
			return err
		}
	}
	return nil
}

// nextRound packs the batches that are probably still needed into tasks of about taskTime.
func nextRound(families []*batch.Family, store *cache.Cache, taskTime time.Duration) []task {
	unfinished := 0
	for _, f := range families {
		if f.CatchUp(store); !f.Done() {
			unfinished++
		}
	}
	var tasks []task
	room := 0.0
	for _, f := range families {
		// A round waits in the queue, so spare work is cheaper than another round.
		for _, batch := range missing(store, f.Upcoming(min(1, taskTime.Seconds()/float64(max(unfinished, 1))))) {
			if room <= 0 {
				tasks, room = append(tasks, task{}), taskTime.Seconds()
			}
			last := &tasks[len(tasks)-1]
			last.batches, room = append(last.batches, batch), room-batch.Seconds()
		}
	}
	return tasks
}

func missing(store *cache.Cache, wanted []batch.Task) []batch.Task {
	return slices.DeleteFunc(wanted, func(t batch.Task) bool { return store.Get(t.Key, t.Scenario.Relays.Count) != nil })
}

// runWithRetries submits tasks, and then what is left of those that ended early.
func (j *job) runWithRetries(ctx context.Context, tasks []task) error {
	for len(tasks) > 0 {
		submitted, waiting, err := j.submitAll(ctx, tasks)
		if err != nil {
			return err
		}
		what := "Slurm"
		if retry := slices.MaxFunc(submitted, func(a, b task) int { return a.failures - b.failures }).failures; retry > 0 {
			what = fmt.Sprintf("Slurm, retry %d of %d", retry, j.Retries)
		}
		j.report(fmt.Sprintf("%s: %s submitted", what, problem.Counted(len(submitted), "task")))
		if err := j.wait(ctx, func(queue string) { j.report(fmt.Sprintf("%s: %s of %d tasks", what, queue, len(submitted))) }); err != nil {
			return err
		}
		if tasks, err = j.collect(submitted); err != nil {
			return err
		}
		if failed := slices.DeleteFunc(slices.Clone(tasks), func(t task) bool { return t.failures <= j.Retries }); len(failed) > 0 {
			return j.failure(failed, j.Retries+1)
		}
		tasks = append(tasks, waiting...)
	}
	return nil
}

// collect takes the tasks' results, and returns what is left of them.
func (j *job) collect(tasks []task) (left []task, err error) {
	for _, t := range tasks {
		if err := j.store.Import(t.files.results()); err != nil {
			return nil, err
		}
		before := len(t.batches)
		if t.batches = missing(j.store, t.batches); len(t.batches) == 0 {
			continue
		}
		// A joined task may well outlast the time limit, which is no failure while it gets on.
		if !t.joined || len(t.batches) == before {
			t.failures++
		}
		left = append(left, t)
	}
	return left, nil
}

func (j *job) failure(tasks []task, attempts int) error {
	const shownBytes = 2000
	summary := fmt.Sprintf("%d Slurm task(s) did not finish in %d attempt(s)", len(tasks), attempts)
	for _, t := range tasks {
		if log, err := os.ReadFile(t.files.log()); err == nil {
			return fmt.Errorf("%s; the log %s ends:\n%s\nFinished batches are cached, so a rerun resumes. After a time-out, raise --slurm-time or lower --slurm-task-time",
				summary, t.files.log(), strings.TrimSpace(string(log[max(0, len(log)-shownBytes):])))
		}
	}
	return fmt.Errorf("%s, and wrote no log. Either they were cancelled before they began, or the nodes cannot see the cache %s; put it on a shared file system with --cache",
		summary, filepath.Dir(j.folder))
}
