package refined

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"lorarelay/model/scenario"
)

// windowTraffic describes the frames in one receive window of the relays.
type windowTraffic struct {
	timing
	others           float64 // n − 1
	frames, variance float64 // of the number of one sensor's frames

	heardAt       []float64 // the share of all frames that a relay hears, by site
	heard         float64   // its mean over the sites
	heardVariance float64   // over frames, of the share of the sites that hear one
	heardAlone    float64   // the share heard of frames without a contender
}

func newWindowTraffic(f *field) windowTraffic {
	w := windowTraffic{timing: f.timing, others: float64(f.Sensors.Count - 1)}
	w.frames, w.variance = f.timing.framesIn(f.Scenario, float64(f.Relays.ReceiveWindow-f.FrameTime()))
	return w
}

// further is how many more frames a sensor has in the window, given that it has one.
func (w *windowTraffic) further() float64 { return max(w.frames+w.variance/w.frames-1, 0) }

// busiest is more than the other frames in all but a negligible share of windows.
func (w *windowTraffic) busiest() float64 {
	const deviations, longTail = 6, 6
	return w.others*w.frames + w.further() + deviations*math.Sqrt((w.others+1)*w.variance) + longTail
}

// around is the number of other frames in the window of a frame that a relay
// heard, given its contenders and a normal score for how busy the window is.
// Frames that are less likely to be heard than the average count for less.
func (w *windowTraffic) around(contenders int, score float64) float64 {
	count := float64(contenders)
	// relief is what a frame gains by having no contender, and harm what each takes.
	relief := max(w.heardAlone/w.heard, 1)
	harm := min(math.Log(relief)/(max(w.others, 1)*w.contending()), w.separate)
	// Two contenders of one frame overlap each other three times in four.
	mutual := 0.75 * max(count-1, 0)
	// A contender on the frame's channel is lost, since the frame was heard.
	beside := 0.0
	if w.separate < 1 {
		elsewhere := (1 - w.separate) / (1 - harm)
		beside = count * elsewhere * relief * math.Pow(1-harm, mutual)
	}
	// As far as overlaps last, the same sensors meet in the window's other periods.
	again := w.shared * w.overlap / w.reach
	later := (count + 1) * w.further() * math.Pow(relief, again) * math.Pow(1-again*harm, min(count, 1)+mutual)

	rest := (w.others - count) * w.frames
	variance := (w.others+1)*w.variance + rest*w.heardVariance/(w.heard*w.heard)
	spread := score * math.Sqrt(variance)
	if w.poisson {
		spread += (score*score - 1) / 6 // the skew of a Poisson count, after Cornish and Fisher
	}
	return rest + beside + later + spread
}

// survey finds how much of the traffic is heard at the given sites.
func (w *windowTraffic) survey(f *field, sites []scenario.Position) {
	frames := int(min(max(4*workPerRelay/w.linkCost(f.Scenario)/float64(len(sites)), 8), enoughCases))
	byFrame, tries := make([]float64, frames), float64(frames*len(sites))
	w.heardAt = make([]float64, len(sites))
	contenders := newCountRule(f.Sensors.Count-1, w.contending(), 0)
	var c lossCase
	f.points.restart()
	for i := range frames {
		f.startCase()
		count, _ := contenders.draw((float64(i) + 0.5) / float64(frames))
		c.sensor, c.floors, c.contenders = f.placeSensor(), f.sharedFloors(f.points.next()), c.contenders[:0]
		for range count {
			c.contenders = append(c.contenders, f.placeSensor())
		}
		for j, site := range sites {
			shadow := unit(f.points.Uint64())
			heard := 1 - f.lossAt(&c, site, shadow)
			w.heardAt[j] += heard / float64(frames)
			byFrame[i] += heard / float64(len(sites))
			w.heardAlone += (1 - f.lossAt(&lossCase{sensor: c.sensor, floors: c.floors}, site, shadow)) / tries
		}
	}
	w.heard, w.heardVariance = stat.PopMeanVariance(byFrame, nil)
}

// framesIn gives the mean and the variance of the number of one sensor's frames
// that start within a span of nanoseconds.
func (t *timing) framesIn(s scenario.Scenario, span float64) (mean, variance float64) {
	mean = span / t.spacing
	fraction := mean - math.Floor(mean)
	if t.poisson {
		wait := float64(s.Sensors.Period) / t.spacing
		return mean, max(mean*wait*wait, fraction*(1-fraction))
	}
	// The variance is a sum over pairs of frames, whose delays differ by a
	// triangular amount unless they are the same frame.
	const steps = 64
	variance = mean - fraction*fraction
	for i := range steps {
		u := (float64(i) + 0.5) / steps
		shift := u * t.jitter
		pairs := max(fraction-shift, 0) + max(fraction-1+shift, 0) - max(mean-shift, 0)
		variance += 2 * (1 - u) / steps * pairs
	}
	return mean, max(variance, 0)
}
