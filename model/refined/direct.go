package refined

import (
	"math"

	"lorarelay/model/scenario"
)

// A lossCase is one sensor with the first frame of one of its measurements.
type lossCase struct {
	sensor     scenario.Position
	contenders []scenario.Position
	floors     []channelFloor
	// weight is the case's share of the expectation, times the chance that all
	// paths considered so far fail.
	weight    float64
	firstLoss float64 // Π q_g
}

// eachCase averages over the direct paths. It visits the given number of cases,
// each with the weight that it had before any loss. The case is valid only
// during the visit. Relays leave a loss only to crowded frames, so surplus
// raises the number of contenders that the cases favour.
func (f *field) eachCase(cases int, surplus float64, visit func(c *lossCase, prior float64)) {
	others, repeats := f.Sensors.Count-1, float64(f.Sensors.Redundancy)
	// Where neighbours are many, a few more of them change little.
	lasting := f.timing.overlap / f.timing.reach
	favoured := 1 + lasting*f.timing.shared*repeats/2
	contenders := newCountRule(others, f.timing.contending(), 0, favoured, favoured+surplus/2, favoured+surplus)
	var bystanders countRule
	subjects := newSubjectRule(f)
	var c lossCase
	f.points.restart()
	for i, previous := 0, math.MinInt; i < cases; i++ {
		f.startCase()
		count, prior := contenders.draw((float64(i) + 0.5) / float64(cases))
		sensor := subjects.draw(f.points.next())
		c.sensor, prior = f.placeSubject(sensor), prior*sensor.weight
		standing := 0
		if repeats > 0 {
			// Among thousands of sensors, the rule for a nearby count serves.
			if count > previous+others/2000 {
				more := f.timing.standingBy() / f.timing.reach * math.Sqrt(1/lasting) * repeats / 2
				bystanders, previous = newCountRule(others-count, f.timing.standingBy(), 0, more/2, more), count
			}
			var weight float64
			standing, weight = bystanders.draw(f.points.next())
			prior *= weight
		}
		c.floors = f.floors
		if len(f.floors) > 1 {
			c.floors = f.sharedFloors(f.points.next())
		}
		c.contenders = f.placeContenders(c.contenders[:0], count)
		c.firstLoss = f.firstFrameLoss(&c)
		c.weight = prior * c.firstLoss
		if repeats > 0 && c.weight > 0 {
			f.placeBystanders(min(standing, others-count))
			c.weight *= f.repeatsLoss() * power(f.succession(), f.Sensors.Redundancy)
		}
		visit(&c, prior)
	}
}

// firstFrameLoss is Π q_g. Given the contenders, gateways fail independently.
func (f *field) firstFrameLoss(c *lossCase) float64 {
	loss := 1.0
	for g, level := range f.own {
		f.rivals = f.rivals[:0]
		for k := range c.contenders {
			f.rivals = append(f.rivals, rival{f.levelOf(k, g), f.timing.separate})
		}
		loss *= f.lossOver(c.floors, level, f.rivals)
	}
	return loss
}
