package sim

import (
	"cmp"
	"flag"
	"reflect"
	"slices"
	"testing"
	"time"

	"lorarelay/internal/testkit"
	"lorarelay/model/scenario"
)

var seeds = flag.Uint64("seeds", 200, "how many scenarios of each random kind to evaluate exhaustively")

// allFrames lists what is on air in a run, and well before and after.
func allFrames(n *network) (air []frame) {
	begin, end := -40*n.longest-2*n.cycle, n.lastStart()+2*n.cycle+2*n.longest
	for i := range n.onAir() {
		s := &n.senders[i]
		f := frame{s.firstStart(), uint32(i), 0}
		for ; f.start > begin; f.number-- {
			f.start -= s.gapBefore(int64(f.number))
		}
		for ; f.start < end; f.number++ {
			air = append(air, f)
			f.start += s.gapBefore(int64(f.number + 1))
		}
	}
	slices.SortStableFunc(air, func(a, b frame) int { return cmp.Compare(a.start, b.start) })
	return air
}

// allOutcomes applies the rule to every frame, and hands out the demodulators frame by frame.
func allOutcomes(n *network, air []frame, receiver int) []Outcome {
	outcomes := make([]Outcome, len(air))
	relay, demodulators := receiver-len(n.Gateways), n.Receiver.Demodulators
	if relay >= 0 {
		demodulators = one(n.oneChannel)
	}
	var taken []int64
	for i, f := range air {
		s, l := &n.senders[f.sender], &n.linksTo(receiver)[f.sender]
		channel := n.channel(l, int64(f.number))
		wants := demodulators > 0 && f.start >= -n.warmUp(receiver) && n.level(l, int64(f.number)) >= n.floor[s.factor][channel] &&
			(relay < 0 || n.tuned(relay, s.factor, channel) && n.listensThroughout(relay, f.start, 1))
		taken = slices.DeleteFunc(taken, func(end int64) bool { return end <= f.start })
		busy := wants && len(taken) == demodulators
		if wants && !busy {
			taken = append(taken, f.start+s.frameTime)
		}
		outcomes[i] = n.outcome(air, nil, i, receiver, busy)
	}
	return outcomes
}

// An exhaustive evaluation takes the engine's random quantities and its rule of
// reception but none of its shortcuts: it asks every receiver about every frame,
// and fills every relay's buffer.
type exhaustive struct {
	losses          []int32 // by relay count and sensor
	causes          [][NotListening]uint64
	discarded, busy int
}

func evaluateAll(n *network) (e exhaustive) {
	air, delivered := allFrames(n), map[[2]int32]bool{}
	countLosses := func() {
		for sensor := range int32(len(n.sensors)) {
			lost := int32(0)
			for measurement := range n.sensors[sensor].measurements {
				lost += int32(one(!delivered[[2]int32{sensor, measurement}]))
			}
			e.losses = append(e.losses, lost)
		}
	}
	e.causes = make([][NotListening]uint64, len(n.sensors)*one(n.fixed))
	for gateway := range n.Gateways {
		for i, outcome := range allOutcomes(n, air, gateway) {
			f, s := air[i], &n.senders[air[i].sender]
			e.busy += one(outcome == Busy)
			for age := int32(0); outcome == Received && age <= s.redundancy; age++ {
				delivered[[2]int32{int32(f.sender), f.number - age}] = true
			}
			if anchor := f.number%(s.redundancy+1) == s.redundancy; n.fixed && anchor && outcome != Received && f.number >= 0 && f.number <= s.lastFrame() && int(s.bestGateway) == gateway {
				e.causes[f.sender][outcome]++
			}
		}
	}
	countLosses()
	for relay := range n.relays {
		receiver, buffers := len(n.Gateways)+relay, map[window][]frame{}
		for i, outcome := range allOutcomes(n, air, receiver) {
			if f := air[i]; outcome == Received && int(f.sender) < len(n.sensors) {
				buffers[n.windowAt(relay, f.start)] = append(buffers[n.windowAt(relay, f.start)], f)
			}
		}
		links := n.linksTo(receiver)
		for win, heard := range buffers {
			slices.SortFunc(heard, func(a, b frame) int {
				return cmp.Compare(links[a.sender].priority(a.number), links[b.sender].priority(b.number))
			})
			e.discarded += max(0, len(heard)-n.capacity)
			for _, f := range heard[:min(len(heard), n.capacity)] {
				if delivered[[2]int32{int32(len(n.sensors) + relay), int32(win.number)}] || !n.shared && n.survivesFading(win) {
					delivered[[2]int32{int32(f.sender), f.number}] = true
				}
			}
		}
		countLosses()
	}
	return e
}

