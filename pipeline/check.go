package pipeline

import (
	"context"
	"slices"

	"lorarelay/figures/table"
	"lorarelay/internal/batch/cache"
	"lorarelay/pipeline/experiment"
)

// Check lists the points of an experiment and what follows from their settings.
// It allocates, but does not simulate.
func (r *Runner) Check(ctx context.Context, e *experiment.Experiment) (table.Table, error) {
	outcomes, err := r.allocateQuietly(ctx, e)
	if err != nil {
		return table.Table{}, err
	}
	columns := slices.DeleteFunc([]string{"sensors.count", "relays.count", "redundancy", "frame_ms", "duty_cycle", "frame_mj", "relay_capacity", "redundancy_max"},
		func(name string) bool { return slices.Contains(e.SweepKeys, name) })
	return tableOf(e, outcomes, columns...), nil
}

// DryRun says for each point how many runs the cache holds, and in column
// "state" whether it is "cached", would "resume" or would "run". It writes nothing.
func (r *Runner) DryRun(ctx context.Context, e *experiment.Experiment) (table.Table, error) {
	outcomes, err := r.allocateQuietly(ctx, e)
	if err != nil {
		return table.Table{}, err
	}
	store := cache.Open(r.CacheDir)
	defer store.Close()
	for _, family := range familiesOf(outcomes) {
		family.CatchUp(store)
	}
	state := func(o *outcome) string {
		switch {
		case !e.Stages.Simulate:
			return "not simulated"
		case o.simulated.Done:
			return "cached"
		case o.simulated.Estimate.Runs > 0:
			return "resume"
		}
		return "run"
	}
	return tableOf(e, outcomes, "redundancy").
		With(table.Numbers("cached_runs", collect(outcomes, numberColumns["runs"]))).
		With(table.Texts("state", collect(outcomes, state))), nil
}

func (r *Runner) allocateQuietly(ctx context.Context, e *experiment.Experiment) ([]outcome, error) {
	return r.allocate(ctx, e, new(Runner).newProgress(e.Name, len(e.Points)))
}
