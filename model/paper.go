// Package model computes the measurement loss probability (MLP) of a scenario
// without simulating it, and allocates redundancy from it.
//
// [Paper] is the formula of Borkotoky, Schilcher and Bettstetter as printed.
// It is far more optimistic than simulation. [Refined] accounts for what lasts
// through a run, and agrees with simulation. [Allocate] is the paper's
// Algorithm 1 over either.
package model

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"lorarelay/internal/coverage"
	"lorarelay/internal/numeric"
	"lorarelay/model/scenario"
)

// NotCoveredError says why a model gives no number for a valid scenario.
type NotCoveredError struct {
	Model  string // "paper" or "refined"
	Reason string
}

func (e *NotCoveredError) Error() string {
	name := "the " + e.Model + " model"
	if e.Model == "paper" {
		name = "the paper's model"
	}
	return name + " does not cover " + e.Reason
}

// Distances are the ranges, in metres, over which the paper's model takes the
// length of each kind of link to be uniform.
type Distances struct {
	SensorGateway, SensorRelay, RelayGateway scenario.Range
}

// PlacementDistances are the least and greatest distances that the placements
// allow, rounded to whole metres as the paper does.
func PlacementDistances(s scenario.Scenario) Distances {
	s, _ = coverage.Plain(s)
	rounded := func(from, to scenario.Placement) scenario.Range {
		exact := from.DistanceRange(to)
		return scenario.Range{
			Min: max(math.Round(exact.Min), scenario.MinDistanceM),
			Max: max(math.Round(exact.Max), scenario.MinDistanceM),
		}
	}
	sensors, relays := s.Sensors.Placement.First(s.Sensors.Count), s.Relays.Placement.First(s.Relays.Count)
	gateways := scenario.Placement{Fixed: s.Gateways}
	return Distances{rounded(sensors, gateways), rounded(sensors, relays), rounded(relays, gateways)}
}

// PaperTerms are the probabilities in the paper's model. A term that the model
// cannot give is NaN.
type PaperTerms struct {
	Interference float64 // P_i: a frame is lost at the gateway to a collision
	Fading       float64 // P_f: a frame is too weak at the gateway
	Direct       float64 // P_dir: all r + 1 frames miss the gateway
	Window       float64 // P_rw: a frame lies within a relay's receive window
	SensorRelay  float64 // P_s-r, or θ: a relay misses a frame
	Drop         float64 // P_drop: a relay discards a measurement that it heard
	DropApprox   float64 // the same, ignoring frames that the window's edge cuts
	RelayGateway float64 // P_r-g: a relay's frame is too weak at the gateway
	Relay        float64 // P_r: the path through one relay fails
	MLP          float64 // P_dir · P_r^ω
}

// Paper evaluates the paper's model. If some or all terms are NaN, the error is
// a [*NotCoveredError] that says why; the other terms still hold.
func Paper(s scenario.Scenario, distances Distances) (PaperTerms, error) {
	nan := math.NaN()
	t := PaperTerms{nan, nan, nan, nan, nan, nan, nan, nan, nan, nan}
	if err := checkPaperInput(s, distances); err != nil {
		return t, err
	}
	s, _ = coverage.Plain(s)

	t.Interference = interferenceOutage(s, distances.SensorGateway)
	t.Fading = fadingOutage(s, distances.SensorGateway, s.Sensors.SpreadingFactor)
	t.Direct = math.Pow(numeric.Either(t.Interference, t.Fading), float64(s.Sensors.Redundancy+1))
	t.Window = windowProbability(s)
	t.SensorRelay = numeric.Either(interferenceOutage(s, distances.SensorRelay), fadingOutage(s, distances.SensorRelay, s.Sensors.SpreadingFactor))
	t.RelayGateway = fadingOutage(s, distances.RelayGateway, s.Relays.SpreadingFactor)

	var err error
	if window, period := s.Relays.ReceiveWindow, s.Sensors.Period; window%period == 0 {
		load := relayLoad{sensors: s.Sensors.Count, periods: int(window / period), capacity: s.RelayCapacity()}
		t.Drop = load.dropProbability(t.SensorRelay, 1-s.SensorDutyCycle())
		t.DropApprox = load.dropProbability(t.SensorRelay, 1)
	} else {
		err = &NotCoveredError{"paper", "a relay's discards unless its receive window is a whole number of periods (ξ)"}
	}
	t.Relay = 1 - t.Window*(1-t.SensorRelay)*(1-t.Drop)*(1-t.RelayGateway)
	t.MLP = t.Direct * math.Pow(t.Relay, float64(s.Relays.Count)) // NaN^0 is 1, as it should be here
	return t, err
}

