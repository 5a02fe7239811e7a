package sim

import "sort"

// rounds is traffic in which all senders keep their phases. It repeats with the
// least common multiple of their periods, so one round is sorted for a whole run.
type rounds struct {
	length int64 // 0 if traffic does not repeat, or too seldom to gain by it
	frames []recurring
	turn   int // the next of them

	// overlaps are the frames of a round that meet if they share a channel. An
	// earlier one that is negative is in the round before. They are known only
	// where few overlap.
	overlaps      []meeting
	overlapsKnown bool
	mostOnAir     int // at the start of any frame, if overlaps are known
	onAir         []sending
}

type sending struct {
	frame
	end int64
	at  int32
}

type recurring struct {
	frame
	channels stream // from its own word on
	// What its number and that stream gain from round to round.
	step   int32
	stride stream
}

func (r *rounds) prepare(n *network, mostFrames int) {
	r.length = 1
	rate := 0.0
	for _, c := range n.cohorts {
		p := &c.profiles[0]
		rate += float64(c.Count) / float64(p.period)
		if r.length = commonMultiple(r.length, p.period, int64(n.Duration/2)); p.poisson || p.jitter > 0 || n.shared {
			r.length = 0
		}
	}
	if float64(r.length)*rate > float64(mostFrames) {
		r.length = 0
	}
}

// commonMultiple is the least of a and b, or 0 if a is 0 or it is above most.
func commonMultiple(a, b, most int64) int64 {
	divisor, rest := b, a
	for rest > 0 {
		divisor, rest = rest, divisor%rest
	}
	if a/divisor > most/b {
		return 0
	}
	return a / divisor * b
}

// start takes the first round of a run.
func (r *rounds) start(n *network, round []frame) {
	r.frames, r.turn, r.overlaps, r.mostOnAir = r.frames[:0], 0, r.overlaps[:0], 0
	links := n.linksTo(0)
	for _, f := range round {
		step := r.length / n.senders[f.sender].period
		r.frames = append(r.frames, recurring{f, links[f.sender].channels.from(int64(f.number)), int32(step), stream(0).from(step)})
	}
	// Past this many frames at a time, it is faster to go by channel.
	const mostLoad = 3
	r.overlapsKnown = n.load() <= mostLoad
	if r.overlapsKnown {
		r.findOverlaps(n, round)
	}
}

func (r *rounds) findOverlaps(n *network, round []frame) {
	links, onAir := n.linksTo(0), r.onAir[:0]
	for at := firstFrom(round, round[0].start+r.length-n.longest); at < len(round); at++ {
		f := round[at]
		f.start -= r.length
		onAir = append(onAir, sending{f, f.start + links[f.sender].frameTime, int32(at - len(round))})
	}
	for at, later := range round {
		count := 0
		for i := range onAir {
			if earlier := &onAir[i]; earlier.end > later.start {
				if n.meet(earlier.frame, later, links) {
					r.overlaps = append(r.overlaps, meeting{earlier.at, int32(at)})
				}
				onAir[count] = *earlier
				count++
			}
		}
		onAir, r.mostOnAir = append(onAir[:count], sending{later, later.start + links[later.sender].frameTime, int32(at)}), max(r.mostOnAir, count)
	}
	r.onAir = onAir
}

// appendUntil appends the next frames that start before a time, and their channels.
func (r *rounds) appendUntil(air []frame, channels []uint8, until, channelCount int64) ([]frame, []uint8) {
	for ; ; r.turn = 0 {
		rest := r.frames[r.turn:]
		count := sort.Search(len(rest), func(i int) bool { return rest[i].start >= until })
		first := len(air)
		air, channels = lengthened(air, first+count), lengthened(channels, first+count)
		take(air[first:], channels[first:], rest[:count], r.length, channelCount)
		if count < len(rest) {
			r.turn += count
			return air, channels
		}
	}
}

func take(air []frame, channels []uint8, frames []recurring, roundLength, channelCount int64) {
	air, channels = air[:len(frames)], channels[:len(frames)]
	for i := range frames {
		f := &frames[i]
		air[i], channels[i] = f.frame, uint8(below(f.channels.first(), channelCount))
		f.start += roundLength
		f.number += f.step
		f.channels += f.stride
	}
}
