package sim

// A timetable is the traffic of periodic sensors, known from their phases.
type timetable struct {
	*network
	byPhase    []frame // frame 0 of each sensor, without jitter
	neighbours []neighbour
	window     []frame
	sorter     frameSorter
}

// A neighbour is another sensor whose frame k + shift can overlap frame k.
type neighbour struct {
	sensor int32
	shift  int32
	lag    int64 // its start less ours, before jitter
}

func (t *timetable) sortPhases() {
	for i := range t.sensors {
		t.sorter.unsorted = append(t.sorter.unsorted, frame{start: t.sensors[i].phase, sensor: int32(i)})
	}
	t.byPhase = t.sorter.appendSorted(t.byPhase[:0], 0, t.period)
}

func (t *timetable) findNeighbours(rank int) {
	own, reach := t.byPhase[rank], t.overlap+t.jitter
	t.neighbours = t.neighbours[:0]
	for step := -1; step <= 1; step += 2 {
		for i, shift := rank+step, 0; ; i += step {
			if uint(i) >= uint(len(t.byPhase)) {
				i, shift = i-step*len(t.byPhase), shift+step
			}
			lag := t.byPhase[i].start + int64(shift)*t.period - own.start
			if lag*int64(step) >= reach {
				break
			}
			if i != rank {
				t.neighbours = append(t.neighbours, neighbour{t.byPhase[i].sensor, int32(shift), lag})
			}
		}
	}
}

// between lists, in order, at least the frames that start in [from, to].
func (t *timetable) between(from, to int64) []frame {
	from -= t.jitter
	air := t.window[:0]
	for number := floorDiv(from, t.period); number*t.period <= to; number++ {
		offset := number * t.period
		for _, f := range t.byPhase[firstFrom(t.byPhase, from-offset):firstFrom(t.byPhase, to-offset+1)] {
			air = append(air, frame{f.start + offset, f.sensor, int32(number)})
		}
	}
	if t.jitter > 0 {
		for _, f := range air {
			f.start += t.delay(&t.sensors[f.sensor], int64(f.number))
			t.sorter.unsorted = append(t.sorter.unsorted, f)
		}
		air = t.sorter.appendSorted(air[:0], from, to+t.jitter+1)
	}
	t.window = air
	return air
}
