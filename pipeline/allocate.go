package pipeline

import (
	"context"
	"errors"
	"math"
	"slices"

	"lorarelay/internal/input/problem"
	"lorarelay/model"
	"lorarelay/pipeline/experiment"
)

// allocate gives every point its final redundancy.
func (r *Runner) allocate(ctx context.Context, e *experiment.Experiment, progress *progress) ([]outcome, error) {
	outcomes := make([]outcome, len(e.Points))
	for i, point := range e.Points {
		if err := errors.Join(point.Scenario.Validate(), point.Stop.Validate()); err != nil {
			return nil, problem.New("%v", err)
		}
		outcomes[i] = outcome{Point: point, profiles: point.Scenario.Profiles(), refined: math.NaN(), notes: point.Notes()}
		outcomes[i].noteUnequalCells()
		outcomes[i].noteOutOfReach(len(e.Points) == 1)
	}
	if !slices.ContainsFunc(e.Points, func(p experiment.Point) bool { return p.Allocation.Target > 0 }) {
		return outcomes, nil
	}
	progress.begin("allocation")
	return outcomes, r.each(ctx, outcomes, progress, allocateOne)
}

func allocateOne(o *outcome) error {
	if o.Allocation.Target == 0 {
		return nil
	}
	mlp := model.PaperMLP(o.Distances)
	if o.Allocation.Model == "refined" {
		mlp = model.Refined
	}
	allocation, err := model.Allocate(o.Scenario, o.Allocation.Target, mlp)
	if err != nil {
		return problem.New("sensors.redundancy: %v, so it cannot allocate; give a number", err)
	}
	if !allocation.Met {
		o.notes = append(o.notes, "By the model that allocates, no redundancy meets the target, so the one with the least loss is used")
	}
	o.allocation, o.Scenario = &allocation, o.Scenario.WithRedundancy(allocation.Used)
	o.profiles = o.Scenario.Profiles()
	return nil
}
