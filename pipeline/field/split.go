package field

import (
	"slices"

	"lorarelay/internal/input/uplinks"
)

// A splitter finds the sessions in frames that are in sequence. The previous session
// stays open for a while, since lines can be out of order across a rejoin too.
type splitter struct {
	counts
	frames            []uplinks.Frame
	pace              pace
	previous, current *session
}

// split returns the sessions with their counters sorted, each once.
func split(frames []uplinks.Frame) counts {
	var afterJoin []bool
	if slices.ContainsFunc(frames, uplinks.Frame.IsJoin) {
		frames, afterJoin = withoutJoins(frames)
	}
	s := splitter{frames: frames, pace: paceOf(frames), counts: counts{uplinks: int64(len(frames))}}
	s.stuck = !slices.ContainsFunc(frames, func(f uplinks.Frame) bool { return f.Counter != frames[0].Counter })
	s.begin(0, none)
	if !s.stuck {
		s.current.counters = slices.Grow(s.current.counters, len(frames)-1)
	}
	for i := 1; i < len(frames); i++ {
		s.doubts.raise(overruledClock, elapsed(frames[i-1], frames[i]) < -longAfter && frames[i].Counter >= frames[i-1].Counter)
		if s.previous != nil && i-min(s.previous.lastSeen, s.current.lastSeen) > nearWindow {
			s.closeOne()
		}
		if s.belongsToPrevious(i) {
			s.doubts[interleaved] = true
			s.extend(s.previous, i)
		} else if cause := s.restartAt(i, afterJoin != nil && afterJoin[i]); cause != none {
			s.begin(i, cause)
		} else {
			s.extend(s.current, i)
		}
	}
	s.closeOne()
	s.finish(s.current)
	return s.counts
}

func withoutJoins(frames []uplinks.Frame) (rest []uplinks.Frame, afterJoin []bool) {
	rest = make([]uplinks.Frame, 0, len(frames))
	for i, f := range frames {
		if !f.IsJoin() {
			rest, afterJoin = append(rest, f), append(afterJoin, i > 0 && frames[i-1].IsJoin())
		}
	}
	return rest, afterJoin
}

// restartAt says why a frame starts a new count, if it does.
func (s *splitter) restartAt(i int, afterJoin bool) cause {
	now, f := s.current, s.frames[i]
	step, top := now.step(f.Counter), s.frames[now.topIndex]
	switch {
	case afterJoin && (step <= 0 || len(now.counters) > 1): // ChirpStack reports a join with its first uplink, in either order
		return byServer
	case step > maxGap, step > lateWindow && s.pace.cannotHold(step, elapsed(top, f)) && s.isTimed(now, i) && elapsed(top, f) >= 0:
		return byJump
	case step > lateWindow && s.isSpike(i) && !s.pace.confirms(step, elapsed(top, f)):
		return byCounter
	case step > 1 && f.Counter < now.topLogged && s.isTimed(now, i) && s.pace.belies(step, elapsed(top, f)): // no wrap after all
		return byClock
	case step > 0:
		return none
	case s.isLongAfter(step, i) && s.isTimed(now, i) && s.keepsCounting(i):
		return byClock
	case step == 0:
		return none
	case now.top+step < now.first-lateWindow: // far below all that the session holds
	case int64(f.Counter) > -step: // a counter nearer the highest than zero is late or repeated
		return none
	case step >= -lateWindow && !now.countsAgain(s.frames[i:]):
		return none
	}
	if f.File != s.frames[i-1].File {
		return byFile
	}
	return byCounter
}

// isSpike reports whether the count goes on, after a frame, from where it was before.
func (s *splitter) isSpike(i int) bool {
	if i+1 == len(s.frames) {
		return false
	}
	next := s.current.step(s.frames[i+1].Counter)
	return next > 0 && next <= nearWindow
}

// isTimed reports whether the time from a session's highest counter to a frame can be believed.
func (s *splitter) isTimed(of *session, i int) bool {
	return isSteady(s.frames, of.topIndex) && isSteady(s.frames, i)
}

// isLongAfter reports whether a counter that does not rise is too late for a copy.
// The highest may still be sent again for want of an acknowledgement.
func (s *splitter) isLongAfter(step int64, i int) bool {
	const copies, retransmissions = 2, 30 * 60 // seconds
	switch seconds := elapsed(s.frames[s.current.topIndex], s.frames[i]); {
	case s.stuck:
		return seconds > copies
	case step == 0 && s.frames[i].Counter > 1:
		return seconds > retransmissions
	default:
		return seconds > longAfter
	}
}

// keepsCounting is false if the old count goes on sooner than one from this frame could reach it.
func (s *splitter) keepsCounting(i int) bool {
	const leastShare = 0.6 // of the usual time
	from := s.frames[i]
	for _, f := range s.frames[i+1 : min(len(s.frames), i+1+nearWindow)] {
		if ahead := s.current.step(f.Counter); ahead > 0 {
			return f.Second == 0 || float64(elapsed(from, f)) >= leastShare*s.pace.usual*float64(ahead-s.current.step(from.Counter))
		}
	}
	return true
}

// extend adds a frame to a session, and raises what doubts that leaves.
func (s *splitter) extend(to *session, i int) {
	f, top := s.frames[i], s.frames[to.topIndex]
	switch step, seconds := to.step(f.Counter), elapsed(top, f); {
	case step > 1:
		s.doubts.raise(oddGap, seconds != 0 && s.pace.belies(step, seconds) && s.isTimed(to, i))
		s.doubts.raise(gapBetweenFiles, f.File != top.File && step > nearWindow && s.frames[max(0, to.topIndex-1)].File == top.File)
		s.doubts.raise(lossyWrap, f.Counter < to.topLogged && !s.pace.confirms(step, seconds))
	case step == 0 && seconds > longAfter:
		s.doubts[slowRepeat] = true
	case step < 0 && seconds > longAfter:
		s.doubts[overruledClock] = true
	case step < 0 && seconds >= -longAfter:
		s.doubts.raise(lowRepeat, f.Counter <= nearWindow)
	}
	to.add(f.Counter, i)
}

func (s *splitter) belongsToPrevious(i int) bool {
	if s.previous == nil {
		return false
	}
	counter := s.frames[i].Counter
	back, on := abs(s.previous.step(counter)), abs(s.current.step(counter))
	resumed := s.previous.lastSeen > s.current.lastSeen
	if on <= lateWindow || back >= on || back > lateWindow && (!resumed || back > maxGap) {
		return false
	}
	// The new count may have got there through an outage, or have restarted in its turn.
	step, seconds := s.current.step(counter), elapsed(s.frames[s.current.topIndex], s.frames[i])
	if !resumed && s.current.cause == byClock && s.isTimed(s.current, i) && (step < 0 || !s.pace.belies(step, seconds)) {
		return false
	}
	return true
}

func (s *splitter) begin(i int, why cause) {
	s.closeOne()
	counter := s.frames[i].Counter
	count := int64(counter)
	s.previous, s.current = s.current, &session{[]int64{count}, count, count, counter, i, i, why}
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

func (s *splitter) finish(closed *session) {
	if last := len(s.sessions) - 1; s.stuck && last > 0 { // they are all alike, and may be a million
		closed = s.sessions[last]
	}
	slices.Sort(closed.counters)
	closed.counters = slices.Compact(closed.counters)
	s.sessions = append(s.sessions, closed)
}
