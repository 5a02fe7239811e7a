// Package refined computes a measurement loss probability (MLP) that agrees with
// simulation. Most callers want model.Refined, which also says why it gives none.
//
// # The idea
//
// The paper averages each probability over the floor, and then multiplies. But
// three things last for a whole run: where a sensor stands, which sensors overlap
// it in time, and where those stand. An unlucky sensor is unlucky in every frame
// and at every receiver. So this model fixes what lasts, which it calls a case,
// multiplies within the case, where failures are independent, and averages last:
//
//	MLP = E[ q_g(1/C)^r · q_g(c) · Π_j (1 − P_rw (1 − q_j(c)) (1 − P_drop) (1 − P_rg,j)) ]
//
// This is the formula of paper.md. q is the chance that one receiver, the gateway g
// or relay j, misses one frame, given the K sensors that overlap it and the chance
// c_k that each is on its channel. The r repeats draw fresh ones of the C channels.
// The first frame, which alone is relayed, meets the same rivals everywhere. With
// several gateways, each q_g is the chance of missing them all.
//
// # Where each term is computed
//
//	K, c_k        timing.go      who overlaps a frame: periodic, with jitter, or Poisson
//	p, p_k, ψ     field.go       mean powers and the sensitivity, as logarithms
//	              neighbours.go  the overlapping sensors of one case
//	q(c)          fading.go      the integral over the frame's own fade
//	q_g(c)        direct.go      the first frame at the gateways, and the loop over cases
//	q_g(1/C)^r    repeats.go     the repeats at the gateways
//	q_j, P_rw,    path.go        one path through a relay; the relays' windows are
//	P_rg,j                       staggered, so P_rw is no independent factor
//	P_drop        discards.go    from the frames in a window, which traffic.go counts
//	Π_j           relaying.go    one relay after another
//	MLP           curve.go       for every relay count at once, and remembered
//
// # How the expectation is taken
//
// E runs over too many dimensions for a grid, so it is a weighted sum over a fixed
// set of cases, drawn from a scrambled Sobol sequence (points.go). Loss is rare, and
// falls on weak sensors with many rivals. Such cases are drawn more often than they
// occur (subject.go), and weighted down to match. Each relay then leaves the loss to
// fewer cases, and the work follows them, as in a particle filter. The constants in
// effort.go set how closely the sum converges; none is fitted to the simulator.
package refined

import (
	"math"

	"lorarelay/internal/coverage"
	"lorarelay/model/scenario"
)

// MLP is the loss probability of a scenario, or NaN if that is not valid or not
// covered. It is safe for concurrent use.
func MLP(s scenario.Scenario) float64 {
	if s.Validate() != nil || Uncovered(s) != "" {
		return math.NaN()
	}
	s, _ = coverage.Plain(s)
	return lossCurves.Get(fingerprint(s)).at(s)
}

// Uncovered names what the model lacks for a valid scenario, such as "summed
// interference". It is empty if the model applies.
func Uncovered(s scenario.Scenario) string {
	s, lacking := coverage.Plain(s)
	if lacking != "" {
		return lacking
	}
	switch timing := newTiming(s); {
	case s.Receiver.Interference == scenario.Sum:
		return "summed interference"
	case s.Sensors.Count > 1 && 2*timing.window > 1:
		return "sensors that are on air more than half of the time"
	case timing.directCost(s)*fewestCases > mostDirectWork:
		return "this many overlapping frames at this many gateways"
	}
	return ""
}
