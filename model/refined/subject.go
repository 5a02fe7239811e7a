package refined

import (
	"math"
	"slices"
	"sort"

	"lorarelay/internal/numeric"
	"lorarelay/model/scenario"
)

// A subject is a sensor whose measurements a case may follow.
type subject struct {
	position scenario.Position
	index    int       // among fixed positions
	levels   []float64 // by gateway, with shadowing
	weight   float64
}

// A subjectRule draws the sensor of a case. Most of a small loss falls on the
// few sensors that are weak at every gateway, so the rule looks over many
// candidates, which is cheap, and favours those by a rough guess at their loss.
// The weights undo the favour, so a poor guess costs precision but adds no bias.
type subjectRule struct {
	subjects   []subject // from the least to the most exposed
	cumulative []float64
}

func newSubjectRule(f *field) subjectRule {
	candidates := f.candidates()
	guesses := f.guessFrameLosses(candidates)
	// In this order, evenly spread draws are evenly spread over the exposure.
	keys := make([]uint64, len(candidates))
	for i, guess := range guesses {
		keys[i] = uint64(math.Float32bits(float32(guess)))<<32 | uint64(i)
	}
	slices.Sort(keys)

	// The loss goes with the guess to a power between 1, if one collision takes
	// all frames, and r + 1, if they fail independently. Power 0 is a safeguard.
	worst := max(slices.Max(guesses), math.SmallestNonzeroFloat64)
	powers := func(i int) [4]float64 {
		weight, guess := candidates[i].weight, guesses[i]/worst
		half := power(guess, (f.Sensors.Redundancy+1)/2)
		return [4]float64{weight, weight * guess, weight * guess * half, weight * power(guess, f.Sensors.Redundancy+1)}
	}
	var totals [4]float64
	for i := range candidates {
		for p, share := range powers(i) {
			totals[p] += share
		}
	}
	rule := subjectRule{make([]subject, len(keys)), make([]float64, len(keys))}
	sum := 0.0
	for rank, key := range keys {
		i, favour := int(uint32(key)), 0.0
		for p, share := range powers(i) {
			if share > 0 {
				favour += share / totals[p]
			}
		}
		sum += favour
		rule.subjects[rank], rule.cumulative[rank] = candidates[i], sum
		rule.subjects[rank].weight /= favour * totals[0]
	}
	for rank := range keys {
		rule.cumulative[rank] /= sum
		rule.subjects[rank].weight *= sum
	}
	return rule
}

func (r *subjectRule) draw(u float64) *subject {
	return &r.subjects[sort.SearchFloat64s(r.cumulative, u)]
}

// placeSubject makes a subject the first sensor of the current case.
func (f *field) placeSubject(s *subject) scenario.Position {
	f.own = append(f.own[:0], s.levels...)
	if f.order != nil {
		return f.takeFixed(s.index)
	}
	return s.position
}

// candidates covers the sensors' positions and shadowing evenly, except that it
// stretches the deep shadows and lowers their weight to match.
func (f *field) candidates() []subject {
	gateways, count := len(f.Gateways), 2048
	if f.shadowing > 0 {
		count = 8192 << min(gateways-1, 2)
	} else if gateways > 1 || f.fades == nil {
		count = 8192
	}
	count = min(count, 1<<19/gateways)
	if fixed := len(f.order); fixed > 0 && f.shadowing == 0 {
		count = min(fixed, 1<<19/gateways)
	} else if fixed > 0 && fixed < count {
		count -= count % fixed
	}
	stretch := 1 + 1/math.Sqrt(float64(gateways))
	candidates, levels := make([]subject, count), make([]float64, count*gateways)
	f.points.restart()
	for i := range candidates {
		f.startCase()
		c := &candidates[i]
		c.levels, c.weight = levels[i*gateways:][:gateways], 1
		if f.order != nil {
			c.index = i * len(f.order) / count
			c.position = f.Sensors.Placement.Fixed[c.index]
		} else {
			c.position = f.placeSensor()
		}
		for g, gateway := range f.Gateways {
			c.levels[g] = f.pathLevel(c.position, gateway)
			if f.shadowing == 0 {
				continue
			}
			score := normalScore(f.points.next())
			if score < 0 && gateways <= mostStretched {
				c.weight *= stretch * math.Exp(score*score*(1-stretch*stretch)/2)
				score *= stretch
			}
			c.levels[g] += f.shadowing * score
		}
	}
	return candidates
}

// With more gateways than this, stretching would leave too few ordinary candidates.
const mostStretched = 6

// guessFrameLosses is each candidate's chance of losing one frame at every
// gateway, were the traffic around it average and the gateways independent.
func (f *field) guessFrameLosses(candidates []subject) []float64 {
	const typical, steps = 32, 128
	chance := -math.Expm1(-float64(f.Sensors.Count-1) * f.timing.contending() * f.timing.separate / typical)
	guesses := slices.Repeat([]float64{1}, len(candidates))
	for g := range f.Gateways {
		f.rivals = f.rivals[:0]
		for k := range typical {
			f.rivals = append(f.rivals, rival{f.shadowedLevel(candidates[k*len(candidates)/typical].position, f.Gateways[g]), chance})
		}
		lowest, highest := math.Inf(1), math.Inf(-1)
		for i := range candidates {
			lowest, highest = min(lowest, candidates[i].levels[g]), max(highest, candidates[i].levels[g])
		}
		step := (highest-lowest)/steps + 1e-9
		var losses [steps]float64
		for i := range losses {
			// Even the strongest sensor may meet a rival that the typical ones miss.
			losses[i] = numeric.Either(f.lossOver(f.floors, lowest+step*float64(i), f.rivals), chance)
		}
		for i := range candidates {
			guesses[i] *= losses[int((candidates[i].levels[g]-lowest)/step)]
		}
	}
	return guesses
}

// power is x^n for a small n, faster than math.Pow.
func power(x float64, n int) float64 {
	product := 1.0
	for range n {
		product *= x
	}
	return product
}
