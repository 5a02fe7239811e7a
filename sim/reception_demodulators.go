package sim

import "math"

// demodulators knows which frames of a timeline find no demodulator free. An
// audible frame takes one from its start to its end, so the answer hangs on the
// frames before, and is worked out forwards, a stretch at a time.
type demodulators struct {
	*timeline
	pools    []pool  // by receiver
	replayed int     // the gateways have had the frames of air before this one
	reach    []int64 // the latest end of the frames of air up to each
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
	d.replayed = 0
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
	if r := &d.rounds; d.repeats && r.overlapsKnown && r.mostOnAir < d.Receiver.Demodulators {
		d.frames = d.frames[:0]
		return
	}
	d.reach = resized(d.reach, len(d.air))
	air, links, reach, count := d.air, d.linksTo(0), d.reach[:len(d.air)], d.Receiver.Demodulators
	latest := int64(math.MinInt64)
	for i := range air {
		latest = max(latest, air[i].start+links[air[i].sender].frameTime)
		reach[i] = latest
	}
	frames, replayed := d.frames[:0], max(0, d.replayed-d.forgotten)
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
	receiver := len(d.Gateways) + relay
	air, links, channels := d.air, d.linksTo(receiver), d.common.channels[d.fresh:]
	if d.drawsOwnChannels(receiver) {
		d.own.drawChannels(air, d.fresh, links, d.channels)
		channels = d.own.channels[d.fresh:]
	}
	frames, count, tuned := resized(d.frames, len(air)), 0, uint8(d.channelOf(relay))
	for i, channel := range channels {
		frames[count] = int32(d.fresh + i)
		count += one(channel == tuned)
	}
	kept, closes := frames[:0], int64(math.MinInt64/2)
	for _, i := range frames[:count] {
		f := air[i]
		if f.start >= closes+d.cycle-d.listen {
			closes = d.windowAt(relay, f.start).opens + d.listen
		}
		if f.start < closes && links[f.sender].factor == d.listenFactor {
			kept = append(kept, i)
		}
	}
	d.frames = kept
}

func (d *demodulators) replay(receiver int) {
	p, links, since := &d.pools[receiver], d.linksTo(receiver), -d.warmUp(receiver)
	p.busy = p.busy[:copy(p.busy, p.busy[d.forgotten/markBits:])]
	p.busy = append(p.busy, make([]uint64, len(d.air)/markBits+1-len(p.busy))...)
	for _, i := range d.frames {
		f := d.air[i]
		l := &links[f.sender]
		switch {
		case f.start < since || !d.audible(l, int64(f.number)):
		case p.freeAt[0] <= f.start:
			p.take(f.start + l.frameTime)
		default:
			p.busy[i/markBits] |= 1 << (i % markBits)
		}
	}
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
	return len(p.freeAt) > 0 && p.busy[uint32(i)/markBits]>>(uint32(i)%markBits)&1 != 0
}
