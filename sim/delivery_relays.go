package sim

import "math"

// A window is one receive window of one relay.
type window struct {
	relay  int
	number int64
	opens  int64
}

// windowOf finds the receive window that holds the whole of a frame, if any does.
func (n *network) windowOf(relay int, start int64) (window, bool) {
	origin := n.relayOrigin + int64(relay)*(n.cycle-n.listen)
	number := floorDiv(start-origin, n.cycle)
	w := window{relay, number, origin + number*n.cycle}
	return w, start+n.frameTime <= w.opens+n.listen
}

// reachesGateway reports whether the frame sent at the window's end arrives.
func (n *network) reachesGateway(w window) bool {
	for gateway := range n.Gateways {
		l := &n.uplinks[w.relay*len(n.Gateways)+gateway]
		if n.level(l, w.number) >= n.relayFloor[n.channel(l, w.number)] {
			return true
		}
	}
	return false
}

// forwards reports whether a frame that a relay decoded gets to a gateway
// through it.
func (d *forwarding) forwards(relay int, f frame) bool {
	win, inside := d.windowOf(relay, f.start)
	return inside && d.reachesGateway(win) && (!d.mayDiscard || d.keeps(win, f))
}

// forwarding remembers the worst priority that each window's frame has room for.
// It is a direct-mapped cache, so its size does not depend on the run's length.
type forwarding struct {
	*network
	traffic interface{ between(from, to int64) []frame }
	hearing hearing

	cutoffs    []cutoff
	generation uint64 // entries of other generations are stale
	priorities []uint64
}

type cutoff struct {
	generation uint64
	window     int64
	priority   uint64
}

const cutoffsKept = 1 << 15

// keeps reports whether f is among the v frames of lowest priority that the
// relay heard in the window.
func (d *forwarding) keeps(win window, f frame) bool {
	d.cutoffs = resized(d.cutoffs, cutoffsKept)
	links := d.linksTo(len(d.Gateways) + win.relay)
	priority := links[f.sensor].priority(int64(f.number))
	id := win.number*int64(len(d.relays)) + int64(win.relay)
	entry := &d.cutoffs[uint64(id)%cutoffsKept]
	if entry.generation == d.generation && entry.window == id {
		return priority <= entry.priority
	}

	lastStart := win.opens + d.listen - d.frameTime
	air := d.traffic.between(win.opens-d.overlap, lastStart+d.overlap)
	first, end := firstFrom(air, win.opens), firstFrom(air, lastStart+1)
	priorities, ahead := resized(d.priorities, end-first), 0
	d.priorities = priorities
	for i, sent := range air[first:end] {
		priorities[i] = links[sent.sensor].priority(int64(sent.number))
		ahead += one(priorities[i] < priority)
	}
	if ahead < d.capacity {
		return true // even if the relay heard everything
	}

	heard := 0
	for i, s := range d.hearing.hearAll(air, links)[first:end] {
		priorities[heard] = priorities[i]
		heard += 1 - int(s.missed)
	}
	*entry = cutoff{d.generation, id, math.MaxUint64}
	if heard > d.capacity {
		entry.priority = nthLowest(priorities[:heard], d.capacity-1)
	}
	return priority <= entry.priority
}

// nthLowest is quickselect, counting from 0. The values are in random order.
func nthLowest(values []uint64, n int) uint64 {
	for {
		pivot, rest := values[0], values[1:]
		lower := 0
		for i, value := range rest {
			rest[i], rest[lower] = rest[lower], value
			lower += one(value < pivot)
		}
		switch {
		case n < lower:
			values = rest[:lower]
		case n > lower:
			values, n = rest[lower:], n-lower-1
		default:
			return pivot
		}
	}
}
