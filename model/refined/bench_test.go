package refined

import (
	"math"
	"testing"
	"time"

	"lorarelay/model/scenario"
)

func forgetRefined() {
	lossCurves.Forget()
	fadeTables.Forget()
}

func paperWith(sensors, relays, redundancy int) scenario.Scenario {
	s := scenario.Paper()
	s.Sensors.Count, s.Relays.Count, s.Sensors.Redundancy = sensors, relays, redundancy
	return s
}

func varied(s scenario.Scenario, changes ...func(*scenario.Scenario)) scenario.Scenario {
	for _, change := range changes {
		change(&s)
	}
	return s
}

func perReceiver(s *scenario.Scenario) { s.Radio.ChannelDraw = scenario.PerReceiver }

func poisson(s *scenario.Scenario) { s.Sensors.Traffic = scenario.Poisson }

func twoGateways(s *scenario.Scenario) { s.Gateways = []scenario.Position{{}, {X: 70, Y: 75}} }

func jitter(d time.Duration) func(*scenario.Scenario) {
	return func(s *scenario.Scenario) { s.Sensors.Jitter = d }
}

func shadowing(dB float64) func(*scenario.Scenario) {
	return func(s *scenario.Scenario) { s.Propagation.ShadowingDB = dB }
}

func fixedSensors(s *scenario.Scenario) {
	var fixed []scenario.Position
	for i := range uint64(s.Sensors.Count) {
		fixed = append(fixed, s.Sensors.Placement.At(unit(i*siteStrides[0]), unit(i*siteStrides[1])))
	}
	s.Sensors.Placement = scenario.Placement{Fixed: fixed}
}

func unseparated(s *scenario.Scenario) { s.Relays.MinSeparationM = 0 }

// Every iteration starts with empty caches.
func BenchmarkRefined(b *testing.B) {
	for _, point := range []struct {
		name string
		scenario.Scenario
	}{
		{"NoRelay", paperWith(60, 0, 3)},
		{"NoRelayJitter2s", varied(paperWith(60, 0, 3), jitter(2*time.Second))},
		{"NoRelayJitter30s", varied(paperWith(60, 0, 3), jitter(30*time.Second))},
		{"NoRelayTwoGateways", varied(paperWith(60, 0, 3), twoGateways)},
		{"16Relays", paperWith(60, 16, 6)},
		{"16RelaysPerReceiver", varied(paperWith(60, 16, 6), perReceiver)},
		{"16RelaysNoRepeat", varied(paperWith(60, 16, 0), perReceiver)},
		{"160Sensors8Relays", paperWith(160, 8, 3)},
		{"160Sensors8RelaysPerReceiver", varied(paperWith(160, 8, 3), perReceiver)},
		{"2000Fixed", varied(paperWith(2000, 16, 3), fixedSensors)},
		{"10000Sensors100Relays", varied(paperWith(10_000, 100, 3), unseparated, perReceiver)},
		{"100000Sensors", paperWith(100_000, 16, 3)},
		{"100000PoissonTwoGateways", varied(paperWith(100_000, 16, 3), poisson, twoGateways)},
	} {
		b.Run(point.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				forgetRefined()
				refined(b, point.Scenario)
			}
		})
	}
}

func BenchmarkRefinedRelaySweep(b *testing.B) {
	for b.Loop() {
		forgetRefined()
		for relays := range 17 {
			refined(b, paperWith(60, relays, 3))
		}
	}
}

func BenchmarkRefinedPlan(b *testing.B) {
	for b.Loop() {
		forgetRefined()
		for relays := range 17 {
			for r := range 7 {
				for _, ms := range []time.Duration{0, 500, 1000, 2000, 5000, 10_000, 30_000} {
					refined(b, varied(paperWith(60, relays, r), jitter(ms*time.Millisecond)))
				}
			}
		}
	}
}

func refined(tb testing.TB, s scenario.Scenario) float64 {
	tb.Helper()
	mlp := MLP(s)
	if math.IsNaN(mlp) {
		tb.Fatalf("no number: %v %s", s.Validate(), Uncovered(s))
	}
	return mlp
}
