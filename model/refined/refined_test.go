package refined

import (
	"fmt"
	"math"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/mathext"

	"lorarelay/internal/numeric"
	"lorarelay/model/scenario"
)

func at(positions ...scenario.Position) scenario.Placement {
	return scenario.Placement{Fixed: positions}
}

func bare(s *scenario.Scenario) {
	s.Receiver.Capture.None, s.Propagation.Fading = true, scenario.Fading{}
}

func oneChannel(s *scenario.Scenario) { s.Radio.ChannelsMHz = []float64{868} }

func expectRefined(t *testing.T, s scenario.Scenario, want, tolerance float64) {
	t.Helper()
	if got := refined(t, s); !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("got %g, want %g for %+v", got, want, s)
	}
}

func TestRefinedOneSensorLosesToFadingAlone(t *testing.T) {
	for m, distance := range map[float64]float64{0.5: 100, 1: 50, 5: 100, 100: 120} {
		s := paperWith(1, 0, 2)
		s.Sensors.Placement, s.Propagation.Fading.NakagamiM = at(scenario.Position{X: distance}), m
		s.Radio.ChannelsMHz = []float64{868, 433}
		frameLoss := 0.0
		for _, mhz := range s.Radio.ChannelsMHz {
			marginDB := 14 + 40*math.Log10(299.792458/mhz/(4*math.Pi*distance)) + 132.75
			frameLoss += mathext.GammaIncReg(m, m*math.Pow(10, -marginDB/10)) / 2
		}
		expectRefined(t, s, frameLoss*frameLoss*frameLoss, 0.005)
	}
}

func TestRefinedShadowingLastsForAllFrames(t *testing.T) {
	s := varied(paperWith(1, 0, 3), bare, oneChannel, shadowing(4))
	s.Sensors.Placement = at(scenario.Position{X: 50})
	marginDB := 14 + 40*math.Log10(299.792458/868/(4*math.Pi*50)) + 132.75
	expectRefined(t, s, math.Erfc(marginDB/4/math.Sqrt2)/2, 0.02)
}

// Without capture or fading, K overlapping sensors take each frame with chance
// 1 − (1 − 1/n_c)^K, and K lasts.
func TestRefinedOverlapsLast(t *testing.T) {
	for _, r := range []int{0, 3, 6} {
		s := varied(paperWith(60, 0, r), bare)
		overlapping, want := numeric.Binomial(59, 2*s.CollisionWindow().Seconds()/30), 0.0
		for i, mass := range overlapping.Mass {
			want += mass * math.Pow(1-math.Pow(2.0/3, float64(overlapping.Least+i)), float64(r+1))
		}
		expectRefined(t, s, want, 0.005)
	}
}

func TestRefinedPureALOHA(t *testing.T) {
	const others, load = 9999, 0.5
	s := varied(paperWith(others+1, 0, 1), bare, oneChannel, poisson)
	s.Receiver.PreambleGraceSymbols = 0
	s.Sensors.Period, s.Sensors.MaxDelay = (others/load-1)*s.FrameTime(), 24*time.Hour
	expectRefined(t, s, math.Pow(1-math.Exp(-2*load), 2), 0.01)
}

// Of two equal Rayleigh signals, one is τ times the other with chance 1/(1 + τ).
func TestRefinedCaptureUnderRayleighFading(t *testing.T) {
	s := varied(paperWith(2, 0, 0), oneChannel)
	s.Sensors.Placement, s.Propagation.Fading.NakagamiM = at(scenario.Position{X: 2}, scenario.Position{Y: 2}), 1
	expectRefined(t, s, 2*s.CollisionWindow().Seconds()/30*(1-1/(1+math.Pow(10, 0.6))), 0.005)
}

// A sensor that only relays hear loses what starts while all of them are deaf,
// and each further relay is deaf one slot later.
func TestRefinedStaggersTheRelaysWindows(t *testing.T) {
	s := varied(paperWith(1, 0, 0), bare)
	s.Sensors.Placement = at(scenario.Position{X: 160})
	s.Relays.Placement = at(scenario.Position{X: 70}, scenario.Position{X: 72}, scenario.Position{X: 74})
	frame := s.FrameTime().Seconds()
	for relays, want := range []float64{1, (frame + 0.3) / 30.3, frame / 30.3, 0} {
		s.Relays.Count = relays
		expectRefined(t, s, want, 0.01)
	}
}

