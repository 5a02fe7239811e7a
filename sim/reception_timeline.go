package sim

// A listener answers for the frames of a timeline.
type listener struct {
	demodulators
	outcomes []Outcome

	queries      [queriesAtOnce]query
	interference [queriesAtOnce][factors]float64
	open, near   [queriesAtOnce]uint16
	meets        [queriesAtOnce]uint16
}

const queriesAtOnce = 256

// A query is one frame while hear judges it.
type query struct {
	start, end int64
	level      float64
	at         int32
	sender     int32
	channel    int32
	factor     uint8
	outcome    Outcome
}

// start begins a run at some time or, if demodulators need it, earlier.
func (l *listener) start(from, margin int64) {
	l.timeline.start(min(from, -l.warmUp(0), -l.warmUp(len(l.Gateways))), margin)
	l.demodulators.start()
}

func (l *listener) advance(until int64) {
	l.timeline.advance(until)
	l.catchUp()
}

// outcomeAt applies the rule of reception to one frame of air.
func (l *listener) outcomeAt(receiver int, at int32) Outcome {
	return l.outcome(l.air, int(at), receiver, l.pools[receiver].isBusy(at))
}

// hear is outcomeAt for many frames, turned inside out so that the loops run
// over frames and hardly branch. The result is valid until the next call.
func (l *listener) hear(receiver int, frames []int32) []Outcome {
	l.outcomes = resized(l.outcomes, len(frames))
	links := l.linksTo(receiver)
	for done := 0; done < len(frames); done += queriesAtOnce {
		some := frames[done:min(done+queriesAtOnce, len(frames))]
		open := l.ask(receiver, some)
		clear(l.interference[:len(some)])
		for step := int32(-1); step <= 1; step += 2 {
			near := append(l.near[:0], open...)
			for gap := step; len(near) > 0; gap += step {
				near = l.stillNear(near, gap)
				l.collide(links, l.onSameChannel(links, near, gap), gap)
			}
		}
		for i := range some {
			l.outcomes[done+i] = l.queries[i].outcome
		}
	}
	return l.outcomes
}

// ask settles all that does not depend on rivals, and lists the open queries.
func (l *listener) ask(receiver int, frames []int32) []uint16 {
	air, senders, links, queries := l.air, l.senders, l.linksTo(receiver), l.queries[:len(frames)]
	for i, at := range frames {
		f, q := air[at], &queries[i]
		s, link := &senders[f.sender], &links[f.sender]
		channel, level := l.channel(link, int64(f.number)), l.level(link, int64(f.number))
		q.start, q.end, q.level, q.at, q.sender, q.channel, q.factor = f.start, f.start+s.frameTime, level, at, f.sender, channel, uint8(s.factor)
		q.outcome = Weak * Outcome(one(level < l.floor[s.factor][channel]))
	}
	if p := &l.pools[receiver]; len(p.freeAt) > 0 {
		for i := range queries {
			queries[i].outcome = max(queries[i].outcome, Busy*Outcome(one(p.isBusy(queries[i].at))))
		}
	}
	if relay := receiver - len(l.Gateways); relay >= 0 {
		for i := range queries {
			if q := &queries[i]; !l.tuned(relay, int32(q.factor), q.channel) || !l.listensThroughout(relay, q.start, q.end-q.start) {
				q.outcome = NotListening
			}
		}
	}
	count := uint(0)
	for i := range queries {
		l.open[count%queriesAtOnce] = uint16(i)
		count += uint(one(queries[i].outcome == Received))
	}
	return l.open[:count]
}

// stillNear keeps the open queries that the frame gap places away, or one
// beyond it, can overlap.
func (l *listener) stillNear(near []uint16, gap int32) []uint16 {
	count := 0
	if air, reach := l.air, l.reach; gap > 0 {
		for _, i := range near {
			q := &l.queries[i%queriesAtOnce]
			near[count] = i
			count += one(air[q.at+gap].start < q.end) & one(q.outcome == Received)
		}
	} else {
		for _, i := range near {
			q := &l.queries[i%queriesAtOnce]
			near[count] = i
			count += one(reach[q.at+gap] > q.start) & one(q.outcome == Received)
		}
	}
	return near[:count]
}

func (l *listener) onSameChannel(links []link, near []uint16, gap int32) []uint16 {
	air, count := l.air, uint(0)
	for _, i := range near {
		q := &l.queries[i%queriesAtOnce]
		other := &air[q.at+gap]
		l.meets[count%queriesAtOnce] = i
		count += uint(one(l.channel(&links[other.sender], int64(other.number)) == q.channel))
	}
	return l.meets[:count]
}

func (l *listener) collide(links []link, meets []uint16, gap int32) {
	air := l.air
	for _, i := range meets {
		q := &l.queries[i%queriesAtOnce]
		other := air[q.at+gap]
		s, level := &l.senders[other.sender], l.level(&links[other.sender], int64(other.number))
		rival := one(l.overlap(air[q.at+min(gap, 0)], air[q.at+max(gap, 0)])) & one(other.sender != q.sender) & one(level >= l.rivalFloor[s.factor][q.channel])
		interference := &l.interference[i%queriesAtOnce][s.factor]
		*interference = l.joined(*interference, level*l.weight(q.start, q.end-q.start, other.start, s.frameTime)*float64(rival))
		q.outcome = Collided * Outcome(one(q.level*l.tolerance[q.factor][s.factor] < *interference))
	}
}
