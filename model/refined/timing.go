package refined

import (
	"math"

	"lorarelay/model/scenario"
)

// timing says which sensors overlap a frame. Times are in units of the mean
// spacing of a sensor's frames.
//
// A neighbour is a sensor that can overlap the one under study, and a contender
// is a neighbour that threatens the first frame of a measurement.
type timing struct {
	poisson        bool
	window, jitter float64 // w, and the longest delay
	spacing        float64 // the unit, in nanoseconds
	overlap        float64 // the chance that a given sensor overlaps a given frame
	reach          float64 // the chance that a given sensor is a neighbour
	twice          float64 // the chance that two frames of a Poisson sensor overlap a given frame

	// A rival is on the frame's channel with chance shared · separate. The
	// first factor is drawn once for all receivers, the second at each.
	shared, separate float64
}

func newTiming(s scenario.Scenario) timing {
	t := timing{poisson: s.Sensors.Traffic == scenario.Poisson, spacing: float64(s.Sensors.Period)}
	if t.poisson {
		t.spacing += float64(s.FrameTime())
	}
	t.window, t.jitter = float64(s.CollisionWindow())/t.spacing, float64(s.Sensors.Jitter)/t.spacing
	t.overlap, t.reach = min(2*t.window, 1), min(2*(t.window+t.jitter), 1)
	t.shared, t.separate = 1/float64(len(s.Radio.ChannelsMHz)), 1
	if t.poisson {
		// Two frames of one sensor on the frame's channel count as one rival.
		room := max(2*t.window-float64(s.FrameTime())/t.spacing, 0)
		wait := float64(s.Sensors.Period) / t.spacing
		twice := room + wait*math.Expm1(-room/wait)
		t.overlap, t.reach, t.twice = t.overlap-twice*t.shared, 1, twice
	}
	if s.Radio.ChannelDraw == scenario.PerReceiver {
		t.shared, t.separate = t.separate, t.shared
	}
	return t
}

// contending is the chance that a given sensor is a contender.
func (t *timing) contending() float64 { return t.overlap * t.shared }

// standingBy is the chance that a sensor is a neighbour, given that it is no contender.
func (t *timing) standingBy() float64 {
	if t.contending() >= t.reach {
		return 0
	}
	return (t.reach - t.contending()) / (1 - t.contending())
}

// overlapGiven is the chance that a neighbour whose phase is later by offset
// overlaps a frame whose own delay is uniform from early to late.
func (t *timing) overlapGiven(offset, early, late float64) float64 {
	switch {
	case t.poisson:
		return t.overlap
	case t.jitter == 0:
		return 1
	}
	// The neighbour's frames of adjacent periods can reach this one too.
	for offset+t.jitter+t.window > early+1 {
		offset--
	}
	chance := 0.0
	for ; offset < late+t.window; offset++ {
		chance += t.delayBelow(early-offset+t.window, late-early) - t.delayBelow(early-offset-t.window, late-early)
	}
	return min(chance, 1)
}

// successionCovariance is the covariance of a neighbour's overlapping two frames
// in a row. Poisson frames can come so close together that one frame meets both,
// which is as likely as the reverse. With jitter, a frame that met the one is
// no longer free to meet the other.
func (t *timing) successionCovariance(offset float64) float64 {
	if t.poisson {
		return t.twice
	}
	covariance, previous := 0.0, 0.0
	for periods := -2.0; periods <= 2 && t.jitter > 0; periods++ {
		chance := t.delayBelow(t.window-offset-periods, t.jitter) - t.delayBelow(-t.window-offset-periods, t.jitter)
		covariance, previous = covariance-chance*previous, chance
	}
	return covariance
}

// delayBelow is the chance that a delay is under a limit that is uniform from
// least to least + width.
func (t *timing) delayBelow(least, width float64) float64 {
	switch {
	case least >= t.jitter:
		return 1
	case least+width <= 0:
		return 0
	case width == 0:
		return least / t.jitter
	}
	from, to, beyond := least, least+width, 0.0
	if from < 0 {
		from = 0
	}
	if to > t.jitter {
		to, beyond = t.jitter, to-t.jitter
	}
	return ((to-from)*(to+from)/2 + beyond*t.jitter) / (t.jitter * width)
}

// delayStrata is into how many parts a frame's own delay is split. The delay
// moves the frame towards or away from all neighbours at once, which matters
// only while each has a fair chance of colliding.
func (t *timing) delayStrata() int {
	if t.jitter == 0 || 2*t.window*t.shared*t.separate < t.jitter/32 {
		return 1
	}
	return 3
}

// coupled reports whether the gateways see the same rivals in a repeat, beyond
// what lasts through the run.
func (t *timing) coupled(s scenario.Scenario) bool {
	return len(s.Gateways) > 1 && (t.poisson || t.jitter > 0 || t.shared < 1)
}
