package refined

import (
	"math"
	"slices"

	"lorarelay/model/scenario"
)

// A field is a scenario in the terms of the refined model, with the scratch
// space for one evaluation.
type field struct {
	scenario.Scenario
	reception
	timing    timing
	points    points
	shadowing float64        // standard deviation of a link's level
	floors    []channelFloor // the sensitivity to sensors, as a level, over the channels

	order  []int // of the fixed sensors; those placed in this case come first
	swaps  []int
	rivals []rival
	neighbourhood
}

func newField(s scenario.Scenario, variant uint64) *field {
	f := &field{
		Scenario: s, timing: newTiming(s), points: newPoints(variant),
		reception: reception{margin: -math.Log(s.Receiver.Capture.Tolerance())},
		shadowing: s.Propagation.ShadowingDB * math.Ln10 / 10,
	}
	if fading := s.Propagation.Fading; !fading.None() {
		f.fades = fadeTables.Get(fading.NakagamiM)
	}
	f.floors = f.channelFloors(s.Sensors.SpreadingFactor)
	if s.Sensors.Placement.Fixed != nil {
		for i := range s.Sensors.Count {
			f.order = append(f.order, i)
		}
	}
	return f
}

// A channelFloor is a sensitivity as a level, with its share of the channels.
type channelFloor struct{ at, weight float64 }

// channelFloors gives the least level that is decoded on each channel. Frames
// that collide share a wavelength, so it matters here alone. Channels that
// differ by far less than fading and shadowing do are taken together.
func (f *field) channelFloors(spreadingFactor int) []channelFloor {
	dBm, _ := f.SensitivityDBm(spreadingFactor)
	var levels []float64
	for _, channel := range f.Radio.ChannelsMHz {
		levels = append(levels, math.Log(scenario.FromDB(dBm)/f.PowerAt1mMW(channel)))
	}
	slices.Sort(levels)
	blur := f.shadowing
	if f.fades != nil {
		blur = math.Hypot(blur, f.fades.spread)
	}
	const mostGroups = 16
	alike := blur / 8
	if span := levels[len(levels)-1] - levels[0]; len(levels) > mostGroups && span > alike*mostGroups {
		alike = span / mostGroups
	}
	var floors []channelFloor
	for rest := levels; len(rest) > 0; {
		size, sum := 1, rest[0]
		for ; size < len(rest) && rest[size] <= rest[0]+alike; size++ {
			sum += rest[size]
		}
		floors = append(floors, channelFloor{sum / float64(size), float64(size) / float64(len(levels))})
		rest = rest[size:]
	}
	return floors
}

// sharedFloors draws the channel of a frame if all receivers see the same one.
// Otherwise it leaves them all, for each receiver to average over.
func (f *field) sharedFloors(u float64) []channelFloor {
	if f.Radio.ChannelDraw == scenario.PerReceiver {
		return f.floors
	}
	i := 0
	for ; i < len(f.floors)-1 && u >= f.floors[i].weight; i++ {
		u -= f.floors[i].weight
	}
	return f.floors[i : i+1]
}

// lossOver is frameLoss averaged over one channel or all of them.
func (f *field) lossOver(floors []channelFloor, level float64, rivals []rival) float64 {
	if len(floors) == 1 {
		return f.frameLoss(level, floors[0].at, rivals)
	}
	loss := 0.0
	for _, floor := range floors {
		loss += floor.weight * f.frameLoss(level, floor.at, rivals)
	}
	return loss
}

// pathLevel is ln d^−α.
func (f *field) pathLevel(from, to scenario.Position) float64 {
	dx, dy := from.X-to.X, from.Y-to.Y
	squared := dx*dx + dy*dy
	if squared <= scenario.MinDistanceM*scenario.MinDistanceM {
		squared = scenario.MinDistanceM * scenario.MinDistanceM
	}
	return -f.Propagation.Exponent / 2 * quickLog(squared)
}

// logTable is ln x at equal steps from 1 to 2.
var logTable = func() (table [257]float64) {
	for i := range table {
		table[i] = math.Log1p(float64(i) / 256)
	}
	return table
}()

// quickLog is ln x to within 2e-6, for x of at least 1. math.Log would take a
// quarter of the model's time.
func quickLog(x float64) float64 {
	word := math.Float64bits(x)
	exponent, i, within := int(word>>52)-1023, word>>44&255, float64(int64(word&(1<<44-1)))*0x1p-44
	return float64(exponent)*math.Ln2 + logTable[i] + within*(logTable[i+1]-logTable[i])
}

// shadowedLevel is pathLevel with a new draw of the link's shadowing.
func (f *field) shadowedLevel(from, to scenario.Position) float64 {
	if f.shadowing == 0 {
		return f.pathLevel(from, to)
	}
	return f.pathLevel(from, to) + f.shadowing*f.points.NormFloat64()
}

// startCase moves to the next point of the set, and frees every fixed position.
func (f *field) startCase() {
	f.points.advance()
	for i, j := range slices.Backward(f.swaps) {
		f.order[i], f.order[j] = f.order[j], f.order[i]
	}
	f.swaps = f.swaps[:0]
}

// placeSensor returns the position of one more sensor of the current case.
func (f *field) placeSensor() scenario.Position {
	placement := &f.Sensors.Placement
	if placement.Fixed == nil {
		return placement.At(f.points.next(), f.points.next())
	}
	i := len(f.swaps)
	return f.takeFixed(i + int(f.points.next()*float64(len(f.order)-i)))
}

// takeFixed gives a free fixed position to the next sensor. For the first of a
// case, j is the position's own index.
func (f *field) takeFixed(j int) scenario.Position {
	i := len(f.swaps)
	f.order[i], f.order[j] = f.order[j], f.order[i]
	f.swaps = append(f.swaps, j)
	return f.Sensors.Placement.Fixed[f.order[i]]
}
