package model

import (
	"crypto/sha256"
	"math"
	"sync"

	"lorarelay/model/scenario"
)

// The work allowed for each part, in evaluations of one sensor at one receiver.
// It sets how closely the expectation is integrated, not what is integrated.
const (
	directWork     = 48_000     // for the MLP without relays
	relayedWork    = 100_000    // for the cases that the relays start from
	workPerRelay   = 20_000     // for each relay
	mostDirectWork = 16_000_000 // for either set of cases, however crowded

	enoughCases = 2048 // are drawn even where they take more than the usual work
	fewestCases = 64
)

// A lossCurve is the MLP of one scenario by relay count, as far as it is known.
// The cases behind it are not kept, so it takes little memory.
type lossCurve struct {
	mutex sync.Mutex
	mlp   []float64
}

var lossCurves = newMemo(4096, func([sha256.Size]byte) *lossCurve { return new(lossCurve) })

func (c *lossCurve) at(s scenario.Scenario) float64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.mlp == nil {
		c.mlp = []float64{newField(s, 0).directLoss()}
	}
	if s.Relays.Count >= len(c.mlp) {
		c.mlp = newField(s, 0).relayedLoss(c.mlp[0], relaysAhead(s))
	}
	return c.mlp[s.Relays.Count]
}

// relaysAhead is how far to take a curve, so that a sweep seldom starts it anew.
// A longer curve begins with the same values.
func relaysAhead(s scenario.Scenario) int {
	relays := 16
	for relays < s.Relays.Count {
		relays *= 4
	}
	if fixed := s.Relays.Placement.Fixed; fixed != nil {
		relays = min(relays, len(fixed))
	}
	return min(relays, scenario.MaxRelays)
}

// casesFor is how many cases fit in an amount of work, or at least the given
// number unless that would take too long.
func (f *field) casesFor(work, least float64) int {
	cost := f.timing.directCost(f.Scenario)
	// Losing a frame at several gateways is rarer, and takes more cases to see.
	rarity := float64(min(len(f.Gateways), 3))
	return int(min(rarity*max(rarity*work/cost, least), mostDirectWork/cost))
}

// directLoss is the MLP without relays.
func (f *field) directLoss() float64 {
	lost, all := 0.0, 0.0
	cases := f.casesFor(directWork, enoughCases)
	f.eachCase(cases, 0, func(c *lossCase, prior float64) {
		lost += c.weight
		all += prior
	})
	// The priors add up to the number of cases only on average. Their error is
	// the loss's too as far as the loss is near 1.
	return min(lost/(float64(cases)+(all-float64(cases))*lost/all), 1)
}

// relayedLoss is the MLP with 0 to count relays. Each relay multiplies it by the
// chance that its path fails too, given that all earlier ones did.
func (f *field) relayedLoss(direct float64, count int) []float64 {
	relaying := newRelaying(f)
	mlp := []float64{direct}
	for relay := range count {
		mlp = append(mlp, mlp[relay]*math.Min(relaying.add(relay), 1))
	}
	return mlp
}
