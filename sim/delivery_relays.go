package sim

import (
	"math"
	"math/bits"
)

// survivesFading reports whether the protected frame that follows a window
// reaches a gateway.
func (n *network) survivesFading(win window) bool {
	for gateway := range n.Gateways {
		if n.audible(&n.linksTo(gateway)[len(n.sensors)+win.relay], win.number) {
			return true
		}
	}
	return false
}

// cutoffs remembers the worst priority that each window's frame has room for.
// It is a direct-mapped cache, so its size does not depend on the run's length.
type cutoffs struct {
	*listener
	entries    []cutoff
	kept       int      // a power of two
	generation uint64   // entries of other generations are stale
	priorities []uint64 // of the frames offered in the window of drawn
	drawn      *cutoff
}

type cutoff struct {
	generation uint64
	window     int64
	priority   uint64 // is kept, and so are all lower ones
	exact      bool   // whether all higher ones are discarded
	visits     uint8
}

// forget begins a run, with room for some windows of each relay.
func (c *cutoffs) forget(windows int64) {
	const most = 1 << 15
	c.generation++
	c.kept = min(most, 1<<bits.Len64(uint64(windows)*uint64(len(c.relays))))
}

// keeps reports whether the frame at some place, which the relay heard, is
// among the v of lowest priority that it heard in the window.
func (c *cutoffs) keeps(win window, at int32) bool {
	if !c.mayDiscard {
		return true
	}
	entry, priority := c.lookUp(win, c.air[at])
	if !entry.settles(priority) {
		c.refine(entry, win, at, priority)
	}
	return priority <= entry.priority
}

func (c *cutoffs) lookUp(win window, f frame) (entry *cutoff, priority uint64) {
	c.entries = resized(c.entries, c.kept)
	id := win.number*int64(len(c.relays)) + int64(win.relay)
	entry = &c.entries[id&int64(c.kept-1)]
	if entry.generation != c.generation || entry.window != id {
		*entry = cutoff{generation: c.generation, window: id}
	}
	return entry, c.linksTo(len(c.Gateways) + win.relay)[f.sender].priority(f.number)
}

func (c *cutoff) settles(priority uint64) bool { return c.exact || priority <= c.priority }

// refine learns enough of a window to settle the frame at some place.
func (c *cutoffs) refine(entry *cutoff, win window, at int32, priority uint64) {
	receiver := len(c.Gateways) + win.relay
	links := c.linksTo(receiver)
	first, end := c.offered(win, at)
	// A window that is asked about again and again is worth its exact cutoff.
	const mostVisits = 4
	if entry.visits < mostVisits && !c.overload {
		if c.drawn != entry || entry.visits == 0 {
			c.priorities, c.drawn = resized(c.priorities, end-first), entry
			drawPriorities(c.priorities, c.air[first:end], links)
		}
		entry.visits++
		if ahead := rank(c.priorities, priority); ahead < c.capacity || c.collisionsMakeRoom(receiver, first, end, priority, ahead) {
			entry.priority = priority
			return
		}
	}

	c.priorities, c.drawn = c.priorities[:0], nil
	c.hear(receiver, c.places[first:end])
	for _, at := range c.places[first:end] {
		if f := c.air[at]; c.takes(at) {
			c.priorities = append(c.priorities, links[f.sender].priority(f.number))
		}
	}
	if entry.priority, entry.exact = math.MaxUint64, true; len(c.priorities) > c.capacity {
		entry.priority = nthLowest(c.priorities, c.capacity-1)
	}
}

// collisionsMakeRoom reports whether it can show that so many of the frames
// ahead of a priority collide that fewer than v are left. Most frames are kept,
// and then a part of the window's meetings is enough to know it.
func (c *cutoffs) collisionsMakeRoom(receiver, first, end int, priority uint64, ahead int) bool {
	const meetingsAtOnce = 12
	list, channels := c.meetingsAt(receiver, first, end, c.common.list)
	if ahead-2*len(list) >= c.capacity {
		return false
	}
	clear(c.faults[first:end])
	for counted := first; len(list) > 0; {
		some := list[:min(len(list), meetingsAtOnce)]
		c.hearRivals(c.linksTo(receiver), some, channels)
		settled := end
		if list = list[len(some):]; len(list) > 0 {
			settled = min(end, max(counted, int(list[0].earlier)))
		}
		ahead -= collidedAhead(c.priorities[counted-first:settled-first], c.faults[counted:], priority)
		if counted = settled; ahead < c.capacity {
			return true
		}
	}
	return false
}

// offered is the places of the frames that start in a window, which is near some place.
func (t *timeline) offered(win window, near int32) (first, end int) {
	return t.firstNear(win.opens, int(near)), t.firstNear(win.opens+t.listen, int(near))
}

// takes reports whether the relay last heard has a use for a frame. It forwards
// no other relay's.
func (l *listener) takes(at int32) bool {
	return !l.faults[at].lost() && int(l.air[at].sender) < len(l.sensors)
}

func drawPriorities(priorities []uint64, frames []frame, links []link) {
	priorities = priorities[:len(frames)]
	for i, f := range frames {
		priorities[i] = links[f.sender].priority(f.number)
	}
}

func rank(priorities []uint64, priority uint64) int {
	var ahead uint64
	for _, other := range priorities {
		_, lower := bits.Sub64(other, priority, 0)
		ahead += lower
	}
	return int(ahead)
}

func collidedAhead(priorities []uint64, faults []faults, priority uint64) (count int) {
	faults = faults[:len(priorities)]
	for i, other := range priorities {
		count += one(other < priority) & int(faults[i])
	}
	return count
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
