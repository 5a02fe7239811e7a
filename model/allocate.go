package model

import (
	"errors"
	"math"

	"lorarelay/internal/coverage"
	"lorarelay/model/scenario"
)

// Allocation is the outcome of the paper's Algorithm 1.
type Allocation struct {
	// Least is r*: the least redundancy that meets the target or, if none does,
	// the one with the lowest MLP.
	Least int
	// Used is r̃: the most that costs no more time on air than Least.
	Used int
	// Met reports whether the model puts Least at or under the target.
	Met bool
}

// Allocate is Algorithm 1. It picks the redundancy, up to and including r_max,
// for a target MLP under the model mlp. The scenario's own redundancy is ignored.
// The algorithm is for equal sensors, and refuses others.
func Allocate(s scenario.Scenario, target float64, mlp func(scenario.Scenario) (float64, error)) (Allocation, error) {
	if err := s.WithRedundancy(0).Validate(); err != nil {
		return Allocation{}, err
	}
	if s, _ = coverage.Plain(s.WithRedundancy(0)); s.Mixed() {
		return Allocation{}, errors.New("the allocation of one redundancy does not cover unequal sensors")
	}
	var a Allocation
	most, lowest := s.MaxRedundancy(), math.Inf(1)
	for r := 0; r <= most && !a.Met; r++ {
		loss, err := mlp(s.WithRedundancy(r))
		if err != nil {
			return Allocation{}, err
		}
		if loss < lowest {
			a.Least, a.Met, lowest = r, loss <= target, loss
		}
	}
	frameTime := s.WithRedundancy(a.Least).FrameTime()
	for a.Used = a.Least; a.Used < most && s.WithRedundancy(a.Used+1).FrameTime() == frameTime; {
		a.Used++
	}
	return a, nil
}

// PaperMLP adapts the paper's model for [Allocate]. It fails only where the MLP
// itself is not covered.
func PaperMLP(distances Distances) func(scenario.Scenario) (float64, error) {
	return func(s scenario.Scenario) (float64, error) {
		terms, err := Paper(s, distances)
		if math.IsNaN(terms.MLP) {
			return terms.MLP, err
		}
		return terms.MLP, nil
	}
}
