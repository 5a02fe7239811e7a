package field

import (
	"math"
	"slices"

	"lorarelay/internal/input/uplinks"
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

// A cause is what showed that a session began.
type cause uint8

const (
	// none is for a device's first session, and for a frame that begins none.
	none cause = iota
	byServer
	byJump
	byClock
	byCounter
	// byFile is a counter that falls where another file begins.
	byFile
)

// A session is one unbroken count of frames: from a join to the next.
type session struct {
	counters   []int64 // as logged, but counting on past a wrap
	first, top int64
	topLogged  uint32
	topIndex   int // of the first frame with the highest counter
	lastSeen   int // index of its latest frame
	cause      cause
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
		s.top, s.topLogged, s.topIndex = count, counter, index
	}
	s.counters, s.first, s.lastSeen = append(s.counters, count), min(s.first, count), index
}

// countsAgain tells a rejoin after a short session from a few late lines: its
// counters go over old ground, or fall well back and never catch up.
func (s *session) countsAgain(coming []uplinks.Frame) bool {
	const enoughRepeats, lookAhead = 3, 2 * lateWindow
	recent := s.counters[max(0, len(s.counters)-lookAhead):]
	var repeats []int64
	for _, f := range coming[:min(len(coming), lookAhead)] {
		count := s.top + s.step(f.Counter)
		if count > s.top {
			return false
		}
		if slices.Contains(recent, count) && (repeats == nil || count > repeats[len(repeats)-1]) {
			if repeats = append(repeats, count); len(repeats) == enoughRepeats {
				return true
			}
		}
	}
	return s.step(coming[0].Counter) < -nearWindow
}

// lost needs the counters to be distinct.
func (s *session) lost() int64 { return s.top - s.first + 1 - int64(len(s.counters)) }

// isSparse reports whether there are hardly any frames, or two in five are missing.
func (s *session) isSparse() bool {
	return len(s.counters) <= 2 || 3*s.lost() >= 2*int64(len(s.counters))
}
