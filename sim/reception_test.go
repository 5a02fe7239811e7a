package sim

import (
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
	var frames []int32
	for at := l.first; at < l.end; at++ {
		frames = append(frames, int32(at))
	}
	for i, got := range l.hear(receiver, frames) {
		if want := l.outcomeAt(receiver, frames[i]); got != want {
			t.Errorf("hear gives %v for %+v, and the rule %v", got, l.air[frames[i]], want)
			return
		}
	}
}

func checkEqualShortcuts(t *testing.T, d *bySensor, l *listener, receiver int) {
	d.timetable.sortPhases()
	for at := l.first; at < l.end; at++ {
		f, want := l.air[at], l.outcomeAt(receiver, int32(at))
		d.timetable.findNeighbours(slices.IndexFunc(d.timetable.byPhase, func(g frame) bool { return g.sender == f.sender }))
		if missed := d.prober.partitionMissed(f.sender, receiver, []int32{f.number}, d.timetable.neighbours) == 1; want != NotListening && missed != (want != Received) {
			t.Errorf("partitionMissed gives %v for %+v, and the rule %v", missed, f, want)
			return
		}
	}
	if relay := receiver - len(d.Gateways); relay >= 0 {
		win := d.windowAt(relay, l.air[l.first].start)
		if win.opens < l.air[l.first].start-d.listen {
			win = d.windowAt(relay, win.opens+d.cycle)
		}
		offered := d.hearing.offered(win)
		for i, got := range d.hearing.heard(win) {
			if want := l.outcomeAt(receiver, l.place(offered[i].sender, offered[i].number)); (got == Received) != (want == Received) {
				t.Errorf("hearAll gives %v for %+v, and the rule %v", got, offered[i], want)
				return
			}
		}
	}
}
