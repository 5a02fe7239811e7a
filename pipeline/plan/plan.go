// Package plan finds the cheapest designs that meet a target for the mean loss.
// It does not act on an experiment's plan section.
//
// A design is a relay count, a redundancy and a jitter. The refined model rules
// out the hopeless ones, and simulation decides on the rest: a design counts
// only when the upper limit of its loss rate is at or under the target.
package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lorarelay/internal/site"
	"lorarelay/model"
	"lorarelay/model/scenario"
	"lorarelay/pipeline"
	"lorarelay/pipeline/experiment"
	"lorarelay/sim"
)

// The model is held to within 10 % of simulation. This leaves it well over that.
const modelSlack = 1.25

// A Design is a network, and what is known of its losses. What is not is NaN.
type Design struct {
	Scenario scenario.Scenario
	Runs     int
	MLR      sim.Interval
	EnergyMJ float64 // per delivered measurement
	MLP      float64 // by the refined model

	frameMJ float64   // the mean energy of a frame
	sensors []float64 // each one's loss rate, where they stand at fixed places
	worst   float64   // that of each run's worst
}

// A Plan is the answer to a search.
type Plan struct {
	Target float64
	// Designs meet the target, and no other design that does beats them on
	// relays, energy and jitter together. Fewest relays come first, then least energy.
	Designs []Design
	// Closest is the design with the least loss if none meets the target, and
	// Limits then say what keeps it from doing better.
	Closest *Design
	Limits  []string
	// Notes say what the search leaves aside.
	Notes []string

	experiment   *experiment.Experiment
	sensorCounts []Design // those that MaxSensors tried
}

type planner struct {
	runner     *pipeline.Runner
	experiment *experiment.Experiment
	target     float64
}

func newPlanner(runner *pipeline.Runner, e *experiment.Experiment, target float64) (*planner, error) {
	return &planner{runner, e, target}, site.Plannable(e, target)
}

// Search looks for designs within a space, on the network of an experiment of one point.
func Search(ctx context.Context, runner *pipeline.Runner, e *experiment.Experiment, target float64, space Space) (*Plan, error) {
	p, err := newPlanner(runner, e, target)
	if err != nil {
		return nil, err
	}
	designs, err := space.designs(e.Points[0].Scenario)
	if err == nil {
		err = p.model(ctx, designs)
	}
	if err != nil {
		return nil, err
	}

	// Only the unbeaten are simulated. Each that fails lets others come forward.
	hopeful := slices.DeleteFunc(slices.Clone(designs), func(d *Design) bool { return d.MLP > modelSlack*target || !p.confirmable(d.Scenario) })
	for {
		untried := slices.DeleteFunc(unbeaten(hopeful, frameEnergy), func(d *Design) bool { return d.Runs > 0 })
		if len(untried) == 0 {
			break
		}
		if err := p.simulate(ctx, untried...); err != nil {
			return nil, err
		}
		hopeful = slices.DeleteFunc(hopeful, func(d *Design) bool { return d.MLR.High > target })
	}

	result := &Plan{Target: target, experiment: e}
	for _, d := range unbeaten(unbeaten(hopeful, frameEnergy), deliveredEnergy) {
		result.Designs = append(result.Designs, *d)
	}
	slices.SortStableFunc(result.Designs, func(a, b Design) int {
		return cmp.Or(cmp.Compare(a.Scenario.Relays.Count, b.Scenario.Relays.Count), cmp.Compare(a.EnergyMJ, b.EnergyMJ))
	})
	if len(result.Designs) == 0 {
		err = p.explain(ctx, result, designs)
	}
	if err == nil {
		p.annotate(ctx, result, &space)
	}
	return result, err
}

// Designs are compared by the energy of a frame. By the energy per delivered
// measurement, each further relay would win by a hair, and none be beaten.
func frameEnergy(d *Design) float64     { return cmp.Or(d.frameMJ, d.Scenario.FrameEnergyMJ()) }
func deliveredEnergy(d *Design) float64 { return d.EnergyMJ }

