package field

import (
	"math"
	"slices"
)

const (
	// maxGap is MAX_FCNT_GAP of LoRaWAN 1.0, past which a server drops the frame.
	// A longer jump is taken for a new count, not for losses.
	maxGap = 16384
	// wrapWindow is the longest step that is taken for a 16-bit counter passing
	// 65535. It is short, so that a rejoin is seldom mistaken for one.
	wrapWindow = 256
	// lateWindow is how far out of order a counter may be, and nearWindow how far it usually is.
	lateWindow, nearWindow = 32, 8
)

// A session is one unbroken count of frames: from a join to the next.
type session struct {
	counters   []int64 // as logged, but counting on past a wrap
	first, top int64
	topLogged  uint32
	lastSeen   int // index of its latest frame
}

// step is how far a counter lies ahead of the session's highest.
func (s *session) step(counter uint32) int64 {
	wrapped := int64(int16(counter - s.topLogged))
	if max(counter, s.topLogged) <= math.MaxUint16 && abs(wrapped) <= wrapWindow {
		return wrapped
	}
	return int64(counter) - int64(s.topLogged)
}

func abs(n int64) int64 { return max(n, -n) }

func (s *session) add(counter uint32, index int) {
	count := s.top + s.step(counter)
	if count > s.top {
		s.top, s.topLogged = count, counter
	}
	s.counters, s.first, s.lastSeen = append(s.counters, count), min(s.first, count), index
}

// endsAt reports whether the first of the coming frames starts a new count.
func (s *session) endsAt(coming []frame) bool {
	counter := coming[0].counter
	step := s.step(counter)
	switch {
	case step > maxGap, s.top+step < s.first-lateWindow:
		return true
	case coming[0].kind == afterJoin:
		// ChirpStack reports a join with its first uplink, in either order.
		return step <= 0 || len(s.counters) > 1
	case step >= 0, int64(counter) > -step: // a counter nearer the highest than zero is late or repeated
		return false
	}
	return step < -lateWindow || s.countsAgain(coming)
}

// countsAgain tells a rejoin after a short session from a few late lines: its
// counters go over old ground, or fall well back and never catch up.
func (s *session) countsAgain(coming []frame) bool {
	const enoughRepeats, lookAhead = 3, 2 * lateWindow
	recent := s.counters[max(0, len(s.counters)-lookAhead):]
	var repeats []int64
	for _, f := range coming[:min(len(coming), lookAhead)] {
		count := s.top + s.step(f.counter)
		if count > s.top {
			return false
		}
		if slices.Contains(recent, count) && (repeats == nil || count > repeats[len(repeats)-1]) {
			if repeats = append(repeats, count); len(repeats) == enoughRepeats {
				return true
			}
		}
	}
	return s.step(coming[0].counter) < -nearWindow
}

// A splitter finds the sessions in one device's frames. The previous session
// stays open for a while, since lines can be out of order across a rejoin too.
type splitter struct {
	previous, current *session
	finish            func(*session)
	jumps             int
}

// split hands each session of the frames to finish, and returns how many began with a wild jump.
func split(frames []frame, finish func(*session)) (jumps int) {
	s := splitter{finish: finish}
	for i, f := range frames {
		if s.previous != nil && i-min(s.previous.lastSeen, s.current.lastSeen) > nearWindow {
			s.closeOne()
		}
		switch {
		case s.belongsToPrevious(f.counter):
			s.previous.add(f.counter, i)
		case s.current != nil && !s.current.endsAt(frames[i:]):
			s.current.add(f.counter, i)
		default:
			s.begin(f.counter, i)
		}
	}
	if s.closeOne(); s.current != nil {
		finish(s.current)
	}
	return s.jumps
}

func (s *splitter) belongsToPrevious(counter uint32) bool {
	if s.previous == nil {
		return false
	}
	back, on := abs(s.previous.step(counter)), abs(s.current.step(counter))
	resumed := s.previous.lastSeen > s.current.lastSeen
	return on > lateWindow && back < on && (back <= lateWindow || resumed && back <= maxGap)
}

func (s *splitter) begin(counter uint32, index int) {
	if s.closeOne(); s.current != nil && s.current.step(counter) > maxGap {
		s.jumps++
	}
	count := int64(counter)
	s.previous, s.current = s.current, &session{[]int64{count}, count, count, counter, index}
}

// closeOne leaves open only the session that had a frame last. If that is the
// previous one, the current was a few stray lines, and may be part of it.
func (s *splitter) closeOne() {
	if s.previous == nil {
		return
	}
	closed, open := s.previous, s.current
	stray := closed.lastSeen > open.lastSeen
	if stray {
		closed, open = open, closed
	}
	if stray && closed.first >= open.first && closed.top <= open.top {
		open.counters = append(open.counters, closed.counters...)
	} else {
		s.finish(closed)
	}
	s.previous, s.current = nil, open
}
