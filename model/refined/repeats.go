package refined

import (
	"math"

	"lorarelay/model/scenario"
)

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
	lossOn := func(floors []channelFloor) float64 {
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

// succession is the chance that two frames in a row are lost, over D². It departs
// from 1 where one frame of a neighbour can reach both. To first order it is
//
//	1 + Σ_k Cov_k · g_k² / D²
//
// where g_k is the loss that neighbour k adds, and Cov_k the covariance of its
// contending with the two frames. That fades as 1/n, so large networks skip it.
func (f *field) succession() float64 {
	const mostSensors = 40
	t := &f.timing
	if f.Sensors.Count > mostSensors || !t.poisson && t.reach < 1 {
		return 1
	}
	alone, added, covariance := f.jointLoss(nil), 0.0, 0.0
	for k, offset := range f.offsets {
		gain := t.shared * (f.jointLoss([]int{k}) - alone)
		added += gain * t.overlapGiven(offset, 0, t.jitter)
		covariance += gain * gain * t.successionCovariance(offset)
	}
	if covariance == 0 {
		return 1
	}
	// A neighbour adds loss only to frames that the others spare.
	return 1 + covariance/(alone+added)/(alone+added)*math.Exp(-added)
}
