package refined

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"sort"

	"lorarelay/internal/numeric"
)

// polynomials are the first primitive polynomials over GF(2), one for each
// dimension of Sobol's sequence. Bit i is the coefficient of x^i.
var polynomials = [...]uint{3, 7, 11, 13, 19, 25, 37, 41, 47, 55, 59, 61, 67, 91, 97, 103, 109, 115}

// points is the fixed point set over which the model averages. The leading
// coordinates of a point follow a scrambled Sobol sequence. The many that matter
// less come from a generator with a constant seed.
type points struct {
	*rand.Rand
	directions [32][len(polynomials)]uint32 // by bit of the index
	current    [len(polynomials)]uint32
	scrambles  [len(polynomials)]uint32
	index      uint32
	dimension  int
}

// newPoints returns one of many equally good sets. The model uses variant 0,
// and the spread among the others measures its integration error.
func newPoints(variant uint64) points {
	p := points{Rand: rand.New(rand.NewPCG(variant, 0))}
	for d, polynomial := range polynomials {
		degree := bits.Len(polynomial) - 1
		for i := range p.directions {
			if i < degree {
				p.directions[i][d] = (p.Uint32() | 1) << (31 - i)
				continue
			}
			p.directions[i][d] = p.directions[i-degree][d] >> degree
			for back := 1; back <= degree; back++ {
				p.directions[i][d] ^= uint32(polynomial>>(degree-back)&1) * p.directions[i-back][d]
			}
		}
	}
	p.restart()
	return p
}

// restart begins the sequence again, scrambled in another way.
func (p *points) restart() {
	p.index, p.current = 0, [len(polynomials)]uint32{}
	for d := range p.scrambles {
		p.scrambles[d] = p.Uint32()
	}
}

// advance moves to the next point, in Gray-code order.
func (p *points) advance() {
	if p.index > 0 {
		for d, direction := range &p.directions[bits.TrailingZeros32(p.index)] {
			p.current[d] ^= direction
		}
	}
	p.index, p.dimension = p.index+1, 0
}

// even reports whether the next coordinate is still one of the sequence.
func (p *points) even() bool { return p.dimension < len(polynomials) }

// next is the current point's next coordinate, inside (0, 1).
func (p *points) next() float64 {
	if !p.even() {
		return unit(p.Uint64())
	}
	// Laine and Karras's hash flips each digit depending on those before it.
	word := bits.Reverse32(p.current[p.dimension]) + p.scrambles[p.dimension]
	word ^= word * 0x6c50b47c
	word ^= word * 0xb82f1e52
	word ^= word * 0xc7afe638
	word ^= word * 0x8d22f6e6
	p.dimension++
	return unit(uint64(bits.Reverse32(word)) << 32)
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
	truth := numeric.Binomial(n, p)
	favoured := make([]float64, len(truth.Mass))
	for _, surplus := range surpluses {
		raised := numeric.Binomial(n, p+(1-p)*surplus/(float64(n)+surplus+1))
		for i, mass := range raised.Mass {
			if at := raised.Least + i - truth.Least; at >= 0 && at < len(favoured) {
				favoured[at] += mass
			}
		}
	}
	rule, total := countRule{least: truth.Least}, 0.0
	for _, mass := range favoured {
		total += mass
		rule.cumulative = append(rule.cumulative, total)
	}
	for i, mass := range favoured {
		rule.cumulative[i] /= total
		rule.weight = append(rule.weight, truth.Mass[i]*total/max(mass, math.SmallestNonzeroFloat64))
	}
	return rule
}

func (r *countRule) draw(u float64) (count int, weight float64) {
	i := sort.SearchFloat64s(r.cumulative, u)
	return r.least + i, r.weight[i]
}
