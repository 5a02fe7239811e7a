package plan

import (
	"context"
	"fmt"
	"sort"

	"lorarelay/internal/input/problem"
	"lorarelay/model"
	"lorarelay/model/scenario"
	"lorarelay/pipeline"
	"lorarelay/pipeline/experiment"
)

// MaxSensors finds how many sensors the experiment's own design carries at the
// target. The plan's one design has that count: it is confirmed by simulation,
// and one sensor more is not.
func MaxSensors(ctx context.Context, runner *pipeline.Runner, e *experiment.Experiment, target float64) (*Plan, error) {
	p, err := newPlanner(runner, e, target)
	if err != nil {
		return nil, err
	}
	if e.Points[0].Scenario.Mixed() {
		return nil, problem.New("--max-sensors is for equal sensors, but %s has a list, groups or a margin; give sensors.count, sensors.placement and one spreading factor instead", e.Name)
	}
	if e.Points[0].Allocation.Target > 0 {
		return nil, problem.New("an allocated redundancy changes with the number of sensors; fix it with --redundancy")
	}
	with := func(count int) scenario.Scenario {
		s := e.Points[0].Scenario
		s.Sensors.Count = count
		return s
	}
	most := sort.Search(scenario.MaxSensors, func(n int) bool { return with(n+1).Validate() != nil })

	// Where the model does not apply it passes nothing, and simulation starts from one sensor.
	guess := lastPassing(1, most, func(count int) bool {
		mlp, _ := model.Refined(with(count))
		return mlp <= target && ctx.Err() == nil
	})
	tried := map[int]*Design{}
	count := lastPassing(max(guess, 1), most, func(count int) bool {
		tried[count] = newDesign(with(count))
		if err == nil {
			err = p.simulate(ctx, tried[count])
		}
		return tried[count].MLR.High <= target
	})
	if err != nil {
		return nil, err
	}

	result, design := &Plan{Target: target, experiment: e}, tried[max(count, 1)]
	design.MLP, _ = model.Refined(design.Scenario) // NaN where it does not apply
	switch count {
	case 0:
		result.Closest, result.Limits = design, p.causes(design)
		return result, nil
	case most:
		result.Limits = []string{fmt.Sprintf("The loss would allow more, but the network does not: %v.", with(most+1).Validate())}
	}
	result.Designs = []Design{*design}
	p.annotate(ctx, result, nil)
	for _, d := range tried {
		result.sensorCounts = append(result.sensorCounts, *d)
	}
	return result, nil
}

// lastPassing finds a count in [1, most] that passes while the next does not, or
// 0 if 1 fails. It gallops out from a guess, then bisects.
func lastPassing(guess, most int, passes func(int) bool) int {
	good, bad := 0, most+1
	for next, step := guess, 1; good+1 < bad; step *= 2 {
		if passes(next) {
			good, next = next, next+step
		} else {
			bad, next = next, next-step
		}
		if next <= good || next >= bad {
			next, step = (good+bad)/2, most
		}
	}
	return good
}
