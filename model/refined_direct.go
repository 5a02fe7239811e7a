package model

import (
	"math"

	"lorarelay/model/scenario"
)

// A lossCase is one sensor with the first frame of one of its measurements.
type lossCase struct {
	sensor     scenario.Position
	contenders []scenario.Position
	floors     []node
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
	for i, previous := 0, -1; i < cases; i++ {
		f.startCase()
		count, prior := contenders.draw((float64(i) + 0.5) / float64(cases))
		sensor := subjects.draw(f.points.next())
		c.sensor, prior = f.placeSubject(sensor), prior*sensor.weight
		standing := 0
		if repeats > 0 {
			if count != previous {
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
			f.placeBystanders(standing)
			c.weight *= f.repeatsLoss()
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

// repeatsLoss is D^r, the chance that every repeat misses every gateway.
func (f *field) repeatsLoss() float64 {
	strata := f.timing.delayStrata()
	f.setChances(strata)
	if f.timing.coupled(f.Scenario) {
		// Each factor has draws of its own, so the product has the mean D^r.
		loss := 1.0
		for repeat := 0; repeat < f.Sensors.Redundancy && loss > 0; repeat++ {
			loss *= f.coupledRepeatLoss(strata)
		}
		return loss
	}
	loss := 0.0
	for stratum := range strata {
		all := 1.0
		for g, level := range f.own {
			f.rivals = f.rivals[:0]
			for k, chance := range f.chancesIn(stratum) {
				if chance > 0 {
					f.rivals = append(f.rivals, rival{f.levelOf(k, g), chance * f.timing.separate})
				}
			}
			all *= f.lossOver(f.floors, level, f.rivals)
		}
		loss += all / float64(strata)
	}
	return power(loss, f.Sensors.Redundancy)
}

// coupledRepeatLoss estimates D where the gateways face the same rivals. The
// frame with no rival is exact, and the others are a few evenly spread draws.
func (f *field) coupledRepeatLoss(strata int) float64 {
	const draws = 3
	loss, alone := 0.0, f.jointLoss(nil)
	shift := f.points.Float64()
	for draw := range draws {
		stratum := draw % strata
		u := (float64(draw) + shift) / draws
		if strata > 1 {
			u = f.points.Float64()
		}
		some, present := f.drawPresent(stratum, u)
		loss += (1 - some) * alone
		if some > 0 {
			loss += some * f.jointLoss(present)
		}
	}
	return loss / draws
}

// jointLoss is the chance that a repeat misses every gateway, given the
// neighbours that contend with it.
func (f *field) jointLoss(present []int) float64 {
	lossOn := func(floors []node) float64 {
		loss := 1.0
		for g := 0; g < len(f.own) && loss > 0; g++ {
			f.rivals = f.rivals[:0]
			for _, k := range present {
				f.rivals = append(f.rivals, rival{f.levelOf(k, g), f.timing.separate})
			}
			loss *= f.lossOver(floors, f.own[g], f.rivals)
		}
		return loss
	}
	if f.Radio.ChannelDraw == scenario.PerReceiver {
		return lossOn(f.floors)
	}
	loss := 0.0
	for i, floor := range f.floors {
		loss += floor.weight * lossOn(f.floors[i:i+1])
	}
	return loss
}
