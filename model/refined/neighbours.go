package refined

import (
	"sort"

	"lorarelay/internal/numeric"
	"lorarelay/model/scenario"
)

// A neighbourhood is what lasts around the sensor of the current case. Its
// neighbours are numbered with the contenders first, then the bystanders, who
// spare the first frame but may hit a repeat.
type neighbourhood struct {
	own        []float64 // the sensor's level, by gateway
	levels     []float64 // by neighbour, then gateway
	offsets    []float64 // by neighbour: how much later its phase is
	firstDelay float64   // the jitter of the first frame
	contending int
	standsFor  float64 // how many bystanders each one that was placed represents

	// By stratum of a repeat's own delay, then neighbour: the chance that it
	// contends with the repeat, and that it or an earlier neighbour does.
	chances, anyChances []float64
	present             []int
}

func (n *neighbourhood) levelOf(neighbour, gateway int) float64 {
	return n.levels[neighbour*len(n.own)+gateway]
}

func (n *neighbourhood) chancesIn(stratum int) []float64 {
	return n.chances[stratum*len(n.offsets):][:len(n.offsets)]
}

// placeContenders starts the neighbourhood, and appends the contenders' positions.
func (f *field) placeContenders(positions []scenario.Position, count int) []scenario.Position {
	f.levels, f.offsets, f.contending = f.levels[:0], f.offsets[:0], count
	t := &f.timing
	if t.jitter > 0 {
		f.firstDelay = t.jitter * f.points.Float64()
	}
	for range count {
		offset := 0.0
		if t.jitter > 0 {
			offset = f.firstDelay + t.window*(2*f.points.Float64()-1) - t.jitter*f.points.Float64()
		}
		positions = append(positions, f.addNeighbour(offset))
	}
	return positions
}

func (f *field) placeBystanders(count int) {
	placed := min(count, f.timing.bystanderLimit(f.Scenario))
	f.standsFor = float64(count) / float64(max(placed, 1))
	for range placed {
		f.addNeighbour(f.bystanderOffset())
	}
}

// bystanderOffset draws a phase within reach, given that it spared the first frame.
func (f *field) bystanderOffset() (offset float64) {
	t := &f.timing
	if t.jitter == 0 {
		return 0
	}
	// The tries run out only where bystanders are too rare to matter.
	const tries = 64
	for range tries {
		offset = t.reach * (f.points.Float64() - 0.5)
		if f.points.Float64() >= t.shared*t.overlapGiven(offset, f.firstDelay, f.firstDelay) {
			break
		}
	}
	return offset
}

func (f *field) addNeighbour(offset float64) scenario.Position {
	position := f.placeSensor()
	for _, gateway := range f.Gateways {
		level := f.pathLevel(position, gateway)
		switch {
		case f.shadowing == 0:
		case f.points.even():
			level += f.shadowing * normalScore(f.points.next())
		default:
			level += f.shadowing * f.points.NormFloat64()
		}
		f.levels = append(f.levels, level)
	}
	f.offsets = append(f.offsets, offset)
	return position
}

func (f *field) setChances(strata int) {
	t := &f.timing
	f.chances, f.anyChances = f.chances[:0], f.anyChances[:0]
	width := t.jitter / float64(strata)
	for stratum := range strata {
		early, some := width*float64(stratum), 0.0
		for k, offset := range f.offsets {
			chance := t.shared * t.overlapGiven(offset, early, early+width)
			if k >= f.contending && f.standsFor > 1 {
				chance = min(chance*f.standsFor, 1)
			}
			some = numeric.Either(some, chance)
			f.chances, f.anyChances = append(f.chances, chance), append(f.anyChances, some)
		}
	}
}

// drawPresent returns the chance that some neighbour contends with a repeat,
// and draws which do, given that. The number u picks the first of them.
func (f *field) drawPresent(stratum int, u float64) (some float64, present []int) {
	count := len(f.offsets)
	if count == 0 {
		return 0, nil
	}
	upTo := f.anyChances[stratum*count:][:count]
	some, present = upTo[count-1], f.present[:0]
	// Skipping from one contender to the next spares a draw for each neighbour.
	for k, limit := -1, u*some; limit < some; limit = numeric.Either(upTo[k], f.points.Float64()) {
		k += 1 + sort.Search(count-k-1, func(i int) bool { return upTo[k+1+i] > limit })
		if k == count {
			break
		}
		present = append(present, k)
		if upTo[k] > 1-1e-9 {
			// The running chance has no digits left to tell the rest apart.
			for chances := f.chancesIn(stratum); k+1 < count; k++ {
				if f.points.Float64() < chances[k+1] {
					present = append(present, k+1)
				}
			}
			break
		}
	}
	f.present = present
	return some, present
}