// The values come from an independent prototype with a few per cent of noise.
func TestRefinedAgreesWithPrototype(t *testing.T) {
	t.Parallel()
	expectRefined(t, paperWith(60, 0, 3), 0.0147, 0.03)
	expectRefined(t, paperWith(60, 8, 3), 0.0060, 0.05)
	expectRefined(t, paperWith(60, 8, 0), 0.058, 0.05)
	expectRefined(t, paperWith(140, 4, 3), 0.043, 0.05)
	expectRefined(t, varied(paperWith(60, 8, 3), perReceiver), 2.8e-4, 0.1)
	expectRefined(t, varied(paperWith(60, 16, 6), perReceiver), 2.5e-5, 0.1)
}

func TestRefinedAgreesWithSimulator(t *testing.T) {
	t.Parallel()
	for seed := range uint64(12) {
		compare(t, fmt.Sprint("random ", seed), coveredScenario(seed), 0.05, 3e5)
	}
	for seed := range uint64(3) {
		compare(t, fmt.Sprint("floor ", seed), floorScenario(seed), 0.05, 5e5)
		compare(t, fmt.Sprint("discards ", seed), discardScenario(seed), 0.05, 3e5)
	}
	compare(t, "LoRaSim", loRaSimScenario(1000*time.Second, 1), 0.05, 3e5)
}

func TestRefinedDoesNotDependOnEarlierCalls(t *testing.T) {
	counts := []int{20, 0, 16, 3}
	want := make([]float64, len(counts))
	for i, relays := range counts {
		forgetRefined()
		want[i] = refined(t, paperWith(100, relays, 2))
	}
	forgetRefined()
	var calls sync.WaitGroup
	for i, relays := range counts {
		calls.Go(func() {
			if got := MLP(paperWith(100, relays, 2)); got != want[i] {
				t.Errorf("%d relays: %v alone, but %v among other calls", relays, want[i], got)
			}
		})
	}
	calls.Wait()
}

func TestRefinedTellsPlacementsApart(t *testing.T) {
	s := paperWith(60, 0, 3)
	before := refined(t, s)
	s.Sensors.Placement.Box.X.Max = 200
	if after := refined(t, s); after < 2*before {
		t.Errorf("a far wider floor takes the loss from %g to %g", before, after)
	}
}

func TestRefinedIsAFallingProbabilityAtTheExtremes(t *testing.T) {
	t.Parallel()
	for name, change := range map[string]func(*scenario.Scenario){
		"overload":        func(s *scenario.Scenario) { s.Sensors.Count = 3000 },
		"out of range":    func(s *scenario.Scenario) { s.Gateways[0].X = 1e9 },
		"nothing is lost": func(s *scenario.Scenario) { s.Sensors.Count, s.Propagation.Fading.NakagamiM = 1, 0 },
		"wild shadowing":  shadowing(50),
		"tiny jitter":     jitter(1),
		"infinite margin": func(s *scenario.Scenario) { s.Receiver.Capture.DB = math.Inf(1) },
		"infinite loss": func(s *scenario.Scenario) {
			s.Propagation.Reference = scenario.Reference{DistanceM: 1, LossDB: math.Inf(1)}
		},
		"all in one spot": func(s *scenario.Scenario) {
			spot := scenario.Placement{Disc: &scenario.Disc{}}
			s.Sensors.Count, s.Sensors.Placement, s.Relays.Placement, s.Relays.MinSeparationM = 200, spot, spot, 0
		},
	} {
		s, previous := varied(paperWith(20, 0, 1), change), 1.0
		for s.Relays.Count = range 17 {
			mlp := refined(t, s)
			if !(mlp >= 0 && mlp <= previous) {
				t.Errorf("%s: relay %d takes the loss from %g to %g", name, s.Relays.Count, previous, mlp)
			}
			previous = mlp
		}
	}
}
