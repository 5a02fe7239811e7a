package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// relayLoad is what one receive window offers a relay, and what fits in its frame.
type relayLoad struct {
	sensors  int // n
	periods  int // ξ
	capacity int // v
}

// dropProbability is the paper's P_drop = E[max(Z − v, 0) / Z], where the relay
// hears Z frames. Each sensor sends ξ − 1 whole frames in the window, and one
// more with probability p; the relay misses each with probability θ. So the
// paper's double sum is over Z = Binomial(n(ξ − 1), 1 − θ) + Binomial(n, p(1 − θ)).
// With p = 1 this is the paper's approximation.
func (l relayLoad) dropProbability(missed, whole float64) float64 {
	if l.sensors*l.periods <= l.capacity {
		return 0
	}
	certain := binomial(l.sensors*(l.periods-1), 1-missed)
	last := binomial(l.sensors, whole*(1-missed))
	drop := 0.0
	for i, p := range certain.mass {
		sum := 0.0
		for j, q := range last.mass {
			if heard := certain.least + i + last.least + j; heard > l.capacity {
				sum += q * float64(heard-l.capacity) / float64(heard)
			}
		}
		drop += p * sum
	}
	return min(drop, 1)
}

// A pmf gives the probabilities of least, least + 1 and so on.
type pmf struct {
	least int
	mass  []float64
}

// binomial works outward from the mode in logarithms, so large n cannot
// overflow, and stops where the mass underflows.
func binomial(n int, p float64) pmf {
	switch {
	case n == 0 || p <= 0:
		return pmf{0, []float64{1}}
	case p >= 1:
		return pmf{n, []float64{1}}
	}
	const negligible = 1e-300
	distribution := distuv.Binomial{N: float64(n), P: p}
	outward := func(from, step int) (mass []float64) {
		for k := from; k >= 0 && k <= n; k += step {
			probability := math.Exp(distribution.LogProb(float64(k)))
			if probability < negligible {
				break
			}
			mass = append(mass, probability)
		}
		return mass
	}
	mode := int(float64(n) * p)
	lower := outward(mode, -1)
	slices.Reverse(lower)
	return pmf{mode + 1 - len(lower), append(lower, outward(mode+1, 1)...)}
}
