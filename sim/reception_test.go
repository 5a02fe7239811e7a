package sim

import (
	"slices"
	"testing"

	"lorarelay/internal/testkit"
	"lorarelay/model/scenario"
)

func TestShortcutsFollowTheRuleOfReception(t *testing.T) {
	w := new(Worker)
	for seed := range uint64(100) {
		w.prepare(testkit.RandomScenario(seed))
		w.placeSensors(seed, 0)
		w.placeRelays(0)
		timeline, timetable := &w.byTime.timeline, &w.bySensor.timetable
		timeline.start(-2 * w.period)
		timeline.extend(-2*w.period, 12*w.period)
		timetable.sortPhases()
		air := timeline.air
		for receiver := range len(w.Gateways) + len(w.relays) {
			signals := w.byTime.hearing.hearAll(air, w.linksTo(receiver))
			for i := firstFrom(air, 0); air[i].start < 8*w.period; i++ {
				f, want := air[i], w.decodes(air, i, w.linksTo(receiver))
				if got := signals[i].missed == 0; got != want {
					t.Fatalf("scenario %d: hearAll gives %v for %+v at receiver %d", seed, got, f, receiver)
				}
				if w.Sensors.Traffic == scenario.Poisson {
					continue
				}
				timetable.findNeighbours(slices.IndexFunc(timetable.byPhase, func(g frame) bool { return g.sensor == f.sensor }))
				if got := w.bySensor.prober.partitionMissed(f.sensor, receiver, []int32{f.number}, timetable.neighbours) == 0; got != want {
					t.Fatalf("scenario %d: partitionMissed gives %v for %+v at receiver %d", seed, got, f, receiver)
				}
			}
		}
	}
}
