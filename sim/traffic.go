package sim

import "lorarelay/model/scenario"

// A frame is one transmission. Frame 0 of a sensor carries its first counted
// measurement; frames with negative numbers only interfere.
type frame struct {
	start  int64
	sensor int32
	number int32
}

// delay is the jitter of a periodic frame.
func (r *rules) delay(s *sensor, number int64) int64 {
	return below(s.timing.at(number), r.jitter)
}

func (r *rules) periodicStart(s *sensor, number int64) int64 {
	return s.phase + number*r.period + r.delay(s, number)
}

// gapBefore is the time from the start of frame number − 1 to that of frame number.
func (r *rules) gapBefore(s *sensor, number int64) int64 {
	switch {
	case r.Sensors.Traffic == scenario.Periodic:
		return r.period + r.delay(s, number) - r.delay(s, number-1)
	case number == 0:
		before, after := r.startsAroundZero(s)
		return after - before
	}
	return r.frameTime + exponential(s.timing.at(number), r.period)
}

// firstStart is when frame 0 starts.
func (r *rules) firstStart(s *sensor) int64 {
	if r.Sensors.Traffic == scenario.Periodic {
		return r.periodicStart(s, 0)
	}
	_, after := r.startsAroundZero(s)
	return after
}

// startsAroundZero draws frames −1 and 0 of a Poisson sensor in steady state. At
// time zero it is either sending, or in a wait that is memoryless both ways.
func (r *rules) startsAroundZero(s *sensor) (before, after int64) {
	draws := s.timing.fork(0)
	wait := exponential(draws.at(0), r.period)
	if sent := below(draws.at(1), r.period+r.frameTime); sent < r.frameTime {
		return -sent - 1, r.frameTime - sent - 1 + wait
	}
	return -r.frameTime - exponential(draws.at(2), r.period), wait
}
