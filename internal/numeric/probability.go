// Package numeric holds the arithmetic that the two models share.
package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// Either is the probability that at least one of two independent events occurs.
func Either(p, q float64) float64 { return p + q - p*q }

// A PMF gives the probabilities of Least, Least + 1 and so on.
type PMF struct {
	Least int
	Mass  []float64
}

// Binomial works outward from the mode in logarithms, so large n cannot
// overflow, and stops where the mass underflows.
func Binomial(n int, p float64) PMF {
	switch {
	case n == 0 || p <= 0:
		return PMF{0, []float64{1}}
	case p >= 1:
		return PMF{n, []float64{1}}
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
	return PMF{mode + 1 - len(lower), append(lower, outward(mode+1, 1)...)}
}
