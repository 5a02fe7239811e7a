package sim

import "math"

// A timeline is any traffic in the order of time, a stretch at a time.
type timeline struct {
	*network
	// air holds the frames of the stretch, and those of a margin on either side.
	// Its first frame is too early to matter, and its last is endless, so that
	// a search along it needs no other bound.
	air        []frame
	reach      []int64 // the latest end of the frames up to each
	first, end int     // the stretch, in air
	fresh      int     // where the frames begin that the stretch before lacked
	forgotten  int     // how many of the frames of the stretch before are gone

	stretchFrames          int
	margin, longestStretch int64
	to, listed             int64   // the ends of the stretch and of air
	upcoming               []frame // each sender's next frame
	// places[offsets[sender] + number] is where a frame is in air.
	places, offsets []int32
	sorter          frameSorter
}

// busyBits is how many frames are forgotten at a time: one word of marks.
const busyBits = 64

// prepare sizes the stretches, so that each is worth a pass over the senders,
// and fits the processor's cache if it can.
func (t *timeline) prepare(n *network) {
	const fewestFrames, framesPerSender = 4096, 8
	t.network, t.stretchFrames = n, max(fewestFrames, framesPerSender*len(n.senders))
}

// start makes from the beginning of the first stretch.
func (t *timeline) start(from, margin int64) {
	t.margin, t.to, t.listed = margin, from, from-margin
	t.air = append(t.air[:0], frame{start: math.MinInt64 / 2}, frame{})
	t.reach, t.upcoming = append(t.reach[:0], math.MinInt64), t.upcoming[:0]
	senders, rate := t.onAir(), 0.0
	for i := range senders {
		s := &senders[i]
		f := frame{s.firstStart(), int32(i), 0}
		for gap := s.gapBefore(0); f.start-gap >= t.listed; gap = s.gapBefore(int64(f.number)) {
			f.start, f.number = f.start-gap, f.number-1
		}
		t.upcoming = append(t.upcoming, f)
		rate += 1 / float64(s.period)
	}
	t.longestStretch = max(margin, int64(min(float64(t.stretchFrames)/rate, math.MaxInt64/8)))
}

// advance moves on to the next stretch, which ends at until if that is near.
func (t *timeline) advance(until int64) {
	from := t.to
	t.to = min(from+t.longestStretch, max(until, from+t.longestStretch/32))
	t.air = t.air[:len(t.air)-1]
	t.forgotten = (firstFrom(t.air, from-t.margin) - 1) / busyBits * busyBits
	t.air = t.air[:copy(t.air, t.air[t.forgotten:])]
	t.reach = t.reach[:copy(t.reach, t.reach[t.forgotten:])]
	t.reach[0], t.fresh = math.MinInt64, len(t.air)

	t.list(t.to + t.margin)
	t.index()
	t.first, t.end = firstFrom(t.air, from), firstFrom(t.air, t.to)
	t.air = append(t.air, frame{start: math.MaxInt64})
}

// list adds the frames that start before until.
func (t *timeline) list(until int64) {
	unsorted := t.sorter.unsorted
	for i, f := range t.upcoming {
		for s := &t.senders[i]; f.start < until; {
			unsorted = append(unsorted, f)
			f.number++
			f.start += s.gapBefore(int64(f.number))
		}
		t.upcoming[i] = f
	}
	t.sorter.unsorted = unsorted
	t.air, t.listed = t.sorter.appendSorted(t.air, t.listed, until), until
}

// index works out reach and places.
func (t *timeline) index() {
	air, senders := t.air, t.senders
	t.offsets, t.places, t.reach = resized(t.offsets, len(t.upcoming)), resized(t.places, len(air)), append(t.reach, make([]int64, len(air)-len(t.reach))...)
	offsets, places, reach := t.offsets, t.places, t.reach
	clear(offsets)
	for _, f := range air[1:] {
		offsets[f.sender]++
	}
	total := int32(0)
	for i, count := range offsets {
		total += count
		offsets[i] = total - t.upcoming[i].number
	}
	latest := reach[0]
	for i := 1; i < len(air); i++ {
		f := air[i]
		places[offsets[f.sender]+f.number] = int32(i)
		latest = max(latest, f.start+senders[f.sender].frameTime)
		reach[i] = latest
	}
}

// place is where a frame is in air. It must be there.
func (t *timeline) place(sender, number int32) int32 { return t.places[t.offsets[sender]+number] }

// pastStretch is the number of a sender's first frame after the stretch, of
// those from least on.
func (t *timeline) pastStretch(sender, least int32) int32 {
	number := max(t.upcoming[sender].number, least)
	for number > least && int(t.place(sender, number-1)) >= t.end {
		number--
	}
	return number
}

// expectedStart guesses when a frame starts. It is never late for a frame
// that is already listed.
func (t *timeline) expectedStart(sender, number int32) int64 {
	next, s := t.upcoming[sender], &t.senders[sender]
	if number < next.number {
		return t.listed
	}
	return next.start + int64(number-next.number)*s.period + s.jitter
}
