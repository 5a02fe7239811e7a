package sim

import (
	"math/bits"
	"slices"
)

// A grid finds the pairs of any traffic. It chains the frames that start in the
// same cell of time on the same channel. No frame outlasts a cell, so the
// earlier of two rivals is in the later one's chain, or in that of the cell before.
type grid struct {
	starts   []int64   // by place
	chains   []chain   // likewise
	latest   []int32   // by cell and channel, the place that was chained last
	upcoming []frame   // each sensor's first frame without a place
	suspects []meeting // in either order of time
	early    []int32
	mesh
}

type mesh struct {
	origin       int64
	shift        uint // a cell is 2^shift nanoseconds long
	channelCount int64
}

func (m *mesh) cell(start int64) int64 { return (start - m.origin) >> (m.shift % 64) }

// A chain is what the grid knows of a frame.
type chain struct {
	previous int32 // none at the end
	column   uint32
}

// pairAny lists the pairs of all frames that carry a counted measurement. It
// reports whether there was room.
func (c *columns) pairAny() bool {
	until, fits := c.listStarts()
	if !fits {
		return false
	}
	g := &c.grid
	c.chainAll(-c.longest, until)
	// Equal Poisson frames meet whenever they are this close, since a sensor's own never are.
	apart := c.longest - c.grace[c.sensors[0].factor]*int64(one(c.equal))
	closeOnesMeet := c.equal && c.sensors[0].poisson
	for suspects := g.findSuspects(c.channelAt[:], apart); len(suspects) > 0; suspects = further(suspects, g.chains) {
		have := len(c.pairs)
		c.pairs = lengthened(c.pairs, have+len(suspects))
		found := g.closeOnes(c.pairs[have:], suspects, apart)
		if !closeOnesMeet {
			found = c.meeting(found)
		}
		c.pairs = c.pairs[:have+len(found)]
	}
	return true
}

// listStarts gives each sensor two columns, since the end of the run is known
// only once all have sent what is counted.
func (c *columns) listStarts() (until int64, fits bool) {
	c.reset()
	g := &c.grid
	g.starts, g.upcoming = append(g.starts, 0), g.upcoming[:0]
	for i := range c.sensors {
		s := &c.sensors[i]
		next := s.firstFrom(-c.longest, uint32(i))
		if !c.addColumn(i, next.number, s.lastFrame()+1) {
			return 0, false
		}
		g.starts = s.appendStarts(g.starts, &next, int(s.lastFrame()+1-next.number))
		g.upcoming, until = append(g.upcoming, next), max(until, g.starts[len(g.starts)-1]+s.frameTime)
	}
	for i, next := range g.upcoming {
		s, first, have := &c.sensors[i], next.number, len(g.starts)
		for next.start < until {
			if len(g.starts) > mostPlaces {
				return 0, false
			}
			g.starts = s.appendStarts(g.starts, &next, 1+int(min((until-next.start)/(s.period+s.frameTime), mostPlaces)))
		}
		for len(g.starts) > have && g.starts[len(g.starts)-1] >= until {
			g.starts = g.starts[:len(g.starts)-1]
		}
		if !c.addColumn(i, first, first+int32(len(g.starts)-have)) {
			return 0, false
		}
	}
	return until, true
}

func (c *columns) chainAll(from, until int64) {
	const cellsPerFrame = 2 // or down to half as many
	g := &c.grid
	g.shift = uint(bits.Len64(uint64(max(c.longest, (until-from)/int64(c.places)*c.channels/cellsPerFrame))))
	g.origin, g.channelCount = (from>>g.shift-1)<<g.shift, c.channels
	g.latest, g.chains = resized(g.latest, int((g.cell(until)+1)*c.channels)), resized(g.chains, c.places)
	clear(g.latest)
	end := int32(c.places)
	for column, of := range slices.Backward(c.list) {
		g.chainColumn(g.latest, g.chains[of.first:end], g.starts[of.first:end], c.channelAt[of.first:end], of.first, uint32(column))
		end = of.first
	}
}

//go:noinline
func (m *mesh) chainColumn(latest []int32, chains []chain, starts []int64, channels []uint8, first int32, column uint32) {
	chains, channels = chains[:len(starts)], channels[:len(starts)]
	for i, start := range starts {
		cell := &latest[m.cell(start)*m.channelCount+int64(channels[i])]
		chains[i], *cell = chain{*cell, column}, first+int32(i)
	}
}

// findSuspects pairs each frame with the previous one of its chain and, if it is
// early in its cell, with the last of the cell before.
//
//go:noinline
func (g *grid) findSuspects(channels []uint8, early int64) []meeting {
	g.suspects, g.early = resized(g.suspects, 2*len(g.starts)), resized(g.early, len(g.starts))
	count, earlyCount := chainedOrEarly(g.suspects, g.early, g.chains, g.starts, 64-g.shift, uint64(early)<<(64-g.shift))
	for _, at := range g.early[:earlyCount] {
		before := g.latest[(g.cell(g.starts[at])-1)*g.channelCount+int64(channels[at])]
		g.suspects[count] = meeting{before, at}
		count += one(before != none)
	}
	return g.suspects[:count]
}

//go:noinline
func chainedOrEarly(chained []meeting, early []int32, chains []chain, starts []int64, shift uint, limit uint64) (chainedCount, earlyCount int) {
	starts = starts[:len(chains)]
	for at := uint(none + 1); at < uint(len(chains)); at++ {
		previous := chains[at].previous
		chained[chainedCount], early[earlyCount] = meeting{previous, int32(at)}, int32(at)
		chainedCount += one(previous != none)
		earlyCount += one(uint64(starts[at])<<(shift%64) < limit)
	}
	return chainedCount, earlyCount
}

// further moves each suspect on along its chain, and keeps those that are not at the end.
//
//go:noinline
func further(suspects []meeting, chains []chain) []meeting {
	count := 0
	for _, m := range suspects {
		m.earlier = chains[m.earlier].previous
		suspects[count] = m
		count += one(m.earlier != none)
	}
	return suspects[:count]
}

// closeOnes lists in found the suspects that start less than some time apart.
//
//go:noinline
func (g *grid) closeOnes(found []pair, suspects []meeting, apart int64) []pair {
	starts, count := g.starts, 0
	for _, m := range suspects {
		lag := starts[m.later] - starts[m.earlier]
		found[count] = pairOf(uint32(m.earlier), uint32(m.later), 0, 0)
		count += one(uint64(lag+apart-1) < uint64(2*apart-1))
	}
	for i, p := range found[:count] {
		found[i] = p | pairOf(0, 0, g.chains[p.atA()].column, g.chains[p.atB()].column)
	}
	return found[:count]
}

// meeting keeps the pairs that meet. Of equal starts, the lower sensor's is the earlier.
//
//go:noinline
func (c *columns) meeting(pairs []pair) []pair {
	starts, list, links, count := c.grid.starts, c.list, c.linksTo(0), 0
	for _, p := range pairs {
		lag, a, b := starts[p.atB()]-starts[p.atA()], list[p.columnA()].sensor, list[p.columnB()].sensor
		swap := uint32((lag-int64(one(b < a)))>>63) & (a ^ b)
		pairs[count] = p
		count += one(c.meet(frame{sender: a ^ swap}, frame{start: max(lag, -lag), sender: b ^ swap}, links))
	}
	return pairs[:count]
}
