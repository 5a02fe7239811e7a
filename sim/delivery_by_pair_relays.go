package sim

// relaying holds the buffers of byPair for the measurements that the gateway missed.
type relaying struct {
	sorter      frameSorter
	left, heard []placed
	wanted      *byPlace // by place, 1 for the frames of left
	relevant    []pair
	buffer      relayBuffer
}

// offer sets aside some measurements of a sensor for the relays.
func (d *byPair) offer(sensor uint32, places []int32) {
	s, zero := &d.sensors[sensor], d.columns.list[sensor].zero
	for _, at := range places {
		f := placed{sender: sensor, number: at}
		if s.poisson {
			f.start = d.columns.grid.starts[at]
		} else {
			f.start = s.periodicStart(int64(at - zero))
		}
		d.sorter.unsorted = append(d.sorter.unsorted, f)
	}
}

// countRelayed offers the lost measurements to one relay after another.
func (d *byPair) countRelayed() {
	pairs, end := d.columns.pairs, int64(0)
	if d.wanted == nil {
		d.wanted = new(byPlace)
	}
	clear(d.wanted[:d.columns.places])
	for _, f := range d.sorter.unsorted {
		d.wanted[f.number], end = 1, max(end, f.start)
	}
	d.left = d.sorter.appendSorted(d.left[:0], 0, end+1)
	d.relevant, d.heard = resized(d.relevant, len(pairs)), resized(d.heard, len(d.left))
	if d.mayDiscard {
		d.buffer.start(&d.listener, &d.timeline.rounds)
	}
	for relay := 0; relay < len(d.relays) && len(d.left) > 0; relay++ {
		pairs = involving(d.relevant, pairs, d.wanted)
		d.listener.turnTo(len(d.Gateways) + relay)
		d.listener.hearPairs(pairs)
		d.rescue(relay, marked(d.heard, d.left, &d.listener.collided, 0))
		d.left = marked(d.left, d.left, d.wanted, 1)
	}
	for _, f := range d.left {
		d.ledger.lose(f.sender, len(d.relays), 1)
	}
}

// involving lists in chosen, which may be pairs itself, those with a wanted frame.
//
//go:noinline
func involving(chosen, pairs []pair, wanted *byPlace) []pair {
	count, _ := 0, wanted[0]
	for _, p := range pairs {
		chosen[count] = p
		count += int(wanted[p.atA()] | wanted[p.atB()])
	}
	return chosen[:count]
}

// marked lists in found, which may be frames itself, those that have some mark.
//
//go:noinline
func marked(found, frames []placed, marks *byPlace, mark uint8) []placed {
	count, other, _ := 0, mark^1, marks[0]
	for _, f := range frames {
		found[count] = f
		count += int(*marks.at(uint32(f.number)) ^ other)
	}
	return found[:count]
}

// rescue enters those of some frames, which survived their rivals at a relay, that it forwards.
func (d *byPair) rescue(relay int, frames []placed) {
	links, b := d.listener.links, &d.buffer
	if d.mayDiscard {
		b.turnTo(len(d.Gateways) + relay)
	}
	for len(frames) > 0 {
		win, heard := d.windowAt(relay, frames[0].start), frames[:0]
		for ; len(frames) > 0 && frames[0].start < win.opens+d.cycle; frames = frames[1:] {
			f := frames[0]
			if l := &links[f.sender].link; f.start+l.frameTime <= win.opens+d.listen && d.audible(l, int64(f.number)) {
				heard = append(heard, f)
			}
		}
		if len(heard) == 0 || !d.survivesFading(win) {
			continue
		}
		if d.mayDiscard {
			heard = b.kept(win, heard)
		}
		for _, f := range heard {
			d.wanted[f.number] = 0
			d.ledger.lose(f.sender, relay, 1)
		}
	}
}
