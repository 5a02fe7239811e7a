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
	e = equalNetwork{n, p, p.frameTime - p.grace, n.floor[p.factor], n.rivalFloor[p.factor], n.tolerance[p.factor][p.factor]}
	return e, n.equal && !p.poisson && !n.byEnergy && !n.oneChannel && !n.shared && n.Receiver.Demodulators == 0
}

func (e *equalNetwork) drowned(level, interference float64) bool {
	return level*e.sensorTolerance < interference
}

// A timetable is the traffic of an equalNetwork, known from the phases.
type timetable struct {
	*equalNetwork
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
		t.sorter.unsorted = append(t.sorter.unsorted, frame{start: t.sensors[i].phase, sender: int32(i)})
	}
	t.byPhase = t.sorter.appendSorted(t.byPhase[:0], 0, t.period)
}

func (t *timetable) findNeighbours(rank int) {
	own, reach := t.byPhase[rank], t.span+t.jitter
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
				t.neighbours = append(t.neighbours, neighbour{t.byPhase[i].sender, int32(shift), lag})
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
			air = append(air, frame{f.start + offset, f.sender, int32(number)})
		}
	}
	if t.jitter > 0 {
		for _, f := range air {
			f.start += t.sensors[f.sender].delay(int64(f.number))
			t.sorter.unsorted = append(t.sorter.unsorted, f)
		}
		air = t.sorter.appendSorted(air[:0], from, to+t.jitter+1)
	}
	t.window = air
	return air
}