func checkPaperInput(s scenario.Scenario, d Distances) error {
	if err := s.Validate(); err != nil {
		return err
	}
	if err := PaperCovers(s); err != nil {
		return err
	}
	for _, r := range []scenario.Range{d.SensorGateway, d.SensorRelay, d.RelayGateway} {
		if !(r.Min > 0 && r.Min <= r.Max) || math.IsInf(r.Max, 0) {
			return fmt.Errorf("distances from %v to %v m are no range of positive lengths", r.Min, r.Max)
		}
	}
	return nil
}

// PaperCovers returns a [*NotCoveredError] if the scenario has a feature for
// which the paper's model has no term, so that its number would be that of
// another scenario.
func PaperCovers(s scenario.Scenario) error {
	s, reason := coverage.Plain(s)
	switch reason = cmp.Or(reason, coverage.Relays(s.Relays)); {
	case reason != "":
	case len(s.Gateways) > 1:
		reason = "several gateways"
	case s.Sensors.Traffic != scenario.Periodic:
		reason = "Poisson traffic"
	case s.Sensors.Jitter > 0:
		reason = "jitter"
	case s.Propagation.ShadowingDB > 0:
		reason = "shadowing"
	case s.Propagation.Fading.None():
		reason = "links without fading"
	case s.Receiver.Capture.None:
		reason = "receivers without capture"
	case s.Receiver.Interference == scenario.Sum:
		reason = "summed interference"
	default:
		return nil
	}
	return &NotCoveredError{"paper", reason}
}

// windowProbability is P_rw = (t_rx − t_f) / (t_rx + t_tx).
func windowProbability(s scenario.Scenario) float64 {
	return max(0, float64(s.Relays.ReceiveWindow-s.FrameTime())/float64(s.Relays.Cycle()))
}

// fadingOutage is P_f = ∫ F_A(u^α ψ/γ) f_D(u) du, with λ at the channels' mean frequency.
func fadingOutage(s scenario.Scenario, distances scenario.Range, spreadingFactor int) float64 {
	sensitivityDBm, known := s.SensitivityDBm(spreadingFactor)
	if !known {
		return math.NaN()
	}
	floor := scenario.FromDB(sensitivityDBm) / s.PowerAt1mMW(stat.Mean(s.Radio.ChannelsMHz, nil))
	gain, outage := unitGamma(s.Propagation.Fading.NakagamiM), 0.0
	for _, u := range uniformNodes(distances) {
		outage += u.weight * gain.CDF(math.Pow(u.at, s.Propagation.Exponent)*floor)
	}
	return min(outage, 1)
}

// interferenceOutage is
//
//	P_i = 1 − ∫∫ exp(−κ(a, w)) f_A(a) f_D(w) da dw
//	κ(a, w) = (n − 1) f / n_c · [1 − ∫ F_A(a u^α w^−α / τ) f_D(u) du]
func interferenceOutage(s scenario.Scenario, distances scenario.Range) float64 {
	load := float64(s.Sensors.Count-1) * s.SensorDutyCycle() / float64(len(s.Radio.ChannelsMHz))
	outage := 0.0
	for _, threat := range threats.Get(contest{distances, s.Propagation.Exponent, s.Propagation.Fading.NakagamiM, s.Receiver.Capture.Tolerance()}) {
		outage -= threat.weight * math.Expm1(-load*threat.at)
	}
	return min(outage, 1)
}

// A contest is what decides whether one colliding frame destroys another.
type contest struct {
	distances              scenario.Range
	exponent, m, tolerance float64
}

// threats is the distribution of the bracket in κ over a and w. It depends on
// neither n nor r, so the points of a sweep share it.
var threats = numeric.NewMemo(64, func(c contest) []node {
	gain, distances, gains := unitGamma(c.m), uniformNodes(c.distances), gammaNodes(c.m)
	pathLoss := make([]float64, len(distances))
	for i, u := range distances {
		pathLoss[i] = math.Pow(u.at, c.exponent)
	}
	var nodes []node
	for i, w := range distances {
		for _, a := range gains {
			threat := 0.0
			for j, u := range distances {
				threat += u.weight * gain.Survival(c.tolerance*a.at*pathLoss[j]/pathLoss[i])
			}
			nodes = append(nodes, node{threat, w.weight * a.weight})
		}
	}
	return nodes
})
