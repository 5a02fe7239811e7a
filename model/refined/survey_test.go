package refined

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"lorarelay/internal/testkit"
	"lorarelay/model/scenario"
	"lorarelay/sim"
)

// allowedError is how far the model may lie beyond the simulator's interval.
const allowedError = 0.10

// A comparison is the model against the simulator at one point.
type comparison struct {
	name      string
	model     float64
	simulated sim.Interval
}

// beyond is the model's distance from the simulator's 95 % interval, over the
// nearer limit. It is negative where the model is the lower.
func (c comparison) beyond() float64 {
	nearest := min(max(c.model, c.simulated.Low), c.simulated.High)
	if nearest == c.model {
		return 0
	}
	return c.model/nearest - 1
}

func (c comparison) String() string {
	return fmt.Sprintf("%s: model %.4g, simulated %.4g (%.4g to %.4g), %+.1f %% beyond",
		c.name, c.model, c.simulated.Value, c.simulated.Low, c.simulated.High, 100*c.beyond())
}

// compare covers every relay count up to the scenario's. It simulates until the
// last has the precision, or until the given number of measurements.
func compare(t *testing.T, name string, s scenario.Scenario, precision float64, measurements int) (points []comparison) {
	t.Helper()
	stop := sim.Stop{Precision: precision, MinLosses: 100, MaxRuns: max(measurements/(s.Sensors.Count*s.MeasurementsPerSensor()), 32)}
	totals, worker := make([]sim.Tally, s.Relays.Count+1), new(sim.Worker)
	for last := &totals[s.Relays.Count]; last.Runs == 0 || !stop.Ends(last.Estimate(s)); {
		tallies, err := worker.Run(context.Background(), s, stop.NextBatch(s, 1, int(last.Runs)))
		if err != nil {
			t.Fatal(err)
		}
		for relays := range totals {
			totals[relays].Add(tallies[relays])
		}
	}
	for relays, total := range totals {
		s.Relays.Count = relays
		point := comparison{fmt.Sprintf("%s, %d relays", name, relays), refined(t, s), total.Estimate(s).MLR}
		if !(math.Abs(point.beyond()) <= allowedError) {
			t.Error(point)
		}
		points = append(points, point)
	}
	return points
}

// coveredScenario is a random scenario with the one kind of interference that
// the model covers.
func coveredScenario(seed uint64) scenario.Scenario {
	s := testkit.RandomScenario(seed)
	s.Receiver.Interference = scenario.Strongest
	return s
}

