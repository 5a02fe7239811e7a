package sim

import "math"

// survivesFading reports whether the protected frame that follows a window
// reaches a gateway.
func (n *network) survivesFading(win window) bool {
	for gateway := range n.Gateways {
		if n.audible(&n.linksTo(gateway)[len(n.sensors)+win.relay], n.relayFactor, win.number) {
			return true
		}
	}
	return false
}

// A windowSource knows what is on air in a relay's receive window.
type windowSource interface {
	// offered lists the frames that start in the window, or at least those that
	// it holds whole.
	offered(win window) []frame
	// heard tells which of them the relay receives as a sensor's. It follows offered.
	heard(win window) []Outcome
}

// cutoffs remembers the worst priority that each window's frame has room for.
// It is a direct-mapped cache, so its size does not depend on the run's length.
type cutoffs struct {
	*network
	entries    []cutoff
	generation uint64 // entries of other generations are stale
	priorities []uint64
}

type cutoff struct {
	generation uint64
	window     int64
	priority   uint64
}

const cutoffsKept = 1 << 15

func (c *cutoffs) forget() { c.generation++ }

// keeps reports whether f, which the relay heard, is among the v frames of
// lowest priority that it heard in the window.
func (c *cutoffs) keeps(win window, f frame, source windowSource) bool {
	if !c.mayDiscard {
		return true
	}
	c.entries = resized(c.entries, cutoffsKept)
	links := c.linksTo(len(c.Gateways) + win.relay)
	priority := links[f.sender].priority(f.number)
	id := win.number*int64(len(c.relays)) + int64(win.relay)
	entry := &c.entries[uint64(id)%cutoffsKept]
	if entry.generation == c.generation && entry.window == id {
		return priority <= entry.priority
	}

	offered := source.offered(win)
	priorities, ahead := resized(c.priorities, len(offered)), 0
	c.priorities = priorities
	for i, sent := range offered {
		priorities[i] = links[sent.sender].priority(sent.number)
		ahead += one(priorities[i] < priority)
	}
	if ahead < c.capacity {
		return true // even if the relay heard everything
	}

	heard := 0
	for i, outcome := range source.heard(win) {
		priorities[heard] = priorities[i]
		heard += one(outcome == Received)
	}
	*entry = cutoff{c.generation, id, math.MaxUint64}
	if heard > c.capacity {
		entry.priority = nthLowest(priorities[:heard], c.capacity-1)
	}
	return priority <= entry.priority
}

func (l *listener) offered(win window) []frame {
	return l.air[firstFrom(l.air, win.opens):firstFrom(l.air, win.opens+l.listen)]
}

func (l *listener) heard(win window) []Outcome {
	first := firstFrom(l.air, win.opens)
	l.frames = resized(l.frames, firstFrom(l.air, win.opens+l.listen)-first)
	for i := range l.frames {
		l.frames[i] = int32(first + i)
	}
	outcomes := l.hear(len(l.Gateways)+win.relay, l.frames)
	for i := 0; l.shared && i < len(outcomes); i++ {
		if int(l.air[first+i].sender) >= len(l.sensors) {
			outcomes[i] = NotListening // a relay forwards no other relay
		}
	}
	return outcomes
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
