package model

import (
	"math"

	"lorarelay/model/refined"
	"lorarelay/model/scenario"
)

// Refined is the MLP with what lasts through a run held fixed: where the nodes
// stand, their shadowing, and which sensors send close in time to which. Package
// [refined] has the method.
//
// The same scenario always gives the same bits. Where the model does not apply,
// the result is NaN and the error a [*NotCoveredError]. Refined is safe for
// concurrent use, and scenarios that differ only in their relay count share
// their work.
func Refined(s scenario.Scenario) (float64, error) {
	if mlp := refined.MLP(s); !math.IsNaN(mlp) {
		return mlp, nil
	}
	if err := s.Validate(); err != nil {
		return math.NaN(), err
	}
	return math.NaN(), RefinedCovers(s)
}

// RefinedCovers returns a [*NotCoveredError] if [Refined] gives no number for a
// valid scenario.
func RefinedCovers(s scenario.Scenario) error {
	if reason := refined.Uncovered(s); reason != "" {
		return &NotCoveredError{"refined", reason}
	}
	return nil
}
