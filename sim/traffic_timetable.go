package sim

// An equalNetwork is a network of periodic sensors with one profile, whose
// frames meet nothing but fading and each other.
type equalNetwork struct {
	*network
	profile
	// Two frames are rivals if their starts are less than span apart.
	span                      int64
	sensorFloor, harmfulFloor []float64
	sensorTolerance           float64
}

func newEqualNetwork(n *network) (e equalNetwork, applies bool) {
	p := n.cohorts[0].profiles[0]
	e = equalNetwork{n, p, p.frameTime - n.grace[p.factor], n.floor[p.factor], n.rivalFloor[p.factor], n.tolerance[p.factor][p.factor]}
	return e, n.equal && !p.poisson && !n.byEnergy && !n.oneChannel && !n.shared && n.Receiver.Demodulators == 0
}

// A timetable is the traffic of an equalNetwork, known from the phases.
type timetable struct {
	*equalNetwork
	byPhase []frame // frame 0 of each sensor, without jitter
	sorter  frameSorter

	neighbours []neighbour // of one sensor
}

// A neighbour is a sensor whose frame k + shift can overlap frame k.
type neighbour struct {
	sensor uint32
	rank   int32
	shift  int32
	lag    int64 // its start less ours, before jitter
}

func (t *timetable) sortPhases() {
	for i := range t.sensors {
		t.sorter.unsorted = append(t.sorter.unsorted, frame{start: t.sensors[i].phase, sender: uint32(i)})
	}
	t.byPhase = t.sorter.appendSorted(t.byPhase[:0], 0, t.period)
}

// findNeighbours turns to the sensor that has some rank by phase.
func (t *timetable) findNeighbours(rank int) {
	t.neighbours = t.appendNeighbours(t.appendNeighbours(t.neighbours[:0], rank, -1), rank, 1)
}

// appendNeighbours appends those on one side: later by phase if step is 1, and earlier if it is −1.
func (t *timetable) appendNeighbours(neighbours []neighbour, rank, step int) []neighbour {
	own, reach, count := t.byPhase[rank], t.span+t.jitter, len(t.byPhase)
	for i, shift := rank+step, 0; ; i += step {
		if uint(i) >= uint(count) {
			i, shift = i-step*count, shift+step
		}
		lag := t.byPhase[i].start + int64(shift)*t.period - own.start
		if lag*int64(step) >= reach {
			return neighbours
		}
		if i != rank {
			neighbours = append(neighbours, neighbour{t.byPhase[i].sender, int32(i), int32(shift), lag})
		}
	}
}

// turnAt counts the frames whose phase lies before a time, from frame 0 of the first sensor.
func (t *timetable) turnAt(time int64) int64 {
	number := floorDiv(time, t.period)
	return number*int64(len(t.byPhase)) + int64(firstFrom(t.byPhase, time-number*t.period))
}

// between lists, in order, at least the frames that start in [from, to). It
// overwrites air.
func (t *timetable) between(air []frame, from, to int64) []frame {
	air, from = air[:0], from-t.jitter
	for number := floorDiv(from, t.period); number*t.period < to; number++ {
		offset := number * t.period
		for _, f := range t.byPhase[firstFrom(t.byPhase, from-offset):firstFrom(t.byPhase, to-offset)] {
			air = append(air, frame{f.start + offset, f.sender, int32(number)})
		}
	}
	if t.jitter == 0 {
		return air
	}
	for _, f := range air {
		f.start += t.sensors[f.sender].delay(int64(f.number))
		t.sorter.unsorted = append(t.sorter.unsorted, f)
	}
	return t.sorter.appendSorted(air[:0], from, to+t.jitter)
}
