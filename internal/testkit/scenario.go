// Package testkit holds what the tests of several packages share.
package testkit

import (
	"math/rand/v2"
	"time"

	"lorarelay/model/lora"
	"lorarelay/model/scenario"
)

// RandomScenario returns a small valid scenario that mixes every option. The
// same seed gives the same scenario.
func RandomScenario(seed uint64) scenario.Scenario {
	random := rand.New(rand.NewPCG(seed, 0))
	for {
		if s := drawScenario(random); s.Validate() == nil {
			return s
		}
	}
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func drawScenario(random *rand.Rand) scenario.Scenario {
	s := scenario.Paper()
	sensors, relays := &s.Sensors, &s.Relays
	sensors.Count = 2 + random.IntN(60)
	sensors.Period = pick(random, 5*time.Second, 10*time.Second, 30*time.Second)
	sensors.SpreadingFactor = pick(random, 9, 10, 10, 11)
	sensors.Redundancy = pick(random, 0, 1, 2, 3, 5)
	sensors.Placement = drawPlacement(random, sensors.Count, 20, 50)
	switch random.IntN(4) {
	case 0:
		sensors.Traffic = scenario.Poisson
	case 1:
		sensors.Jitter = pick(random, 100*time.Millisecond, 2*time.Second, sensors.Period)
	}
	s.Duration = 30 * sensors.Period

	relays.Count = pick(random, 0, 1, 2, 4)
	relays.Placement = drawPlacement(random, 4, 10, 30)
	relays.ReceiveWindow = time.Duration(pick(random, 0.4, 1, 1, 2, 2.5, 3) * float64(sensors.Period))
	relays.TransmitWindow = pick(random, 70*time.Millisecond, 120*time.Millisecond, 300*time.Millisecond)

	s.Gateways = []scenario.Position{{}, {X: 70, Y: 75}, {X: 0, Y: 70}}[:pick(random, 1, 1, 2, 3)]
	s.Radio.DutyCycle = 1
	s.Radio.OverheadBytes = pick(random, 0, 0, 13)
	s.Radio.ChannelsMHz = []float64{868, 433, 915}[:1+random.IntN(3)]
	s.Radio.ChannelDraw = pick(random, scenario.PerFrame, scenario.PerReceiver)
	s.Receiver = scenario.Receiver{
		Sensitivity:          scenario.Sensitivity{Table: pick(random, lora.LoRaSim, lora.SX1272, lora.SX1276)},
		Capture:              pick(random, scenario.Capture{DB: 6}, scenario.Capture{DB: 6}, scenario.Capture{DB: 1}, scenario.Capture{None: true}),
		Interference:         pick(random, scenario.Strongest, scenario.Sum),
		PreambleGraceSymbols: pick(random, 0, 3, 8),
	}
	s.Propagation = pick(random,
		scenario.Propagation{Exponent: 4},
		scenario.Propagation{Exponent: 4.4},
		scenario.Propagation{Exponent: 2.7, Reference: scenario.Reference{DistanceM: 40, LossDB: 135}})
	s.Propagation.ShadowingDB = pick(random, 0.0, 0, 3, 8)
	s.Propagation.Fading.NakagamiM = pick(random, 0, 0.5, 1, 1.2, 4)
	return s
}

func drawPlacement(random *rand.Rand, count int, from, to float64) scenario.Placement {
	box := scenario.Placement{Box: &scenario.Box{X: scenario.Range{Min: from, Max: to}, Y: scenario.Range{Min: from / 2, Max: to}}}
	disc := scenario.Placement{Disc: &scenario.Disc{Centre: scenario.Position{X: from, Y: from}, RadiusM: to - from}}
	var fixed scenario.Placement
	for range count {
		fixed.Fixed = append(fixed.Fixed, box.At(random.Float64(), random.Float64()))
	}
	return pick(random, box, disc, fixed)
}
