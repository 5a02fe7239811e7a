package sim

import "slices"

// A frame is one transmission. Frame 0 of a sensor carries its first counted
// measurement; frames with negative numbers only interfere.
type frame struct {
	start  int64
	sender uint32 // unsigned, which makes it a cheaper index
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

// firstFrom is the sender's first frame that starts at a time or later. Unless
// the sender keeps its phase, the time must not be past frame 0.
func (s *sender) firstFrom(time int64, index uint32) frame {
	if !s.poisson && s.jitter == 0 {
		number := -floorDiv(s.phase-time, s.period)
		return frame{s.phase + number*s.period, index, int32(number)}
	}
	f := frame{s.firstStart(), index, 0}
	for gap := s.gapBefore(0); f.start-gap >= time; gap = s.gapBefore(int64(f.number)) {
		f.start, f.number = f.start-gap, f.number-1
	}
	return f
}

// appendFrames appends the sender's frames from next on that start before
// until, and moves next past them.
func (s *sender) appendFrames(frames []frame, next *frame, until int64) []frame {
	const atOnce = 512
	for next.start < until {
		if s.poisson && next.number < 0 {
			frames = append(frames, *next)
			next.number++
			next.start += s.gapBefore(int64(next.number))
			continue
		}
		frames = slices.Grow(frames, atOnce)
		room := frames[len(frames):][:atOnce]
		if s.poisson {
			frames = frames[:len(frames)+s.listPoisson(room, next, until)]
		} else {
			frames = frames[:len(frames)+s.listPeriodic(room, next, until)]
		}
	}
	return frames
}

func (s *sender) listPeriodic(frames []frame, next *frame, until int64) (count int) {
	f := *next
	for ; count < len(frames) && f.start < until; count++ {
		frames[count] = f
		f.number++
		f.start = s.periodicStart(int64(f.number))
	}
	*next = f
	return count
}

// listPoisson stops early where a rough logarithm leaves doubt of the nanosecond.
func (s *sender) listPoisson(frames []frame, next *frame, until int64) (count int) {
	f, mean, slack, timing := *next, -float64(s.period), roughLogError*float64(s.period), s.timing.from(int64(next.number))
	for ; count < len(frames) && f.start < until; count++ {
		frames[count] = f
		timing = timing.from(1)
		rough := mean * roughLog(timing.first())
		wait := int64(rough + slack)
		if f.number++; wait != int64(rough-slack) {
			f.start += s.gapBefore(int64(f.number))
			*next = f
			return count + 1
		}
		f.start += s.frameTime + wait
	}
	*next = f
	return count
}

// appendStarts appends the starts of some frames from next on, and moves next past them.
func (s *sender) appendStarts(starts []int64, next *frame, count int) []int64 {
	starts = lengthened(starts, len(starts)+count)
	for room := starts[len(starts)-count:]; len(room) > 0; room = room[1:] {
		if s.poisson && next.number >= 0 {
			if room = room[s.poissonStarts(room[:min(len(room), 128)], next):]; len(room) == 0 {
				break
			}
		}
		room[0] = next.start
		next.number++
		next.start += s.gapBefore(int64(next.number))
	}
	return starts
}

// poissonStarts is listPoisson for starts alone. It stops before a frame whose gap is in doubt.
//
//go:noinline
func (s *sender) poissonStarts(starts []int64, next *frame) (count int) {
	timing := s.timing.from(int64(next.number))
	for i := range starts {
		timing = timing.from(1)
		starts[i] = int64(scaledUniform(timing.first()))
	}
	start, frameTime, mean, slack := next.start, s.frameTime, -float64(s.period), roughLogError*float64(s.period)
	for ; count < len(starts); count++ {
		rough := mean * roughLogOf(uint64(starts[count]))
		wait := int64(rough + slack)
		if wait != int64(rough-slack) {
			break
		}
		starts[count], start = start, start+frameTime+wait
	}
	next.start, next.number = start, next.number+int32(count)
	return count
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

// frameRate is about how many frames some senders start in a nanosecond.
func frameRate(senders []sender) (rate float64) {
	for i := range senders {
		rate += 1 / float64(senders[i].period)
	}
	return rate
}

// lastStart is when the last frame starts that carries a counted measurement.
func (n *network) lastStart() (latest int64) {
	for i := range n.sensors {
		s := &n.sensors[i]
		if !s.poisson {
			latest = max(latest, s.periodicStart(int64(s.lastFrame())))
			continue
		}
		start := s.firstStart()
		for number := range int64(s.lastFrame()) {
			start += s.gapBefore(number + 1)
		}
		latest = max(latest, start)
	}
	return latest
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
