package claims

import (
	"math"

	"lorarelay/figures/table"
)

// A verdict is three-valued logic: "and" is the least of two, "or" the greatest.
type verdict int

const (
	notReproduced verdict = iota
	inconclusive
	reproduced
)

func (v verdict) String() string {
	return [...]string{"not reproduced", "inconclusive", "reproduced"}[v]
}

func certainly(holds bool) verdict { return between(holds, holds) }

// between judges a test that surely holds, possibly holds, or neither.
func between(surely, possibly bool) verdict {
	switch {
	case surely:
		return reproduced
	case possibly:
		return inconclusive
	}
	return notReproduced
}

// An estimate is a value with its 95 % limits.
type estimate struct{ value, low, high float64 }

func exactly(value float64) estimate { return estimate{value, value, value} }

func estimates(t table.Table, column string) []estimate {
	low, high := t.Numbers(column+"_low"), t.Numbers(column+"_high")
	all := make([]estimate, t.Len())
	for i, value := range t.Numbers(column) {
		all[i] = estimate{value, low[i], high[i]}
	}
	return all
}

func (e estimate) above(other estimate) verdict {
	return between(e.low > other.high, e.high > other.low)
}

// over is the ratio, with the widest limits that the two intervals allow.
func (e estimate) over(other estimate) estimate {
	return estimate{e.value / other.value, e.low / other.high, e.high / other.low}
}

// rises holds if the last point is above the first beyond both intervals, and
// no step goes down beyond both.
func rises(curve []estimate) verdict {
	for i := 1; i < len(curve); i++ {
		if curve[i-1].above(curve[i]) == reproduced {
			return notReproduced
		}
	}
	return curve[len(curve)-1].above(curve[0])
}

// bestRatio is the greatest ratio of a to b, point by point, and whether any is at least the threshold.
func bestRatio(a, b []estimate, threshold float64) (verdict, float64) {
	judged, best := notReproduced, math.Inf(-1)
	for i := range a {
		ratio := a[i].over(b[i])
		judged, best = max(judged, between(ratio.low >= threshold, ratio.high >= threshold)), max(best, ratio.value)
	}
	return judged, best
}
