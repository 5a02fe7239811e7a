package model

import "lorarelay/internal/numeric"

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
	certain := numeric.Binomial(l.sensors*(l.periods-1), 1-missed)
	last := numeric.Binomial(l.sensors, whole*(1-missed))
	drop := 0.0
	for i, p := range certain.Mass {
		sum := 0.0
		for j, q := range last.Mass {
			if heard := certain.Least + i + last.Least + j; heard > l.capacity {
				sum += q * float64(heard-l.capacity) / float64(heard)
			}
		}
		drop += p * sum
	}
	return min(drop, 1)
}
