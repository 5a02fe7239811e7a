package model

import (
	"crypto/sha256"
	"fmt"
	"math"

	"lorarelay/model/scenario"
)

// Refined is the MLP with what lasts through a run held fixed: where the nodes
// stand, their shadowing, and which sensors send close in time to which. Given
// those, frames and receivers fail independently, so
//
//	MLP = E[ D^r · Π_gateways q_g · Π_relays f_i ]
//
// where D is the chance that a repeat misses every gateway, q_g that the first
// frame misses gateway g, and f_i that its path through relay i fails. The
// paper's model takes the expectation of each factor before it multiplies.
//
// The same scenario always gives the same bits. Where the model does not apply,
// the result is NaN and the error a [*NotCoveredError]. Refined is safe for
// concurrent use, and scenarios that differ only in their relay count share
// their work.
func Refined(s scenario.Scenario) (float64, error) {
	if err := s.Validate(); err != nil {
		return math.NaN(), err
	}
	if err := RefinedCovers(s); err != nil {
		return math.NaN(), err
	}
	return lossCurves.get(fingerprint(s)).at(s), nil
}

// RefinedCovers returns a [*NotCoveredError] if [Refined] gives no number for a
// valid scenario.
func RefinedCovers(s scenario.Scenario) error {
	var reason string
	switch timing := newTiming(s); {
	case s.Receiver.Interference == scenario.Sum:
		reason = "summed interference"
	case s.Sensors.Count > 1 && 2*timing.window > 1:
		reason = "sensors that are on air more than half of the time"
	case timing.directCost(s)*fewestCases > mostDirectWork:
		reason = "this many overlapping frames at this many gateways"
	default:
		return nil
	}
	return &NotCoveredError{"refined", reason}
}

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
