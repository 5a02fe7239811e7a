package sim

import (
	"math"
	"slices"
	"testing"

	"lorarelay/internal/testkit"
	"lorarelay/model/scenario"
)

func TestShortcutsFollowTheRuleOfReception(t *testing.T) {
	t.Parallel()
	w := new(Worker)
	for seed := range uint64(100) {
		for _, s := range []scenario.Scenario{testkit.RandomScenario(seed), testkit.RandomMixedScenario(seed)} {
			w.prepare(s)
			w.placeSensors(seed, 0)
			w.placeRelays(0)
			l := &w.byTime.listener
			for l.start(0, w.longest+w.listen); l.to <= 0; {
				l.advance(int64(s.Duration / 3))
			}
			for receiver := range len(w.Gateways) + len(w.relays) {
				checkHear(t, l, receiver)
				if _, applies := newEqualNetwork(&w.network); applies {
					checkEqualShortcuts(t, &w.bySensor, l, receiver)
				}
				if t.Failed() {
					t.Fatalf("receiver %d of %+v", receiver, s)
				}
			}
		}
	}
}

func checkHear(t *testing.T, l *listener, receiver int) {
	for _, every := range []int{1, 3, 10} {
		var frames []int32
		for at := l.first; at < l.end; at += every {
			frames = append(frames, int32(at))
		}
		faults := l.hear(receiver, frames)
		for _, at := range frames {
			if got, want := faults[at].outcome(), l.outcomeAt(receiver, at); got != want {
				t.Errorf("hear gives %v for %+v, and the rule %v", got, l.air[at], want)
				return
			}
		}
	}
}

func checkEqualShortcuts(t *testing.T, d *bySensor, l *listener, receiver int) {
	d.timetable.sortPhases()
	for at := l.first; at < l.end; at++ {
		f, want := l.air[at], l.outcomeAt(receiver, int32(at))
		d.timetable.findNeighbours(slices.IndexFunc(d.timetable.byPhase, func(g frame) bool { return g.sender == f.sender }))
		if missed := d.prober.partitionMissed(f.sender, receiver, []int32{f.number}) == 1; want != NotListening && missed != (want != Received) {
			t.Errorf("partitionMissed gives %v for %+v, and the rule %v", missed, f, want)
			return
		}
	}
}

func TestPairsFollowTheRuleOfReception(t *testing.T) {
	t.Parallel()
	w, judged, weighed := new(Worker), 0, 0
	for seed := range uint64(100) {
		for _, s := range []scenario.Scenario{testkit.RandomScenario(seed), testkit.RandomMixedScenario(seed)} {
			w.prepare(withOneGateway(s))
			w.placeSensors(seed, 0)
			w.placeRelays(0)
			if !w.byPair.prepare(&w.network, &w.byTime.timeline) || !w.byPair.findPairs() {
				continue
			}
			l, air := &w.byPair.listener, allFrames(&w.network)
			for receiver := range 1 + len(w.relays) {
				l.turnTo(receiver)
				l.hearPairs(l.pairs)
				for i, f := range air {
					if f.number < 0 || f.number > w.sensors[f.sender].lastFrame() {
						continue
					}
					want := w.outcome(air, nil, i, receiver, false)
					if got := l.collided[l.place(f)] == 1; want <= Collided && got != (want == Collided) {
						t.Fatalf("collided is %v for %+v at receiver %d, and the rule gives %v\n%+v", got, f, receiver, want, s)
					}
				}
			}
			judged, weighed = judged+one(l.judges), weighed+one(w.byEnergy)
		}
	}
	if judged < 15 || weighed < 5 {
		t.Errorf("only %d scenarios were judged roughly, and %d by energy", judged, weighed)
	}
}

func TestBoundsHoldTheirGains(t *testing.T) {
	for _, m := range []float64{0, 0.5, 1.2, 50} {
		table := fadingTableFor(m)
		for i := range int64(100_000) {
			word := stream(2).at(i)
			if b := table.bounds[word>>(64-roughBits)]; b != unknown {
				b += laneSigns
				low, high, log := int(uint16(b))-1<<15, int(uint16(b>>16))-1<<15, perOctave*math.Log2(table.gain(word))
				if log <= float64(low) || log >= float64(high) {
					t.Fatalf("m = %v: %v is not between %d and %d", m, log, low, high)
				}
			}
		}
	}
}

func TestRoughLogKeepsItsBound(t *testing.T) {
	for i := range int64(1_000_000) {
		word := stream(1).at(i) >> (i % 64)
		if off := math.Abs(roughLog(word) - math.Log(uniform(word))); off > roughLogError/2 {
			t.Fatalf("log %v is off by %v", uniform(word), off)
		}
	}
}