func TestLazyEqualsExhaustive(t *testing.T) {
	t.Parallel()
	longRun := paperWith(5, 2, 70)
	longRun.Sensors.Period, longRun.Sensors.StorageBytes, longRun.Radio.DutyCycle = 2*time.Second, 70, 1
	longRun.Duration, longRun.Propagation.Exponent = (2*blockLength+9)*longRun.Sensors.Period, 4.7
	crowded := paperWith(1500, 1, 1)
	crowded.Duration = 5 * time.Minute
	scenarios := []scenario.Scenario{longRun, crowded}
	jittered := longRun
	jittered.Sensors.Jitter = time.Second
	scenarios = append(scenarios, jittered, paperWith(160, 8, 3), underNS3Rules(t, "mixed", scenario.Periodic, 1, 2, 3))
	for seed := range *seeds {
		scenarios = append(scenarios, testkit.RandomScenario(seed), testkit.RandomMixedScenario(seed),
			withOneGateway(testkit.RandomScenario(seed+1e6)), withOneGateway(testkit.RandomMixedScenario(seed+1e6)))
	}

	w, withDiscards, withBusy, paired, pairedDiscards := new(Worker), 0, 0, 0, 0
	for i, s := range scenarios {
		if err := s.Validate(); err != nil {
			t.Fatal(err)
		}
		w.prepare(s)
		w.placeSensors(1, i)
		w.placeRelays(0)
		want := evaluateAll(&w.network)
		withDiscards, withBusy = withDiscards+one(want.discarded > 0), withBusy+one(want.busy > 0)
		_, equal := newEqualNetwork(&w.network)
		pairs, screens := w.byPair.prepare(&w.network, &w.byTime.timeline), w.bySensor.screens
		if pairs && w.byPair.findPairs() {
			paired, pairedDiscards = paired+1, pairedDiscards+one(want.discarded > 0)
		}
		// Short stretches put many streaks, windows and busy spells across their bounds.
		for _, way := range []struct {
			pairing, sweeping, screens bool
			stretch                    int
		}{{sweeping: true}, {sweeping: true, stretch: 1 + i%50}, {sweeping: !equal, stretch: 300}, {pairing: pairs, sweeping: !equal, screens: screens}} {
			w.pairing, w.sweeping, w.bySensor.screens = way.pairing, way.sweeping, way.screens
			w.byTime.timeline.stretchFrames = cmp.Or(way.stretch, w.byTime.timeline.stretchFrames)
			if err := w.countLosses(t.Context()); err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(w.ledger.losses, want.losses) || !slices.Equal(w.ledger.causes, want.causes) {
				t.Fatalf("scenario %d, %+v:\n got %v %v\nwant %v %v\n%+v", i, way, w.ledger.losses, w.ledger.causes, want.losses, want.causes, s)
			}
		}
	}
	if withDiscards < 40 || withBusy < 40 || paired < 100 || pairedDiscards < 20 {
		t.Errorf("only %d scenarios had discards, %d a busy gateway, %d went by pair, and %d of those had discards", withDiscards, withBusy, paired, pairedDiscards)
	}
}

// withOneGateway makes a scenario one that byPair can often take.
func withOneGateway(s scenario.Scenario) scenario.Scenario {
	s.Gateways, s.Radio.ChannelDraw = s.Gateways[:1], scenario.PerFrame
	s.Relays.Listens, s.Relays.Frames = scenario.Paper().Relays.Listens, scenario.Protected
	return s
}

// Poisson sensors go on until the slowest is done, so only the run shows whether it fits.
func TestRunsTooLongForPairsGoByTime(t *testing.T) {
	for _, traffic := range []scenario.Traffic{scenario.Periodic, scenario.Poisson} {
		s := paperWith(100, 0, 0)
		s.Sensors.Traffic, s.Duration = traffic, (mostPlaces/100+1)*s.Sensors.Period
		w := new(Worker)
		got, err := w.Run(t.Context(), s, Batch{Runs: 1})
		if err != nil || !w.pairing || w.byPair.findPairs() {
			t.Fatalf("%s: the run was to try pairs and find no room; error %v", traffic, err)
		}
		w.pairing, w.sweeping = false, true
		want := w.ledger.newTallies()
		if err := w.addRun(t.Context(), 0, 0, want); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v, error %v", traffic, got, want, err)
		}
	}
}

func TestFewerRelaysAreAPrefix(t *testing.T) {
	jamming := paperWith(20, 3, 0)
	jamming.Relays.MinSeparationM = 6.5
	scenarios := []scenario.Scenario{jamming}
	for seed := range uint64(60) {
		mixed := testkit.RandomMixedScenario(seed)
		mixed.Relays.Frames = scenario.Protected
		scenarios = append(scenarios, testkit.RandomScenario(seed), mixed)
	}
	for _, s := range scenarios {
		batch := Batch{Seed: 3, Runs: 8}
		for relays, want := range mustRun(t, s, batch) {
			s.Relays.Count = relays
			if got := mustRun(t, s, batch)[relays]; !reflect.DeepEqual(got, want) {
				t.Fatalf("%d relays alone give %+v, but %+v beside more", relays, got, want)
			}
		}
	}
}

func TestSplittingABatchChangesNothing(t *testing.T) {
	scenarios := []scenario.Scenario{paperWith(120, 2, 1)}
	for seed := range uint64(10) {
		scenarios = append(scenarios, testkit.RandomMixedScenario(seed))
	}
	for _, s := range scenarios {
		relays := s.Relays.Count
		sum := mustRun(t, s, Batch{Seed: 5, First: 3, Runs: 7})[relays]
		sum.Add(mustRun(t, s, Batch{Seed: 5, Runs: 3})[relays])
		if whole := mustRun(t, s, Batch{Seed: 5, Runs: 10})[relays]; !reflect.DeepEqual(sum, whole) {
			t.Errorf("parts give %+v, the whole %+v", sum, whole)
		}
	}
}

func TestARunAllocatesNothing(t *testing.T) {
	poisson := paperWith(120, 4, 3)
	poisson.Sensors.Traffic = scenario.Poisson
	scenarios := []scenario.Scenario{paperWith(120, 4, 3), poisson}
	for seed := range uint64(30) {
		scenarios = append(scenarios, testkit.RandomMixedScenario(seed))
	}
	for i, s := range scenarios {
		w := new(Worker)
		w.prepare(s)
		tallies := w.ledger.newTallies()
		if allocations := testing.AllocsPerRun(3, func() { _ = w.addRun(t.Context(), 1, 0, tallies) }); allocations > 0 {
			t.Errorf("scenario %d: %v allocations per run", i, allocations)
		}
	}
}
