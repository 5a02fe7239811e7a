package sim

import "math/bits"

// Counts sums the losses of independent runs. It holds integers only, so the
// order of adding cannot change it.
type Counts struct {
	Runs      uint64
	LossyRuns uint64 // runs with at least one loss
	Losses    uint64
	Largest   uint64    // the most losses in one run
	Squares   [2]uint64 // the sum of each run's losses squared, high word first
}

func (c *Counts) addRun(losses uint64) {
	c.add(Counts{1, uint64(one(losses > 0)), losses, losses, [2]uint64{0, losses * losses}})
}

func (c *Counts) add(other Counts) {
	c.Runs += other.Runs
	c.LossyRuns += other.LossyRuns
	c.Losses += other.Losses
	c.Largest = max(c.Largest, other.Largest)
	low, carry := bits.Add64(c.Squares[1], other.Squares[1], 0)
	c.Squares = [2]uint64{c.Squares[0] + other.Squares[0] + carry, low}
}

// A Tally is what some runs of one scenario lost.
type Tally struct {
	Counts
	// WorstSensorLosses sums the losses of each run's worst sensor.
	WorstSensorLosses uint64
	// Sensors has each sensor's own counts, where positions are fixed.
	Sensors []Counts
}

func (t *Tally) addRun(bySensor []int32) {
	var total, worst int32
	for _, losses := range bySensor {
		total, worst = total+losses, max(worst, losses)
	}
	t.Counts.addRun(uint64(total))
	t.WorstSensorLosses += uint64(worst)
	for i := range t.Sensors {
		t.Sensors[i].addRun(uint64(bySensor[i]))
	}
}

// Add includes further runs of the same scenario.
func (t *Tally) Add(other Tally) {
	t.add(other.Counts)
	t.WorstSensorLosses += other.WorstSensorLosses
	if t.Sensors == nil && other.Sensors != nil {
		t.Sensors = make([]Counts, len(other.Sensors))
	}
	for i, counts := range other.Sensors {
		t.Sensors[i].add(counts)
	}
}
