package sim

import "math"

// A timeline is any traffic in the order of time, a stretch at a time.
type timeline struct {
	*network
	air        []frame // the frames of the stretch, and of a margin on either side
	first, end int     // the stretch, in air
	fresh      int     // where the frames begin that the stretch before lacked
	forgotten  int     // how many of the frames of the stretch before are gone

	rate                   float64 // of frames, per nanosecond
	stretchFrames          int
	margin, longestStretch int64
	to, listed             int64   // the ends of the stretch and of air
	upcoming               []frame // each sender's next frame
	sorter                 frameSorter
	repeats                bool // whether air comes from rounds
	rounds                 rounds

	common meetings // of all air, on the senders' own channels
	own    meetings // of some of it, at a receiver that draws its own
}

// markBits is how many frames are forgotten at a time: one word of marks.
const markBits = 64

// prepare sizes the stretches, so that each is worth a pass over the senders,
// and fits the processor's cache if it can.
func (t *timeline) prepare(n *network) {
	const fewestFrames, framesPerSender = 4096, 8
	t.network, t.stretchFrames = n, max(fewestFrames, framesPerSender*len(n.senders))
	t.rounds.prepare(n, t.stretchFrames)
}

// start makes from the beginning of the first stretch.
func (t *timeline) start(from, margin int64) {
	t.margin, t.to, t.listed = margin, from, from-margin
	t.air, t.upcoming = t.air[:0], t.upcoming[:0]
	senders := t.onAir()
	t.rate = frameRate(senders)
	for i := range senders {
		t.upcoming = append(t.upcoming, senders[i].firstFrom(t.listed, uint32(i)))
	}
	t.longestStretch = max(margin, int64(min(float64(t.stretchFrames)/t.rate, math.MaxInt64/8)))
	if t.repeats = t.rounds.length > 0; t.repeats {
		t.air = t.appendSorted(t.air, t.listed+t.rounds.length)
		t.rounds.start(t.network, t.air)
		t.air = t.air[:0]
	}
}

// advance moves on to the next stretch, which ends at until if that is near.
func (t *timeline) advance(until int64) {
	from := t.to
	t.to = min(from+t.longestStretch, max(until, from+t.longestStretch/32))
	t.forgotten = firstFrom(t.air, from-t.margin) / markBits * markBits
	t.air = t.air[:copy(t.air, t.air[t.forgotten:])]
	t.common.channels = t.common.channels[:copy(t.common.channels, t.common.channels[t.forgotten:])]
	t.fresh = len(t.air)
	if t.repeats {
		t.air, t.common.channels = t.rounds.appendUntil(t.air, t.common.channels, t.to+t.margin, t.channels)
		for i := range t.upcoming {
			t.upcoming[i] = t.senders[i].firstFrom(t.to+t.margin, uint32(i))
		}
	} else {
		t.air = t.appendSorted(t.air, t.to+t.margin)
		t.common.drawChannels(t.air, t.fresh, t.linksTo(0), t.channels)
	}
	t.listed = t.to + t.margin
	t.first, t.end = firstFrom(t.air, from), firstFrom(t.air, t.to)
}

// appendSorted appends the upcoming frames that start before until.
func (t *timeline) appendSorted(air []frame, until int64) []frame {
	for i := range t.upcoming {
		t.sorter.unsorted = t.senders[i].appendFrames(t.sorter.unsorted, &t.upcoming[i], until)
	}
	return t.sorter.appendSorted(air, t.listed, until)
}

// findMeetings lists the meetings among air[first:end], on the channels drawn so far.
func (t *timeline) findMeetings(m *meetings, first, end int) {
	if r := &t.rounds; t.repeats && r.overlapsKnown {
		latest, size := int64(len(t.air)-r.turn), int64(len(r.frames)) // where the round under way began
		m.findInRounds(r, int(latest+size*floorDiv(int64(first)-latest, size)), first)
	} else {
		m.find(t.network, t.air[:end], first, t.linksTo(0))
	}
}

// appendNextNumbers appends the number of each sender's first frame after the stretch.
func (t *timeline) appendNextNumbers(numbers []int32) []int32 {
	for _, f := range t.upcoming {
		numbers = append(numbers, f.number)
	}
	for _, f := range t.air[t.end:] {
		numbers[f.sender]--
	}
	return numbers
}

// expectedStart guesses when a frame starts that is not before the stretch's end.
func (t *timeline) expectedStart(sender, number int32) int64 {
	next, s := t.upcoming[sender], &t.senders[sender]
	if number < next.number {
		return t.listed
	}
	return next.start + int64(number-next.number)*s.period + s.jitter
}

// firstNear is firstFrom(air, time), by a guess from the start of a frame nearby.
func (t *timeline) firstNear(time int64, near int) int {
	air := t.air
	at := min(max(0, near+int(float64(time-air[near].start)*t.rate)), len(air))
	for at > 0 && air[at-1].start >= time {
		at--
	}
	for at < len(air) && air[at].start < time {
		at++
	}
	return at
}

// place is where a frame is in air, given its start.
func (t *timeline) place(sender uint32, start int64) int32 {
	at := firstFrom(t.air, start)
	for t.air[at].sender != sender {
		at++
	}
	return int32(at)
}
