package sim

import (
	"cmp"
	"reflect"
	"slices"
	"testing"
	"time"

	"lorarelay/internal/testkit"
	"lorarelay/model/scenario"
)

// exhaustive takes the engine's random quantities but none of its shortcuts: it
// asks every receiver about every frame, and fills every relay's buffer. It
// returns the losses by relay count and sensor, and how many were discarded.
func exhaustive(n *network) (losses []int32, discarded int) {
	var air []frame
	extra := int32(40 + n.measurements)
	for i := range n.sensors {
		s := &n.sensors[i]
		f := frame{n.firstStart(s), int32(i), 0}
		for ; f.number > -extra; f.number-- {
			f.start -= n.gapBefore(s, int64(f.number))
		}
		for ; f.number < int32(n.measurements+n.Sensors.Redundancy)+extra; f.number++ {
			air = append(air, f)
			f.start += n.gapBefore(s, int64(f.number+1))
		}
	}
	slices.SortFunc(air, func(a, b frame) int { return cmp.Compare(a.start, b.start) })

	delivered := map[[2]int32]bool{}
	countLosses := func() {
		for sensor := range int32(len(n.sensors)) {
			lost := int32(0)
			for measurement := range int32(n.measurements) {
				lost += int32(one(!delivered[[2]int32{sensor, measurement}]))
			}
			losses = append(losses, lost)
		}
	}
	for gateway := range n.Gateways {
		for i, f := range air {
			if n.decodes(air, i, n.linksTo(gateway)) {
				for age := range int32(n.Sensors.Redundancy + 1) {
					delivered[[2]int32{f.sensor, f.number - age}] = true
				}
			}
		}
	}
	countLosses()
	for relay := range n.relays {
		links, buffers := n.linksTo(len(n.Gateways)+relay), map[window][]frame{}
		for i, f := range air {
			if win, inside := n.windowOf(relay, f.start); inside && n.decodes(air, i, links) {
				buffers[win] = append(buffers[win], f)
			}
		}
		for win, heard := range buffers {
			slices.SortFunc(heard, func(a, b frame) int {
				return cmp.Compare(links[a.sensor].priority(int64(a.number)), links[b.sensor].priority(int64(b.number)))
			})
			discarded += max(0, len(heard)-n.capacity)
			for _, f := range heard[:min(len(heard), n.capacity)] {
				if n.reachesGateway(win) {
					delivered[[2]int32{f.sensor, f.number}] = true
				}
			}
		}
		countLosses()
	}
	return losses, discarded
}

func TestLazyEqualsExhaustive(t *testing.T) {
	longRun := paperWith(5, 2, 70)
	longRun.Sensors.Period, longRun.Sensors.StorageBytes, longRun.Radio.DutyCycle = 2*time.Second, 70, 1
	longRun.Duration, longRun.Propagation.Exponent = (2*blockLength+9)*longRun.Sensors.Period, 4.7
	crowded := paperWith(1500, 1, 1)
	crowded.Duration = 5 * time.Minute
	scenarios := []scenario.Scenario{longRun, crowded}
	for seed := range uint64(200) {
		scenarios = append(scenarios, testkit.RandomScenario(seed))
	}

	w, withDiscards := new(Worker), 0
	for i, s := range scenarios {
		if err := s.Validate(); err != nil {
			t.Fatal(err)
		}
		w.prepare(s)
		w.placeSensors(1, i)
		w.placeRelays(0)
		want, discarded := exhaustive(&w.network)
		withDiscards += one(discarded > 0)
		for _, w.sweeping = range []bool{true, s.Sensors.Traffic == scenario.Poisson} {
			if err := w.countLosses(t.Context()); err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(w.losses, want) {
				t.Fatalf("scenario %d, sweeping %v:\n got %v\nwant %v\n%+v", i, w.sweeping, w.losses, want, s)
			}
		}
	}
	if withDiscards < 20 {
		t.Errorf("only %d scenarios had discards", withDiscards)
	}
}

func TestFewerRelaysAreAPrefix(t *testing.T) {
	jamming := paperWith(20, 3, 0)
	jamming.Relays.MinSeparationM = 6.5
	scenarios := []scenario.Scenario{jamming}
	for seed := range uint64(60) {
		scenarios = append(scenarios, testkit.RandomScenario(seed))
	}
	for _, s := range scenarios {
		batch := Batch{Seed: 3, Runs: 20}
		for relays, want := range mustRun(t, s, batch) {
			s.Relays.Count = relays
			if got := mustRun(t, s, batch)[relays]; !reflect.DeepEqual(got, want) {
				t.Fatalf("%d relays alone give %+v, but %+v beside more", relays, got, want)
			}
		}
	}
}

func TestSplittingABatchChangesNothing(t *testing.T) {
	s := paperWith(120, 2, 1)
	sum := mustRun(t, s, Batch{Seed: 5, First: 3, Runs: 7})[2]
	sum.Add(mustRun(t, s, Batch{Seed: 5, Runs: 3})[2])
	if whole := mustRun(t, s, Batch{Seed: 5, Runs: 10})[2]; !reflect.DeepEqual(sum, whole) {
		t.Errorf("parts give %+v, the whole %+v", sum, whole)
	}
}

func TestARunAllocatesNothing(t *testing.T) {
	poisson := paperWith(120, 4, 3)
	poisson.Sensors.Traffic = scenario.Poisson
	for _, s := range []scenario.Scenario{paperWith(120, 4, 3), poisson} {
		w, tallies := new(Worker), make([]Tally, 5)
		w.prepare(s)
		if allocations := testing.AllocsPerRun(3, func() { _ = w.addRun(t.Context(), 1, 0, tallies) }); allocations > 0 {
			t.Errorf("%s traffic: %v allocations per run", s.Sensors.Traffic, allocations)
		}
	}
}
