package model

import (
	"math"
	"math/big"
	"math/rand/v2"
	"sort"
)

// strides are the fractional parts of the square roots of the primes, in units
// of 2^−64. Their multiples are Richtmyer's low-discrepancy sequence.
var strides = func() (strides [24]uint64) {
	prime := int64(1)
	for i := range strides {
		for prime++; !big.NewInt(prime).ProbablyPrime(0); {
			prime++
		}
		root := new(big.Int).Lsh(big.NewInt(prime), 128)
		root.Sqrt(root)
		strides[i] = root.And(root, new(big.Int).SetUint64(math.MaxUint64)).Uint64()
	}
	return strides
}()

// points is the fixed point set over which the model averages. The leading
// coordinates of a point are evenly spread. The many that matter less come from
// a generator with a constant seed.
type points struct {
	*rand.Rand
	shifts    [len(strides)]uint64
	index     uint64
	dimension int
}

// newPoints returns one of many equally good sets. The model uses variant 0,
// and the spread among the others measures its integration error.
func newPoints(variant uint64) points {
	p := points{Rand: rand.New(rand.NewPCG(variant, 0))}
	for i := range p.shifts {
		p.shifts[i] = p.Uint64()
	}
	return p
}

func (p *points) moveTo(index int) { p.index, p.dimension = uint64(index), 0 }

// next is the current point's next coordinate, inside (0, 1).
func (p *points) next() float64 {
	if p.dimension == len(strides) {
		return unit(p.Uint64())
	}
	word := p.shifts[p.dimension] + p.index*strides[p.dimension]
	p.dimension++
	// Folding makes the integrand periodic, which such a sequence integrates better.
	return unit(word<<1 ^ uint64(int64(word)>>63))
}

func unit(word uint64) float64 { return (float64(int64(word>>12)) + 0.5) * 0x1p-52 }

func normalScore(u float64) float64 { return math.Sqrt2 * math.Erfinv(2*u-1) }

// A countRule draws a binomial count. It favours the high counts that carry the
// loss, and gives each draw the weight that undoes this.
type countRule struct {
	least              int
	cumulative, weight []float64
}

// newCountRule mixes, in equal parts, the binomials whose mean is raised by each
// of the surpluses.
func newCountRule(n int, p float64, surpluses ...float64) countRule {
	truth := binomial(n, p)
	favoured := make([]float64, len(truth.mass))
	for _, surplus := range surpluses {
		raised := binomial(n, p+(1-p)*surplus/(float64(n)+surplus+1))
		for i, mass := range raised.mass {
			if at := raised.least + i - truth.least; at >= 0 && at < len(favoured) {
				favoured[at] += mass
			}
		}
	}
	rule, total := countRule{least: truth.least}, 0.0
	for _, mass := range favoured {
		total += mass
		rule.cumulative = append(rule.cumulative, total)
	}
	for i, mass := range favoured {
		rule.cumulative[i] /= total
		rule.weight = append(rule.weight, truth.mass[i]*total/max(mass, math.SmallestNonzeroFloat64))
	}
	return rule
}

func (r *countRule) draw(u float64) (count int, weight float64) {
	i := sort.SearchFloat64s(r.cumulative, u)
	return r.least + i, r.weight[i]
}
