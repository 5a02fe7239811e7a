package field

import (
	"cmp"
	"slices"

	"lorarelay/internal/input/uplinks"
)

// A history is one reading of a device's frames.
type history struct {
	Losses
	order  order
	jumps  int
	doubts doubts
}

// historyOf reads each session that the server named, or all the frames if it named none.
func historyOf(frames []uplinks.Frame, logIsNewestFirst bool) history {
	h := history{Losses: Losses{Bursts: []Bursts{}}}
	if isNewestFirst(frames, logIsNewestFirst) {
		slices.Reverse(frames)
		h.order = newestFirst
	}
	if ordered, moved := withFilesInOrder(frames); moved && strain(ordered) <= strain(frames) {
		frames, h.order = ordered, byTime
	}
	parts := bySession(frames)
	if parts == nil {
		parts = [][]uplinks.Frame{frames}
	}
	for _, part := range parts {
		h.add(weigh(part))
	}
	h.doubts.raise(stuckCounter, !h.showsLoss() && h.FramesReceived+h.Duplicates > 1)
	if h.doubts[stuckCounter] {
		h.doubts = doubts{stuckCounter: true}
	}
	return h
}

func (h *history) add(c counts) {
	h.Duplicates += c.uplinks
	for _, s := range c.sessions {
		h.addSession(s)
		h.Duplicates -= int64(len(s.counters))
		if s.cause == byJump {
			h.jumps++
		}
	}
	for which, raised := range c.doubts {
		h.doubts.raise(doubt(which), raised)
	}
	if c.sorted {
		h.order = byTime
	}
}

// counts are the sessions that one order of the frames gives.
type counts struct {
	sessions []*session
	uplinks  int64
	doubts   doubts
	sorted   bool
	stuck    bool // every counter is the same
}

func (c counts) totals() (totals struct{ sessions, lost, received int64 }) {
	for _, s := range c.sessions {
		received := int64(len(s.counters))
		totals.sessions, totals.lost, totals.received = totals.sessions+1, totals.lost+s.lost(), totals.received+received
	}
	return totals
}

// weigh takes the order of the lines or that of the times, whichever strains the counters less.
func weigh(lines []uplinks.Frame) counts {
	sorted := sortedByTime(lines)
	if sorted == nil {
		return countSessions(lines)
	}
	const closeStrain = 2
	lead := strain(lines) - strain(sorted)
	if lead < -closeStrain {
		return countSessions(lines)
	}
	best := countSessions(sorted)
	if best.sorted = true; lead > closeStrain {
		return best
	}
	other := countSessions(lines)
	if cmp.Or(lead, cmp.Compare(other.totals().lost, best.totals().lost)) < 0 {
		best, other = other, best
	}
	// Times that leave nothing to explain are no close call.
	best.doubts.raise(closeCall, best.totals() != other.totals() && (!best.sorted || strain(sorted) > 0))
	return best
}

func countSessions(frames []uplinks.Frame) counts {
	shuffled := isShuffled(frames) && !slices.ContainsFunc(frames, func(f uplinks.Frame) bool { return f.Second != frames[0].Second })
	if shuffled {
		frames = slices.SortedFunc(slices.Values(frames), byCounters)
	}
	c := split(frames)
	c.doubts.raise(noOrder, shuffled)
	if c.stuck {
		return c
	}
	found := len(c.sessions)
	c.sessions = merge(c.sessions)
	c.doubts.raise(joinedRuns, len(c.sessions) < found)
	clockAlone := len(c.sessions) > 1 && slices.ContainsFunc(c.sessions, func(s *session) bool { return s.cause == byClock })
	for _, s := range c.sessions {
		restart := len(c.sessions) > 1 && s.cause >= byClock
		c.doubts.raise(highRestart, restart && s.first > nearWindow)
		c.doubts.raise(sparseSession, clockAlone && s.isSparse())
		c.doubts.raise(untimedRestart, restart && s.cause != byClock)
	}
	return c
}
