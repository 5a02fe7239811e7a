package sim

import "context"

// sweep is the state of the evaluation that goes through all frames in time
// order, a stretch at a time. It works for any traffic.
type sweep struct {
	air      []frame
	upcoming []frame // each sensor's next frame
	unheard  []bool  // whether the first gateway misses each frame of the stretch
	streaks  []int32 // each sensor's latest frames in a row that the gateways missed
	rescuers []uint8 // for each sensor's last r + 1 frames, the first relay that forwards it
}

func (w *Worker) countSweep(ctx context.Context) error {
	// A stretch is long enough to be worth a pass over the sensors.
	stretch := w.period * int64(min(w.measurements, max(2, 2048/len(w.sensors))))
	margin := w.overlap
	if w.mayDiscard {
		margin += w.listen
	}
	stretch = max(stretch, margin)
	w.startSweep(-margin)

	r := w.Sensors.Redundancy
	w.streaks = resized(w.streaks, len(w.sensors))
	clear(w.streaks)
	w.rescuers = resized(w.rescuers, len(w.sensors)*(r+1))
	lastFrame, unfinished := int32(w.measurements+r-1), len(w.sensors)
	for from, listed := int64(0), -margin; unfinished > 0; from += stretch {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		w.air = w.air[:copy(w.air, w.air[firstFrom(w.air, from-margin):])]
		w.extendAir(listed, from+stretch+margin)
		listed = from + stretch + margin
		first, end := firstFrom(w.air, from), firstFrom(w.air, from+stretch)
		w.unheard = w.unheard[:0]
		for _, s := range w.hearAll(w.air, w.linksTo(0))[first:end] {
			w.unheard = append(w.unheard, s.missed == 1)
		}
		for i, f := range w.air[first:end] {
			if f.number < 0 || f.number > lastFrame {
				continue
			}
			if unfinished -= one(f.number == lastFrame); w.unheard[i] {
				w.judge(first + i)
			} else {
				w.streaks[f.sensor] = 0
			}
		}
	}
	return nil
}

// startSweep finds each sensor's first frame that starts at from or later.
func (w *Worker) startSweep(from int64) {
	w.air, w.upcoming = w.air[:0], w.upcoming[:0]
	for i := range w.sensors {
		s := &w.sensors[i]
		f := frame{w.firstStart(s), int32(i), 0}
		for gap := w.gapBefore(s, 0); f.start-gap >= from; gap = w.gapBefore(s, int64(f.number)) {
			f.start, f.number = f.start-gap, f.number-1
		}
		w.upcoming = append(w.upcoming, f)
	}
}

func (w *Worker) extendAir(from, to int64) {
	unsorted := w.sorter.unsorted
	for i, f := range w.upcoming {
		for f.start < to {
			unsorted = append(unsorted, f)
			f.number++
			f.start += w.gapBefore(&w.sensors[i], int64(f.number))
		}
		w.upcoming[i] = f
	}
	w.sorter.unsorted = unsorted
	w.air = w.sorter.appendSorted(w.air, from, to)
}

// judge settles frame air[i], which the first gateway missed, and with it the
// measurement that it is the last to carry.
func (w *Worker) judge(i int) {
	f := w.air[i]
	for gateway := 1; gateway < len(w.Gateways); gateway++ {
		if w.decodes(w.air, i, w.linksTo(gateway)) {
			w.streaks[f.sensor] = 0
			return
		}
	}
	relay := 0
	for relay < len(w.relays) && (!w.decodes(w.air, i, w.linksTo(len(w.Gateways)+relay)) || !w.forwards(relay, f)) {
		relay++
	}
	copies := int32(w.Sensors.Redundancy + 1)
	rescuers := w.rescuers[f.sensor*copies:]
	rescuers[f.number%copies] = uint8(relay)
	if w.streaks[f.sensor]++; w.streaks[f.sensor] >= copies {
		for relays := range int(rescuers[(f.number+1)%copies]) + 1 {
			w.losses[relays*len(w.sensors)+int(f.sensor)]++
		}
	}
}
