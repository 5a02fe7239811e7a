package sim

import (
	"context"
	"errors"

	"lorarelay/model/scenario"
)

// A Batch is Runs consecutive runs, from number First on.
type Batch struct {
	Seed        uint64
	First, Runs int
}

// A Worker simulates batches on one core, and reuses its memory from run to
// run. The zero value is ready for use.
type Worker struct {
	network
	bySensor bySensor
	byTime   byTime
	byPair   byPair
	pairing  bool // whether byPair counts the losses, in the runs that it can
	sweeping bool // whether byTime counts them otherwise
	ledger   ledger
}

const placementAttempts = 1000

var errJammed = errors.New("the relays found no room to keep their separation; use fewer, or lower relays.min_separation_m")

// Run simulates a batch. Element k of the result is the tally for the first k
// relays alone, from none to all. It equals what the scenario with k relays
// gives. Where relays share the air, each changes what the others achieve, and
// all elements but the last are empty.
func (w *Worker) Run(ctx context.Context, s scenario.Scenario, batch Batch) ([]Tally, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	w.prepare(s)
	tallies := w.ledger.newTallies()
	for run := batch.First; run < batch.First+batch.Runs; run++ {
		if err := w.addRun(ctx, batch.Seed, run, tallies); err != nil {
			return nil, err
		}
	}
	return tallies, nil
}

func (w *Worker) prepare(s scenario.Scenario) {
	n, bySensor, byTime := &w.network, &w.bySensor, &w.byTime
	n.prepare(s)
	w.ledger.prepare(n)
	byTime.timeline.prepare(n)
	byTime.network, byTime.cutoffs.listener, byTime.listener.timeline = n, &byTime.listener, &byTime.timeline

	e, equal := newEqualNetwork(n)
	bySensor.prepare(e, &byTime.cutoffs)
	pairs := w.byPair.prepare(n, &byTime.timeline)
	w.sweeping = !equal || bySensor.favoursTimeline()
	w.pairing = pairs && (w.sweeping || e.favoursPairs())
}

// favoursTimeline guesses whether byTime is the faster. All deliveries give the same numbers.
func (d *bySensor) favoursTimeline() bool {
	const mostOffered = 1.3
	mostNeighbours := 3 << one(d.screens)
	wideJitter := d.jitter > 0 && d.framesWithin(2*(d.jitter+d.span)) > float64(mostNeighbours*int(d.redundancy+1))
	manyDiscards := d.Relays.Count > 1 && d.framesWithin(d.listen) > mostOffered*float64(d.capacity) && !d.overloaded()
	return wideJitter || manyDiscards
}

// favoursPairs guesses whether byPair is faster than bySensor, which gains by redundancy.
func (e *equalNetwork) favoursPairs() bool {
	const mostNeighbours = 0.25
	return e.jitter == 0 && e.framesWithin(2*e.span) > mostNeighbours*float64(e.redundancy+1)
}

func (e *equalNetwork) framesWithin(time int64) float64 {
	return float64(time) * float64(len(e.sensors)) / float64(e.period)
}

// addRun adds one run to every tally. If the relays jam before all are placed,
// that placement serves the counts it reached, and the others try another.
func (w *Worker) addRun(ctx context.Context, seed uint64, run int, tallies []Tally) error {
	w.placeSensors(seed, run)
	served := w.fewestRelays()
	for attempt := range placementAttempts {
		if w.placeRelays(attempt); len(w.relays) < served {
			continue
		}
		if err := w.countLosses(ctx); err != nil {
			return err
		}
		for ; served <= len(w.relays); served++ {
			w.ledger.addTo(&tallies[served], served)
		}
		if served == len(tallies) {
			return nil
		}
	}
	return errJammed
}

// fewestRelays is the least count that a run has a result for.
func (r *rules) fewestRelays() int { return r.Relays.Count * one(r.shared) }

func (w *Worker) countLosses(ctx context.Context) error {
	w.ledger.open()
	defer w.ledger.close()
	if w.pairing && w.byPair.count(&w.ledger) {
		return ctx.Err()
	}
	if w.sweeping {
		return w.byTime.count(ctx, &w.ledger)
	}
	return w.bySensor.count(ctx, &w.ledger)
}

// Simulate runs a scenario on one core until the stop rule ends it.
func Simulate(ctx context.Context, s scenario.Scenario, seed uint64, stop Stop) (Estimate, error) {
	if err := errors.Join(s.Validate(), stop.Validate()); err != nil {
		return Estimate{}, err
	}
	var total Tally
	worker := new(Worker)
	for {
		tallies, err := worker.Run(ctx, s, stop.NextBatch(s, seed, int(total.Runs)))
		if err != nil {
			return Estimate{}, err
		}
		total.Add(tallies[s.Relays.Count])
		if estimate := total.Estimate(s); stop.Ends(estimate) {
			return estimate, nil
		}
	}
}
