package sim

// A frame is one transmission. Frame 0 of a sensor carries its first counted
// measurement; frames with negative numbers only interfere.
type frame struct {
	start  int64
	sender int32
	number int32
}

// delay is the jitter of a periodic frame.
func (s *sender) delay(number int64) int64 { return below(s.timing.at(number), s.jitter) }

func (s *sender) periodicStart(number int64) int64 {
	return s.phase + number*s.period + s.delay(number)
}

// gapBefore is the time from the start of frame number − 1 to that of frame number.
func (s *sender) gapBefore(number int64) int64 {
	switch {
	case !s.poisson:
		return s.period + s.delay(number) - s.delay(number-1)
	case number == 0:
		before, after := s.startsAroundZero()
		return after - before
	}
	return s.frameTime + exponential(s.timing.at(number), s.period)
}

// firstStart is when frame 0 starts.
func (s *sender) firstStart() int64 {
	if !s.poisson {
		return s.periodicStart(0)
	}
	_, after := s.startsAroundZero()
	return after
}

// startsAroundZero draws frames −1 and 0 of a Poisson sensor in steady state. At
// time zero it is either sending, or in a wait that is memoryless both ways.
func (s *sender) startsAroundZero() (before, after int64) {
	draws := s.timing.fork(0)
	wait := exponential(draws.at(0), s.period)
	if sent := below(draws.at(1), s.period+s.frameTime); sent < s.frameTime {
		return -sent - 1, s.frameTime - sent - 1 + wait
	}
	return -s.frameTime - exponential(draws.at(2), s.period), wait
}

// A window is one receive window of one relay.
type window struct {
	relay  int
	number int64
	opens  int64
}

// firstWindow is when a relay's window 0 opens.
func (n *network) firstWindow(relay int) int64 {
	return n.relayOrigin + int64(relay)*(n.cycle-n.listen)
}

// windowAt is the window that opened last before a time.
func (n *network) windowAt(relay int, time int64) window {
	origin := n.firstWindow(relay)
	number := floorDiv(time-origin, n.cycle)
	return window{relay, number, origin + number*n.cycle}
}

func floorDiv(a, b int64) int64 {
	quotient := a / b
	return quotient - int64(one(a%b < 0))
}
