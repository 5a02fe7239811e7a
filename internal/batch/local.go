package batch

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"lorarelay/internal/batch/cache"
	"lorarelay/sim"
)

// RunLocally finishes families fresh from Group on this machine, and calls
// report a few times a second.
func RunLocally(ctx context.Context, families []*Family, store *cache.Cache, workers int, report func(Progress)) error {
	q := &queue{families: families, idle: slices.Clone(families), unfinished: len(families), report: report, reported: time.Now()}
	q.changed = sync.NewCond(&q.Mutex)
	ctx, q.allDone = context.WithCancel(ctx)
	defer q.allDone()
	group, ctx := errgroup.WithContext(ctx)
	for range workers {
		group.Go(func() error {
			worker := new(sim.Worker)
			for f, task := q.next(ctx); f != nil; f, task = q.next(ctx) {
				tallies, err := simulate(ctx, worker, store, task)
				if q.finish(f, task, tallies); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); !errors.Is(err, context.Canceled) || q.unfinished > 0 {
		return err
	}
	return nil
}

func simulate(ctx context.Context, worker *sim.Worker, store *cache.Cache, task Task) ([]sim.Tally, error) {
	if tallies := store.Get(task.Key, task.Scenario.Relays.Count); tallies != nil {
		return tallies, nil
	}
	tallies, err := worker.Run(ctx, task.Scenario, task.Batch)
	if err != nil {
		return nil, err
	}
	return tallies, store.Put(task.Key, tallies)
}

// A queue gives workers the batches that are certainly needed first. When there
// are too few, it runs ahead in the families under way, so that one expensive
// point uses all cores.
type queue struct {
	sync.Mutex
	changed  *sync.Cond
	families []*Family
	idle     []*Family // unfinished, with no task under way
	busy     []*Family // one entry for each task under way

	unfinished int
	allDone    func() // abandons the tasks that ran ahead for nothing

	report   func(Progress)
	reported time.Time
}

// next returns a task, or a nil family when none will come.
func (q *queue) next(ctx context.Context) (*Family, Task) {
	q.Lock()
	defer q.Unlock()
	for ; ctx.Err() == nil && len(q.idle)+len(q.busy) > 0; q.changed.Wait() {
		var f *Family
		if len(q.idle) > 0 {
			f, q.idle = q.idle[0], q.idle[1:]
		} else if i := slices.IndexFunc(q.busy, (*Family).likelyNeedsMore); i >= 0 {
			f = q.busy[i]
		} else if i := slices.IndexFunc(q.busy, (*Family).mayNeedMore); i >= 0 {
			f = q.busy[i]
		} else {
			continue
		}
		q.busy = append(q.busy, f)
		return f, f.Issue()
	}
	return nil, Task{}
}

// finish records a task's result, which is nil if it failed.
func (q *queue) finish(f *Family, task Task, tallies []sim.Tally) {
	q.Lock()
	defer q.Unlock()
	defer q.changed.Broadcast()
	i := slices.Index(q.busy, f)
	q.busy = slices.Delete(q.busy, i, i+1)
	if tallies == nil || f.Done() {
		return
	}
	if f.Take(task, tallies); f.Done() {
		if q.unfinished--; q.unfinished == 0 {
			q.allDone()
		}
	} else if f.issued == f.taken {
		q.idle = append(q.idle, f)
	}
	if time.Since(q.reported) > 250*time.Millisecond {
		q.report(ProgressOf(q.families))
		q.reported = time.Now()
	}
}
