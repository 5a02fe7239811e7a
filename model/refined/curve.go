package refined

import (
	"crypto/sha256"
	"fmt"
	"math"
	"sync"

	"lorarelay/internal/numeric"
	"lorarelay/model/scenario"
)

// A lossCurve is the MLP of one scenario by relay count, as far as it is known.
// The cases behind it are not kept, so it takes little memory.
type lossCurve struct {
	mutex sync.Mutex
	mlp   []float64
}

var lossCurves = numeric.NewMemo(4096, func([sha256.Size]byte) *lossCurve { return new(lossCurve) })

// fingerprint identifies a scenario apart from its relay count and duration.
func fingerprint(s scenario.Scenario) [sha256.Size]byte {
	hash := sha256.New()
	for _, p := range []*scenario.Placement{&s.Sensors.Placement, &s.Relays.Placement} {
		fmt.Fprintln(hash, p.Box, p.Disc, p.Fixed)
		*p = scenario.Placement{} // nested pointers would print as addresses
	}
	s.Relays.Count, s.Duration = 0, 0
	fmt.Fprintf(hash, "%#v", s)
	return [sha256.Size]byte(hash.Sum(nil))
}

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
		relays *= 2
	}
	if fixed := s.Relays.Placement.Fixed; fixed != nil {
		relays = min(relays, len(fixed))
	}
	return min(relays, scenario.MaxRelays)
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
