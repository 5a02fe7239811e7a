package sim

import "math"

// demodulators knows which frames of a timeline find no demodulator free. An
// audible frame takes one from its start to its end, so the answer hangs on the
// frames before, and is worked out forwards, a stretch at a time.
type demodulators struct {
	*timeline
	pools    []pool // by receiver
	replayed int    // the gateways have had the frames of air before this one
	frames   []int32
}

// A pool is the demodulators of one receiver. It has none if they are unlimited.
type pool struct {
	freeAt []int64  // a heap, with the earliest on top
	busy   []uint64 // one bit for each frame of air
}

// warmUp is how long before time zero the demodulators begin to take frames,
// so that what is counted finds them in steady state.
func (n *network) warmUp(receiver int) int64 {
	const frames = 32
	switch gateway := receiver < len(n.Gateways); {
	case gateway && n.Receiver.Demodulators > 0:
		return frames * n.longest
	case !gateway && n.oneChannel:
		return frames*n.longest + n.listen
	}
	return 0
}

func (d *demodulators) start() {
	d.replayed = 1
	if receivers := len(d.Gateways) + len(d.relays); receivers > len(d.pools) {
		d.pools = append(d.pools, make([]pool, receivers-len(d.pools))...)
	}
	for receiver := range len(d.Gateways) + len(d.relays) {
		p, count := &d.pools[receiver], d.Receiver.Demodulators
		if receiver >= len(d.Gateways) {
			count = one(d.oneChannel)
		}
		p.freeAt, p.busy = resized(p.freeAt, count), p.busy[:0]
		for i := range p.freeAt {
			p.freeAt[i] = math.MinInt64
		}
	}
}

// catchUp follows the timeline to its new stretch.
func (d *demodulators) catchUp() {
	if d.Receiver.Demodulators > 0 {
		d.findCrowded()
		for gateway := range d.Gateways {
			d.replay(gateway)
		}
	}
	for relay := 0; d.oneChannel && relay < len(d.relays); relay++ {
		d.findTuned(relay)
		d.replay(len(d.Gateways) + relay)
	}
}

// findCrowded lists the frames that a gateway must replay. A frame can want for
// a demodulator only if that many others are on air at its start. Every other
// frame gets one, and matters only if it is among those.
func (d *demodulators) findCrowded() {
	air, reach, count := d.air[:len(d.reach)], d.reach, d.Receiver.Demodulators
	frames, replayed := d.frames[:0], max(1, d.replayed-d.forgotten)
	for i := max(d.fresh, count); i < len(air); i++ {
		if start := air[i].start; reach[i-count] > start {
			first := i
			for first > replayed && reach[first-1] > start {
				first--
			}
			for replayed = first; replayed <= i; replayed++ {
				frames = append(frames, int32(replayed))
			}
		}
	}
	d.frames, d.replayed = frames, replayed
}

// findTuned lists the frames that can take a one-channel relay's demodulator.
func (d *demodulators) findTuned(relay int) {
	air, links, channel := d.air[:len(d.reach)], d.linksTo(len(d.Gateways)+relay), d.channelOf(relay)
	frames, count := resized(d.frames, len(air)), 0
	for i := d.fresh; i < len(air); i++ {
		frames[count] = int32(i)
		count += one(d.channel(&links[air[i].sender], int64(air[i].number)) == channel)
	}
	kept, closes := frames[:0], int64(math.MinInt64/2)
	for _, i := range frames[:count] {
		f := air[i]
		if f.start >= closes+d.cycle-d.listen {
			closes = d.windowAt(relay, f.start).opens + d.listen
		}
		if f.start < closes && d.senders[f.sender].factor == d.listenFactor {
			kept = append(kept, i)
		}
	}
	d.frames = kept
}

func (d *demodulators) replay(receiver int) {
	p, links, since := &d.pools[receiver], d.linksTo(receiver), -d.warmUp(receiver)
	p.busy = p.busy[:copy(p.busy, p.busy[d.forgotten/busyBits:])]
	p.busy = append(p.busy, make([]uint64, len(d.air)/busyBits+1-len(p.busy))...)
	for _, i := range d.frames {
		f := d.air[i]
		s, l := &d.senders[f.sender], &links[f.sender]
		switch {
		case f.start < since || !d.audible(l, s.factor, int64(f.number)):
		case p.freeAt[0] <= f.start:
			p.take(f.start + s.frameTime)
		default:
			p.busy[i/busyBits] |= 1 << (i % busyBits)
		}
	}
}

// audible draws the channel only where it can matter.
func (r *rules) audible(l *link, factor int32, number int64) bool {
	level := r.level(l, number)
	return level >= r.highestFloor[factor] || level >= r.floor[factor][r.channel(l, number)]
}

// take holds the demodulator that has been free the longest until some time.
func (p *pool) take(until int64) {
	heap, at := p.freeAt, 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		child += one(heap[min(child+1, len(heap)-1)] < heap[child])
		if heap[child] >= until {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at] = until
}

func (p *pool) isBusy(i int32) bool {
	return len(p.freeAt) > 0 && p.busy[uint32(i)/busyBits]>>(uint32(i)%busyBits)&1 != 0
}
