package site

import (
	"math"

	"lorarelay/internal/site/search"
	"lorarelay/sim"
)

// A calibration holds the estimate against the simulations of one layout.
type calibration struct {
	mean    evidence
	sensors []evidence
}

// evidence is the losses that were seen and that the estimate expected, as
// counts of independent events.
type evidence struct{ seen, expected float64 }

func (e *evidence) add(rate sim.Interval, estimate float64) {
	const fading = 0.5 // earlier designs had other settings
	// A Poisson count over this exposure would have about this interval.
	spread := (rate.High - rate.Low) / 4
	exposure := (rate.Value + spread) / (spread*spread + 1e-300)
	e.seen, e.expected = fading*e.seen+rate.Value*exposure, fading*e.expected+estimate*exposure
}

// ratio starts from a guess that is worth so many events.
func (e evidence) ratio(guess, events float64) float64 {
	return (e.seen + events) / (e.expected + events/guess)
}

// learn takes in a simulation, and says by what factor the estimate of the mean was off.
func (c *calibration) learn(proposed *search.Design, simulated *Design) (surprise float64) {
	c.mean.add(simulated.MLR, proposed.MeanLoss)
	if c.sensors == nil {
		c.sensors = make([]evidence, len(simulated.Sensors))
	}
	for i, rate := range simulated.Sensors {
		c.sensors[i].add(rate, proposed.Losses[i])
	}
	return math.Exp(math.Abs(math.Log(c.mean.ratio(1, 1))))
}

// corrections has one factor for all sensors, or one for each. Those are drawn
// towards the common one as far as their spread is chance, and lean to the high side.
func (c *calibration) corrections(each bool) []float64 {
	if !each {
		return []float64{c.mean.ratio(1, 1)}
	}
	const leastVariance, mostVariance = 0.005, 0.5
	// No sensor may outweigh the others, as one out of range would.
	const mostEvents = 100
	var all evidence
	for _, e := range c.sensors {
		scale := min(1, mostEvents/max(e.seen, e.expected))
		all.seen, all.expected = all.seen+scale*e.seen, all.expected+scale*e.expected
	}
	common, excess, squares := all.ratio(1, 1), 0.0, 0.0
	for _, e := range c.sensors {
		scale := min(1, mostEvents/max(e.seen, e.expected))
		seen, expected := scale*e.seen, scale*common*e.expected
		excess, squares = excess+(seen-expected)*(seen-expected)-scale*seen, squares+expected*expected
	}
	events := 1 / min(max(excess/(squares+1e-300), leastVariance), mostVariance)
	corrections := make([]float64, len(c.sensors))
	for i, e := range c.sensors {
		corrections[i] = e.ratio(common, events) * (1 + 0.5/math.Sqrt(e.seen+events))
	}
	return corrections
}
