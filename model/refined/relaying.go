package refined

import (
	"math"

	"lorarelay/model/scenario"
)

// A relayedCase is a case in which every path so far has failed.
type relayedCase struct {
	lossCase
	// The first frame starts uniformly within this part of the relays' cycle.
	phase scenario.Range
	// relays are where the earlier ones stand, if a separation has to be kept.
	relays []scenario.Position
	// traffic is how many other frames the receive window holds.
	traffic float64
	// failure is a running guess at f_i. It steers effort and biases nothing.
	failure float64
}

// relaying adds relays one at a time to a weighted set of cases, as a particle
// filter does. Each relay leaves the loss to fewer cases, so the effort follows
// them: a heavy case averages over many sites, and light ones are thinned out.
type relaying struct {
	*field
	cases      []relayedCase
	uplinks    []channelFloor // the gateways' sensitivity to relays, over the channels
	discards   *discards
	priorities []float64

	cycle, slot, deaf float64 // t_rx + t_tx, t_tx and t_tx + t_f, in nanoseconds
}

const mostSitesPerCase = 32

func newRelaying(f *field) *relaying {
	r := &relaying{field: f, uplinks: f.channelFloors(f.Relays.SpreadingFactor), discards: newDiscards(f)}
	r.cycle, r.slot = float64(f.Relays.Cycle()), float64(f.Relays.TransmitWindow)
	r.deaf = r.slot + float64(f.FrameTime())
	count := f.relayedCases()
	r.cases = make([]relayedCase, 0, count)
	var positions []scenario.Position
	surplus := 2 + 4*(1-f.timing.separate)
	f.eachCase(count, surplus, func(c *lossCase, _ float64) {
		if c.weight == 0 {
			return
		}
		if len(c.contenders) > cap(positions)-len(positions) {
			positions = make([]scenario.Position, 0, max(len(c.contenders), 4096))
		}
		kept := relayedCase{lossCase: *c, phase: scenario.Range{Max: float64(f.Relays.Cycle())}, failure: c.firstLoss}
		positions = append(positions, c.contenders...)
		kept.contenders = positions[len(positions)-len(c.contenders):]
		if r.discards != nil {
			kept.traffic = r.discards.around(len(c.contenders), normalScore(f.points.next()))
		}
		r.cases = append(r.cases, kept)
	})
	return r
}

// add returns the chance that the path through one more relay fails, given that
// all earlier paths did.
func (r *relaying) add(relay int) float64 {
	r.prioritise()
	sites, before, after := r.sitesPerRelay(), 0.0, 0.0
	kept, due := r.cases[:0], r.points.Float64()
	for i := range r.cases {
		c, effort := &r.cases[i], r.priorities[i]*sites
		if relay == 0 {
			// Nothing is known yet about what the relays make of this case.
			effort = max(effort, 1)
		}
		if effort < 1 {
			if due += effort; due < 1 {
				continue
			}
			due--
			c.weight /= effort
		}
		before += c.weight
		failure := r.pathFailure(c, relay, int(min(effort, mostSitesPerCase-1))+1)
		c.failure += (failure - c.failure) / (float64(min(relay, 6)) + 1.5)
		if c.weight *= failure; c.weight > 0 {
			after += c.weight
			kept = append(kept, *c)
		}
	}
	r.cases = kept
	if after == 0 {
		return 0
	}
	for i := range r.cases {
		r.cases[i].weight /= after
	}
	return after / before
}

// prioritise shares the effort among the cases by their part in the loss now,
// and by their likely part after 2 and after 8 more relays.
func (r *relaying) prioritise() {
	outlook := func(c *relayedCase) (now, soon, late float64) {
		twice := c.failure * c.failure
		return c.weight, c.weight * twice, c.weight * twice * twice * twice * twice
	}
	allNow, allSoon, allLate := 0.0, math.SmallestNonzeroFloat64, math.SmallestNonzeroFloat64
	for i := range r.cases {
		now, soon, late := outlook(&r.cases[i])
		allNow, allSoon, allLate = allNow+now, allSoon+soon, allLate+late
	}
	r.priorities = r.priorities[:0]
	for i := range r.cases {
		now, soon, late := outlook(&r.cases[i])
		r.priorities = append(r.priorities, (now/allNow+soon/allSoon+late/allLate)/3)
	}
}