func choose[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// floorScenario is a random variation on the paper's floor.
func floorScenario(seed uint64) scenario.Scenario {
	random := rand.New(rand.NewPCG(seed, 1))
	s := paperWith(choose(random, 20, 40, 60, 100, 160, 250, 400), choose(random, 4, 8, 16), random.IntN(7))
	s.Duration = 20 * time.Minute
	s.Radio.ChannelDraw = choose(random, scenario.PerFrame, scenario.PerReceiver)
	s.Sensors.Jitter = choose[time.Duration](random, 0, 0, 0, 500, 2000, 10_000, 30_000) * time.Millisecond
	if s.Sensors.Jitter == 0 && random.IntN(3) == 0 {
		poisson(&s)
	}
	s.Propagation.ShadowingDB = choose(random, 0.0, 0, 4, 8)
	s.Propagation.Fading.NakagamiM = choose(random, 1.2, 1.2, 1.2, 0, 0.5, 3, 100)
	s.Relays.ReceiveWindow = choose[time.Duration](random, 30, 30, 45, 60) * time.Second
	s.Relays.MinSeparationM = choose(random, 0.0, 1, 1, 2)
	if random.IntN(3) == 0 {
		centre := choose(random, scenario.Position{}, scenario.Position{X: 30, Y: 30})
		s.Sensors.Placement = scenario.Placement{Disc: &scenario.Disc{Centre: centre, RadiusM: choose(random, 20.0, 60)}}
		s.Relays.Placement = scenario.Placement{Disc: &scenario.Disc{Centre: centre, RadiusM: choose(random, 10.0, 40)}}
	}
	if random.IntN(4) == 0 {
		twoGateways(&s)
	}
	return s
}

// discardScenario gives the relays' frames about as much room as they have
// traffic, where P_drop is at its steepest.
func discardScenario(seed uint64) scenario.Scenario {
	random := rand.New(rand.NewPCG(seed, 2))
	s := paperWith(1, 8, random.IntN(3))
	s.Duration = 10 * time.Minute
	s.Radio.ChannelDraw = choose(random, scenario.PerFrame, scenario.PerReceiver)
	s.Sensors.Traffic = choose(random, scenario.Periodic, scenario.Poisson)
	s.Relays.ReceiveWindow = choose[time.Duration](random, 30, 45, 90) * time.Second
	s.Relays.TransmitWindow = choose[time.Duration](random, 70, 120, 300) * time.Millisecond
	periods := float64(s.Relays.ReceiveWindow) / float64(s.Sensors.Period)
	s.Sensors.Count = int(choose(random, 1, 1.2, 1.5) * float64(s.RelayCapacity()) / periods)
	return s
}

// loRaSimScenario has 100 Poisson sensors at SF12 on one channel, around the gateway.
func loRaSimScenario(period time.Duration, r int) scenario.Scenario {
	s := varied(paperWith(100, 4, r), poisson)
	s.Duration, s.Sensors.Period, s.Sensors.MaxDelay = 100*period, period, 10*period
	s.Sensors.SpreadingFactor, s.Sensors.MeasurementBytes, s.Sensors.StorageBytes = 12, 20, 200
	s.Sensors.Placement = scenario.Placement{Disc: &scenario.Disc{RadiusM: 100}}
	s.Relays.Placement = scenario.Placement{Disc: &scenario.Disc{RadiusM: 70}}
	s.Radio.ChannelsMHz, s.Radio.DutyCycle = []float64{860}, 1
	s.Propagation = scenario.Propagation{Exponent: 2.08, Reference: scenario.Reference{DistanceM: 40, LossDB: 127.41}}
	return s
}

func TestRefinedSurvey(t *testing.T) {
	if os.Getenv("LORARELAY_SURVEY") != "1" {
		t.Skip("takes minutes; set LORARELAY_SURVEY=1")
	}
	t.Run("figures", func(t *testing.T) {
		var points []comparison
		noise := 0.0
		for _, draw := range []scenario.ChannelDraw{scenario.PerFrame, scenario.PerReceiver} {
			figures := []scenario.Scenario{paperWith(60, 16, 0), paperWith(60, 16, 3), paperWith(60, 16, 6)}
			for sensors := 20; sensors <= 160; sensors += 20 {
				figures = append(figures, paperWith(sensors, 8, 3))
			}
			for _, s := range figures {
				// Short runs have the same mean, and try more placements for the time.
				s.Radio.ChannelDraw, s.Duration = draw, 30*time.Minute
				name := fmt.Sprintf("%s, %d sensors, r = %d", draw, s.Sensors.Count, s.Sensors.Redundancy)
				points = append(points, compare(t, name, s, 0.03, 1e9)...)
				noise = max(noise, integrationError(s))
			}
		}
		t.Logf("the integration error is at most %.1f %%", 100*noise)
		summarise(t, points)
	})
	survey := func(name string, scenarios uint64, measurements int, draw func(uint64) scenario.Scenario) {
		t.Run(name, func(t *testing.T) {
			var points []comparison
			for seed := range scenarios {
				points = append(points, compare(t, fmt.Sprint("seed ", seed), draw(seed), 0.02, measurements)...)
			}
			summarise(t, points)
		})
	}
	survey("random", 400, 5e6, coveredScenario)
	survey("floor", 120, 1e7, floorScenario)
	survey("discards", 40, 1e7, discardScenario)
	survey("lorasim", 6, 1e7, func(i uint64) scenario.Scenario {
		return loRaSimScenario([]time.Duration{100, 1000}[i%2]*time.Second, int(i/2))
	})
}

func summarise(t *testing.T, points []comparison) {
	t.Helper()
	var errors []float64
	for _, point := range points {
		if c := point.simulated; c.High < 1.05*c.Value {
			errors = append(errors, 100*math.Abs(point.model/c.Value-1))
		}
	}
	slices.Sort(errors)
	t.Logf("%d points; at the %d that are simulated to 5 %%, the estimates differ by %.1f %% in the median and %.1f %% at most",
		len(points), len(errors), errors[len(errors)/2], errors[len(errors)-1])
	slices.SortStableFunc(points, func(a, b comparison) int { return cmp.Compare(math.Abs(b.beyond()), math.Abs(a.beyond())) })
	for _, point := range points[:min(len(points), 10)] {
		t.Log(point)
	}
}

// integrationError is the standard deviation of the model over equally good
// point sets, relative to its mean.
func integrationError(s scenario.Scenario) float64 {
	values := make([]float64, 8)
	for i := range values {
		direct := newField(s, uint64(i)).directLoss()
		values[i] = newField(s, uint64(i)).relayedLoss(direct, s.Relays.Count)[s.Relays.Count]
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	return deviation / mean
}