// unbeaten keeps the designs that no other matches in every cost and betters in one.
func unbeaten(designs []*Design, energy func(*Design) float64) []*Design {
	costs := make([][3]float64, len(designs))
	for i, d := range designs {
		costs[i] = [3]float64{float64(d.Scenario.Relays.Count), energy(d), float64(d.Scenario.Sensors.Jitter)}
	}
	var kept []*Design
	for i, own := range costs {
		if !slices.ContainsFunc(costs, func(c [3]float64) bool { return c != own && c[0] <= own[0] && c[1] <= own[1] && c[2] <= own[2] }) {
			kept = append(kept, designs[i])
		}
	}
	return kept
}

// confirmable reports whether the allowed runs, even with no loss at all, would
// bring the upper limit down to the target.
func (p *planner) confirmable(s scenario.Scenario) bool {
	lossless := sim.Tally{Counts: sim.Counts{Runs: uint64(p.experiment.Points[0].Stop.Limit())}}
	return lossless.Estimate(s).MLR.High <= p.target
}

func (p *planner) evaluate(ctx context.Context, stages experiment.Stages, designs []*Design) (*pipeline.Results, error) {
	e := &experiment.Experiment{Name: p.experiment.Name, Stages: stages}
	for _, d := range designs {
		point := p.experiment.Points[0]
		point.Scenario, point.Allocation, point.Stop.Target = d.Scenario, experiment.Allocation{}, p.target
		if !p.confirmable(d.Scenario) {
			const glimpse = 2000 // more runs would decide nothing
			point.Stop.MaxRuns = min(point.Stop.MaxRuns, glimpse)
		}
		point.Distances = model.Distances{} // a plan has no use for the paper's model
		e.Points = append(e.Points, point)
	}
	return p.runner.Evaluate(ctx, e)
}

func (p *planner) model(ctx context.Context, designs []*Design) error {
	results, err := p.evaluate(ctx, experiment.Stages{Model: true}, designs)
	if err != nil {
		return err
	}
	for i, mlp := range results.Table.Numbers("mlp_refined") {
		designs[i].MLP = mlp
	}
	return nil
}

func (p *planner) simulate(ctx context.Context, designs ...*Design) error {
	results, err := p.evaluate(ctx, experiment.Stages{Simulate: true}, designs)
	if err != nil {
		return err
	}
	var bySensor []float64
	if sensors := results.Sensors(); sensors.Len() > 0 {
		bySensor = sensors.Numbers("mlr")
	}
	for i, d := range designs {
		row := results.Table.Row(i)
		if d.worst = row.Number("mlr_worst_sensor"); bySensor != nil {
			d.sensors, bySensor = bySensor[:d.Scenario.Sensors.Count], bySensor[d.Scenario.Sensors.Count:]
		}
		d.Runs, d.EnergyMJ = int(row.Number("runs")), row.Number("energy_mj")
		d.MLR = sim.Interval{Value: row.Number("mlr"), Low: row.Number("mlr_low"), High: row.Number("mlr_high")}
	}
	return nil
}

func newDesign(s scenario.Scenario) *Design {
	nan := math.NaN()
	return &Design{Scenario: s, MLR: sim.Interval{Value: nan, Low: nan, High: nan}, EnergyMJ: nan, MLP: nan, frameMJ: meanFrameEnergyMJ(s)}
}

// meanFrameEnergyMJ takes a margin's middle choice where it does not know the sensor's.
func meanFrameEnergyMJ(s scenario.Scenario) (mean float64) {
	if !s.Mixed() {
		return s.FrameEnergyMJ()
	}
	add := func(p scenario.Profile, count int) {
		mean += s.For(p).FrameEnergyMJ() * float64(count*s.For(p).MeasurementsPerSensor())
	}
	members := s.Members()
	for _, member := range members {
		add(member.Profile, 1)
	}
	for _, cohort := range s.Cohorts() {
		if members == nil {
			add(cohort.Choices[len(cohort.Choices)/2], cohort.Count)
		}
	}
	return mean / float64(s.MeasurementsPerRun())
}
