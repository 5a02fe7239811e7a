package sim

import "math/bits"

// byPair is the delivery that takes a whole run at once, and goes through the
// pairs of frames that meet, so that nothing is sorted by time. It works for one
// gateway with ideal relays, and runs of a modest size.
type byPair struct {
	*network
	columns  columns
	listener pairListener
	timeline *timeline
	ledger   *ledger

	faded, missed []uint64 // one bit per frame of a sensor
	bytes         []uint8
	lost          []int32 // of one sensor, by place
	relaying
}

// prepare reports whether the scenario is one for byPair.
func (d *byPair) prepare(n *network, t *timeline) bool {
	d.network, d.columns.network, d.listener.columns, d.timeline = n, n, &d.columns, t
	repeats := t.rounds.length > 0
	idealRelays := !n.oneChannel && !n.shared && !n.drawsOwnChannels(n.Relays.Count)
	return len(n.Gateways) == 1 && idealRelays && 2*len(n.sensors) <= mostColumns &&
		(repeats || n.Receiver.Demodulators == 0) && (!n.mayDiscard || repeats && n.equal)
}

// count reports whether it could. A run may be too long or too crowded, or its demodulators may run out.
func (d *byPair) count(ledger *ledger) bool {
	if d.ledger = ledger; !d.findPairs() {
		return false
	}
	d.listener.turnTo(0)
	d.listener.hearPairs(d.columns.pairs)
	d.sorter.unsorted = d.sorter.unsorted[:0]
	for i := range d.sensors {
		if lost := d.missedDirectly(i); len(d.relays) == 0 {
			ledger.lose(uint32(i), 0, int32(len(lost)))
		} else {
			d.offer(uint32(i), lost)
		}
	}
	if len(d.relays) > 0 {
		d.countRelayed()
	}
	return true
}

func (d *byPair) findPairs() bool {
	frames := 0
	for i := range d.sensors {
		frames += int(d.sensors[i].lastFrame())
	}
	if frames > mostPlaces || d.load() > float64(d.channels) {
		return false
	}
	r := &d.timeline.rounds
	if r.length == 0 {
		const mostInCell = 2
		return frameRate(d.sensors)*float64(d.longest) <= mostInCell*float64(d.channels) && d.columns.pairAny()
	}
	reach := d.listen * int64(one(d.mayDiscard))
	d.timeline.start(-reach, 0)
	return r.overlapsKnown && (d.Receiver.Demodulators == 0 || r.mostOnAir < d.Receiver.Demodulators) &&
		d.columns.pairRounds(r, -reach, d.lastStart()+reach+d.longest)
}

// missedDirectly lists, by place, the measurements of a sensor whose r + 1
// frames all miss the gateway.
func (d *byPair) missedDirectly(sensor int) []int32 {
	s, first := &d.sensors[sensor], int(d.columns.list[sensor].zero)
	r, count := int(s.redundancy), int(s.lastFrame()+1)
	faded := d.findFaded(&d.listener.links[sensor].link, first, count)
	d.missed = resized(d.missed, len(faded)+1)
	packBits(d.missed[:len(faded)], d.listener.collided[first:])
	d.missed[len(faded)] = 0
	for i, word := range faded {
		d.missed[i] |= word
	}
	if d.fixed {
		weak, lost := anchorsAmong(faded, r, count), anchorsAmong(d.missed, r, count)
		d.ledger.causes[sensor][Collided], d.ledger.causes[sensor][Weak] = lost-weak, weak
	}
	d.lost = appendStreaks(d.lost[:0], d.missed, r+1, first, int(s.measurements))
	return d.lost
}

// findFaded has a bit for each of some frames that is too weak.
func (d *byPair) findFaded(l *link, first, count int) []uint64 {
	d.faded, d.bytes = resized(d.faded, count/64+1), resized(d.bytes, count+64)
	faded, floors, channels := d.faded, d.floor[l.factor], d.columns.channelAt
	fillFaded(d.bytes[:count+8], l.fades.from(int64(first)), l.ceiling)
	packBits(faded, d.bytes)
	faded[count/64] &= 1<<(count%64) - 1
	for i, word := range faded {
		for ; word != 0; word &= word - 1 {
			bit := bits.TrailingZeros64(word)
			at := first + 64*i + bit
			faded[i] ^= uint64(one(l.gain*d.fading.gain(l.fades.at(int64(at))) >= floors[*channels.at(uint32(at))])) << (bit % 64)
		}
	}
	return faded
}

// anchorsAmong counts every (r + 1)th of the first bits of a set.
func anchorsAmong(set []uint64, r, count int) (anchors uint64) {
	pattern := uint64(1)
	for covered := r + 1; covered < 64; covered *= 2 {
		pattern |= pattern << covered
	}
	for anchor := uint(r); anchor < uint(count); {
		mask := pattern << (anchor % 64)
		if left := uint(count) - anchor/64*64; left < 64 {
			mask &= 1<<left - 1
		}
		anchors += uint64(bits.OnesCount64(set[anchor/64] & mask))
		anchor += uint(bits.OnesCount64(mask) * (r + 1))
	}
	return anchors
}
