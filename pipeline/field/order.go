package field

import (
	"cmp"
	"slices"
)

// steps counts how often the counter rises and falls from one uplink to the next.
func steps(frames []frame) (rises, falls int) {
	var previous *frame
	for i := range frames {
		if frames[i].kind == join {
			continue
		}
		if previous != nil && frames[i].counter > previous.counter {
			rises++
		} else if previous != nil && frames[i].counter < previous.counter {
			falls++
		}
		previous = &frames[i]
	}
	return rises, falls
}

// newestFirst judges by a device's own counters, or if it has too few, by the whole log's.
func newestFirst(frames []frame, logIsNewestFirst bool) bool {
	const clearLead = 3
	rises, falls := steps(frames)
	if max(rises-falls, falls-rises) < clearLead {
		return logIsNewestFirst
	}
	return falls > rises
}

// sortedByTime orders frames by their times, if all have one. It distrusts a
// clock that leaves the counters in clearly worse order than the log did.
func sortedByTime(frames []frame) []frame {
	const spareFalls = 2
	byTime := func(a, b frame) int { return cmp.Compare(a.second, b.second) }
	if slices.IsSortedFunc(frames, byTime) || slices.ContainsFunc(frames, func(f frame) bool { return f.second == 0 }) {
		return frames
	}
	sorted := slices.Clone(frames)
	slices.SortStableFunc(sorted, byTime)
	_, before := steps(frames)
	if _, after := steps(sorted); after > before+spareFalls {
		return frames
	}
	return sorted
}

// withoutJoins drops the join events, and marks the uplink after each.
func withoutJoins(frames []frame) []frame {
	uplinks, joined := frames[:0], false
	for _, f := range frames {
		if f.kind == join {
			joined = true
			continue
		}
		if joined {
			f.kind, joined = afterJoin, false
		}
		uplinks = append(uplinks, f)
	}
	return uplinks
}

// bySession parts the frames by the session that the server named, keeping
// their order. Unless it named one for every frame, the counters must tell.
func bySession(frames []frame) [][]frame {
	if slices.ContainsFunc(frames, func(f frame) bool { return f.session == 0 }) {
		return [][]frame{frames}
	}
	slices.SortStableFunc(frames, func(a, b frame) int { return cmp.Compare(a.session, b.session) })
	var parts [][]frame
	for start, i := 0, 1; i <= len(frames); i++ {
		if i == len(frames) || frames[i].session != frames[start].session {
			parts, start = append(parts, frames[start:i]), i
		}
	}
	return parts
}
