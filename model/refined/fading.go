package refined

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"lorarelay/internal/numeric"
)

// Powers are handled as levels: natural logarithms of a link's gain.

// A frame's own fade is integrated by the trapezoid rule in its normal score,
// which reaches further into the deep fades because they carry the loss.
const (
	fadeNodes                  = 10
	deepestScore, scoreSpacing = -3.75, 0.75
	fadeSteps                  = 4096
)

// A fadeTable tabulates the distribution of ln A for one Nakagami m.
type fadeTable struct {
	lowest, perStep float64
	cdf             [fadeSteps + 1]float64
	spread          float64 // about one standard deviation of ln A

	level, cumulative [fadeNodes]float64 // the nodes, and their running weight

	// outshone[j][i] is the chance that a rival, whose mean level is step j
	// above the frame's, exceeds the frame when that has the fade of node i.
	leastLead, rowsPerLevel float64
	outshone                [fadeSteps / 2][fadeNodes]float64
}

var fadeTables = numeric.NewMemo(16, func(m float64) *fadeTable {
	const tail = 1e-10
	quantile := func(p float64) float64 { return fadeQuantile(m, p) }
	t := &fadeTable{lowest: quantile(tail), spread: (quantile(0.84) - quantile(0.16)) / 2}
	highest := quantile(1 - tail)
	t.perStep = fadeSteps / (highest - t.lowest)
	for i := range t.cdf {
		t.cdf[i] = mathext.GammaIncReg(m, m*math.Exp(t.lowest+float64(i)/t.perStep))
	}

	total := 0.0
	for i := range fadeNodes {
		score := deepestScore + scoreSpacing*float64(i)
		total += distuv.UnitNormal.Prob(score)
		t.level[i], t.cumulative[i] = quantile(distuv.UnitNormal.CDF(score)), total
	}
	for i := range fadeNodes {
		t.cumulative[i] /= total
	}

	t.leastLead = t.level[0] - highest
	t.rowsPerLevel = float64(len(t.outshone)-1) / (t.level[fadeNodes-1] - quantile(1e-5) - t.leastLead)
	for j := range t.outshone {
		for i, level := range t.level {
			t.outshone[j][i] = 1 - t.below(level-t.leastLead-float64(j)/t.rowsPerLevel)
		}
	}
	return t
})

// fadeQuantile inverts the distribution of ln A by bisection, because gonum's
// quantile gives zero far out in the tail.
func fadeQuantile(m, p float64) float64 {
	low, high := -64.0, 8.0
	for range 40 {
		if middle := (low + high) / 2; mathext.GammaIncReg(m, m*math.Exp(middle)) < p {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// below is P(ln A < level). A nil table stands for no fading.
func (t *fadeTable) below(level float64) float64 {
	if t == nil {
		if level > 0 {
			return 1
		}
		return 0
	}
	at := (level - t.lowest) * t.perStep
	switch {
	case !(at > 0):
		return 0
	case at >= fadeSteps:
		return 1
	}
	i := int(at)
	return t.cdf[i] + (at-float64(i))*(t.cdf[i+1]-t.cdf[i])
}

// A rival is another sensor as one receiver sees it: its mean level there, and
// the chance that it sends at the frame's time and on its channel.
type rival struct{ level, chance float64 }

// A reception is the rule by which receivers decode.
type reception struct {
	fades  *fadeTable
	margin float64 // ln τ, infinite without capture
}

// frameLoss is the chance that a receiver misses a frame of mean level ln p,
// on a channel where its sensitivity is the level ln ψ:
//
//	q = 1 − ∫ f_A(a) · 1[p·a ≥ ψ] · Π_k (1 − c_k · P(p_k·A_k ≥ max(p·a/τ, ψ))) da
func (r reception) frameLoss(level, floor float64, rivals []rival) float64 {
	t := r.fades
	outage := t.below(floor - level)
	if outage == 1 || len(rivals) == 0 {
		return outage
	}
	tolerated := level - r.margin
	if t == nil {
		spared := 1.0
		for _, k := range rivals {
			if k.level > tolerated && k.level >= floor {
				spared *= 1 - k.chance
			}
		}
		return 1 - spared
	}

	// At the nodes before strong, any rival that is audible destroys the frame.
	strong := 0
	for strong < fadeNodes && tolerated+t.level[strong] <= floor {
		strong++
	}
	quiet, spared := 1.0, [fadeNodes]float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1}
	for _, k := range rivals {
		quiet *= 1 - k.chance*(1-t.below(floor-k.level))
		step := (k.level-tolerated-t.leastLead)*t.rowsPerLevel + 0.5
		if step < 1 {
			continue
		}
		row := &t.outshone[len(t.outshone)-1]
		if step < float64(len(t.outshone)) {
			row = &t.outshone[int(step)]
		}
		for i := strong; i < fadeNodes; i++ {
			spared[i] *= 1 - k.chance*row[i]
		}
	}
	loss, counted := outage, outage
	for i, upTo := range &t.cumulative {
		if i < strong {
			spared[i] = quiet
		}
		if upTo > counted {
			loss += (upTo - counted) * (1 - spared[i])
			counted = upTo
		}
	}
	return loss
}
