package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"lorarelay/figures/table"
	"lorarelay/model"
	"lorarelay/model/scenario"
)

// explain fills in the design that came closest, and what holds it back.
func (p *planner) explain(ctx context.Context, result *Plan, designs []*Design) error {
	loss := func(d *Design) float64 {
		for _, known := range []float64{d.MLP, d.MLR.High} {
			if !math.IsNaN(known) {
				return known
			}
		}
		return math.Inf(1)
	}
	// Among equals, the last has the most of everything.
	slices.Reverse(designs)
	closest := slices.MinFunc(designs, func(a, b *Design) int { return cmp.Compare(loss(a), loss(b)) })
	if closest.Runs == 0 {
		if err := p.simulate(ctx, closest); err != nil {
			return err
		}
	}
	result.Closest, result.Limits = closest, append(p.causes(closest), bounds(closest.Scenario, designs[0].Scenario)...)
	return nil
}

// causes says whether simulation, range or collisions stand in the way.
func (p *planner) causes(d *Design) (causes []string) {
	if !p.confirmable(d.Scenario) || d.MLR.Low <= p.target {
		causes = append(causes, fmt.Sprintf("Within %d runs and the stop rule's precision, simulation cannot confirm a rate of %s; allow more runs or a finer stop.precision.",
			p.experiment.Points[0].Stop.Limit(), table.Short(p.target)))
	}
	// With a week between frames, next to none collide.
	quiet := d.Scenario
	quiet.Sensors.Period, quiet.Duration, quiet.Sensors.MaxDelay = scenario.MaxPeriod, scenario.MaxPeriod, scenario.MaxDuration
	quiet.Receiver.Interference = scenario.Strongest
	switch floor, err := model.Refined(quiet); {
	case err != nil || d.MLR.Low <= p.target:
	case floor > p.target:
		causes = append(causes, fmt.Sprintf("Range: even on an almost empty channel it would lose %s. Add a gateway, or raise the power or the spreading factor.", table.Short(floor)))
	default:
		causes = append(causes, "Collisions: on an almost empty channel it would meet the target. Use fewer sensors, more channels or a longer period.")
	}
	return causes
}

// bounds names the dimensions in which s is as far out as the farthest design searched.
func bounds(s, farthest scenario.Scenario) (reached []string) {
	describe := func(what string, next scenario.Scenario, flag string) {
		var violations scenario.Violations
		if errors.As(next.Validate(), &violations) {
			reached = append(reached, fmt.Sprintf("%s can go no higher: %s.", what, violations[0].Message))
		} else {
			reached = append(reached, fmt.Sprintf("%s is at the bound of the search; see %s.", what, flag))
		}
	}
	if next := s; s.Relays.Count == farthest.Relays.Count {
		next.Relays.Count++
		describe("The relay count", next, "--max-relays")
	}
	if r := s.Sensors.Redundancy; r == farthest.Sensors.Redundancy {
		describe("The redundancy", s.WithRedundancy(r+1), "--max-redundancy")
	}
	if jitter := s.Sensors.Jitter; jitter == farthest.Sensors.Jitter && jitter < busiest(s).Sensors.Period && s.Sensors.Traffic == scenario.Periodic {
		describe("The jitter", s, "--max-jitter and --jitter")
	}
	return reached
}
