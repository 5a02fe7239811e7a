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
	sweeping bool
	losses   []int32 // of the current run, by relay count and sensor
}

const placementAttempts = 1000

var errJammed = errors.New("the relays found no room to keep their separation; use fewer, or lower relays.min_separation_m")

// Run simulates a batch. Element k of the result is the tally for the first k
// relays alone, from none to all. It equals what the scenario with k relays gives.
func (w *Worker) Run(ctx context.Context, s scenario.Scenario, batch Batch) ([]Tally, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if r := s.Receiver; s.Mixed() || s.Sensors.PowerDBm != nil || s.Walls != nil || s.Relays.Listens == scenario.OneChannel || s.Relays.Frames == scenario.Shared ||
		r.Interference == scenario.Energy || r.WeakFrames == scenario.Interfere || r.Demodulators > 0 {
		return nil, errors.New("the simulator does not cover mixed networks")
	}
	w.prepare(s)
	tallies := make([]Tally, s.Relays.Count+1)
	if s.Sensors.Placement.Fixed != nil {
		for i := range tallies {
			tallies[i].Sensors = make([]Counts, s.Sensors.Count)
		}
	}
	for run := batch.First; run < batch.First+batch.Runs; run++ {
		if err := w.addRun(ctx, batch.Seed, run, tallies); err != nil {
			return nil, err
		}
	}
	return tallies, nil
}

func (w *Worker) prepare(s scenario.Scenario) {
	w.rules = newRules(s)
	n, bySensor, byTime := &w.network, &w.bySensor, &w.byTime
	bySensor.network, bySensor.timetable.network, bySensor.prober.network = n, n, n
	byTime.network, byTime.timeline.network, byTime.hearing.network = n, n, n
	bySensor.forwarding.network, bySensor.forwarding.hearing.network, bySensor.forwarding.traffic = n, n, &bySensor.timetable
	byTime.forwarding.network, byTime.forwarding.hearing.network, byTime.forwarding.traffic = n, n, &byTime.timeline
	// Past this many neighbours per frame asked about, listing all frames is faster.
	const breakEven = 24
	neighbours := 2 * float64(w.jitter) / float64(w.period) * float64(s.Sensors.Count)
	w.sweeping = s.Sensors.Traffic == scenario.Poisson || neighbours > breakEven*float64(s.Sensors.Redundancy+1)
}

// addRun adds one run to every tally. If the relays jam before all are placed,
// that placement serves the counts it reached, and the others try another.
func (w *Worker) addRun(ctx context.Context, seed uint64, run int, tallies []Tally) error {
	w.placeSensors(seed, run)
	served := 0
	for attempt := range placementAttempts {
		if w.placeRelays(attempt); len(w.relays) < served {
			continue
		}
		if err := w.countLosses(ctx); err != nil {
			return err
		}
		for ; served <= len(w.relays); served++ {
			tallies[served].addRun(w.losses[served*len(w.sensors):][:len(w.sensors)])
		}
		if served == len(tallies) {
			return nil
		}
	}
	return errJammed
}

func (w *Worker) countLosses(ctx context.Context) error {
	w.losses = resized(w.losses, (len(w.relays)+1)*len(w.sensors))
	clear(w.losses)
	if w.sweeping {
		return w.byTime.count(ctx, w.losses)
	}
	return w.bySensor.count(ctx, w.losses)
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
