package sim

// repeating finds the pairs of traffic that comes in rounds.
type repeating struct {
	overlaps []overlap // of the first round
	laters   []frame   // likewise, each one's frame B

	from   int64
	before []int32 // how many pairs precede each overlap, round after round
}

// An overlap is two frames that meet if they share a channel, and what their
// places gain from round to round.
type overlap struct {
	pair
	step pair
}

// pairRounds lists in order the pairs whose later frame, B, starts in
// [from, until). The first round begins at from. It reports whether there was room.
func (c *columns) pairRounds(r *rounds, from, until int64) bool {
	c.reset()
	for i := range c.sensors {
		s := &c.sensors[i]
		if !c.addColumn(i, s.firstFrom(from-c.longest, 0).number, s.firstFrom(until, 0).number) {
			return false
		}
	}
	rep := &c.repeats
	rep.overlaps, rep.laters = rep.overlaps[:0], rep.laters[:0]
	for _, m := range r.overlaps {
		a, b := r.frames[int(m.earlier)+len(r.frames)*one(m.earlier < 0)], &r.frames[m.later]
		if m.earlier < 0 {
			a.number -= a.step
		}
		p := pairOf(uint32(c.place(a.frame)), uint32(c.place(b.frame)), a.sender, b.sender)
		rep.overlaps, rep.laters = append(rep.overlaps, overlap{p, pairOf(uint32(a.step), uint32(b.step), 0, 0)}), append(rep.laters, b.frame)
	}
	rep.from, rep.before = from, rep.before[:0]
	for count := len(r.overlaps); from < until; until -= r.length {
		if from+r.length > until {
			count = firstFrom(rep.laters, until)
		}
		have := len(rep.before)
		rep.before = lengthened(rep.before, have+count)
		c.pairs = sharingChannel(lengthened(c.pairs, len(c.pairs)+count), len(c.pairs), rep.overlaps[:count], rep.before[have:], c.channelAt)
	}
	rep.before = append(rep.before, int32(len(c.pairs)))
	return true
}

// sharingChannel adds to some pairs the overlaps that meet, and moves all on by a round.
//
//go:noinline
func sharingChannel(pairs []pair, count int, overlaps []overlap, before []int32, channels *byPlace) []pair {
	before, _ = before[:len(overlaps)], channels[0]
	for i := range overlaps {
		o := &overlaps[i]
		p := o.pair
		pairs[count], o.pair, before[i] = p, p+o.step, int32(count)
		count += one(channels[p.atA()] == channels[p.atB()])
	}
	return pairs[:count]
}
