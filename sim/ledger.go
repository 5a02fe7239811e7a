package sim

import (
	"math"

	"lorarelay/model/scenario"
)

// A ledger is where a delivery enters the results of one run, and from where
// they go into tallies.
type ledger struct {
	*network
	losses []int32                // by relay count and sensor
	causes [][NotListening]uint64 // of lost anchors, by sensor and outcome, where positions are fixed

	mixed  bool
	groups []int32   // each cohort's part, if there are groups
	scales []float64 // by cohort, from its sensors' losses to those of the common count
	parts  []partOfRun
}

type partOfRun struct{ sensors, losses, measurements uint64 }

func (l *ledger) prepare(n *network) {
	l.network, l.mixed = n, n.Mixed()
	l.causes = resized(l.causes, len(n.sensors)*one(n.fixed))
	names := n.GroupNames()
	l.parts = resized(l.parts, factors+len(names))
	partOf := make(map[string]int32, len(names))
	for i, name := range names {
		partOf[name] = int32(factors + i)
	}
	cohorts := make([]scenario.Cohort, len(n.cohorts))
	l.groups, l.scales = l.groups[:0], l.scales[:0]
	for i, c := range n.cohorts {
		if cohorts[i] = c.Cohort; len(names) > 0 {
			l.groups = append(l.groups, partOf[c.Group])
		}
	}
	counted := countedByCohort(cohorts, n.Scenario)
	common := commonCount(counted)
	for _, count := range counted {
		l.scales = append(l.scales, float64(common)/float64(count))
	}
}

func (l *ledger) newTallies() []Tally {
	tallies := make([]Tally, l.Relays.Count+1)
	for i := l.fewestRelays(); i < len(tallies); i++ {
		if l.fixed {
			tallies[i].Sensors, tallies[i].Causes = make([]Counts, len(l.sensors)), make([]Causes, len(l.sensors))
		}
		if l.mixed {
			tallies[i].Parts = make([]Part, len(l.parts))
		}
	}
	return tallies
}

// open begins a run.
func (l *ledger) open() {
	l.losses = resized(l.losses, (len(l.relays)+1)*len(l.sensors))
	clear(l.losses)
	clear(l.causes)
}

// lose enters measurements that are lost with up to some number of relays, and
// that any further relay saves.
func (l *ledger) lose(sensor uint32, relays int, count int32) {
	l.losses[relays*len(l.sensors)+int(sensor)] += count
}

// close ends a run. What is lost with more relays is lost with fewer too.
func (l *ledger) close() {
	for i := len(l.losses) - len(l.sensors) - 1; i >= 0; i-- {
		l.losses[i] += l.losses[i+len(l.sensors)]
	}
}

// addTo adds the run, as it goes with the first few relays.
func (l *ledger) addTo(t *Tally, relays int) {
	bySensor := l.losses[relays*len(l.sensors):][:len(l.sensors)]
	total, worst := int32(0), 0.0
	for k := range l.cohorts {
		most := int32(0)
		for _, losses := range bySensor[l.cohorts[k].first:][:l.cohorts[k].Count] {
			total, most = total+losses, max(most, losses)
		}
		if scaled := float64(most) * l.scales[k]; scaled > worst {
			worst = scaled
		}
	}
	t.addRun(uint64(total))
	t.WorstSensorLosses += uint64(math.Round(worst))
	for i := range t.Sensors {
		t.Sensors[i].addRun(uint64(bySensor[i]))
		s, c := &l.sensors[i], &l.causes[i]
		t.Causes[i].add(Causes{uint64((s.measurements + s.redundancy) / (s.redundancy + 1)), c[Weak], c[Collided], c[Busy]})
	}
	if l.mixed {
		l.addParts(t, bySensor)
	}
}

func (l *ledger) addParts(t *Tally, bySensor []int32) {
	clear(l.parts)
	charge, measurements := 0.0, 0.0
	for k := range l.cohorts {
		for i, c := 0, &l.cohorts[k]; i < c.Count; i++ {
			s, losses := &l.sensors[c.first+i], bySensor[c.first+i]
			if l.parts[s.factor].add(s, losses); len(l.groups) > 0 {
				l.parts[l.groups[k]].add(s, losses)
			}
			charge, measurements = charge+s.chargePC*float64(s.measurements), measurements+float64(s.measurements)
		}
	}
	t.ChargePC += uint64(math.Round(charge / measurements))
	for i, run := range l.parts {
		p := &t.Parts[i]
		p.Sensors += run.sensors
		p.Losses.addRun(run.losses)
		p.Arrivals.addRun(run.measurements - run.losses)
		p.Measurements.addRun(run.measurements)
	}
}

func (p *partOfRun) add(s *sender, losses int32) {
	*p = partOfRun{p.sensors + 1, p.losses + uint64(losses), p.measurements + uint64(s.measurements)}
}
