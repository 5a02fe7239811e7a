package sim

import "lorarelay/model/scenario"

// A pairListener answers for the frames of columns, at one receiver at a time.
// The collisions that it finds add up until it turns to another.
type pairListener struct {
	*columns
	*roughJudge
	links []placedLink // by column

	doubtful []pair
	harms    []harm   // two for each pair: to A, and to B
	harmed   []harmed // by place
}

// A placedLink is a link whose streams go by place, and not by number.
type placedLink struct {
	link
	origin, period int64 // give the starts, where traffic comes in rounds
}

// A harm is what a rival does to a frame.
type harm struct {
	level        float64 // the frame's, and then the most interference that it survives
	interference float64 // the rival's, and then with that of the earlier ones of its spreading factor
	at           uint32
	factor       uint32 // the rival's
	previous     harmed
}

// harmed has the index of a frame's latest harm, and below it a bit for each
// spreading factor that has done one.
type harmed uint32

func (l *pairListener) turnTo(receiver int) {
	if l.roughJudge == nil {
		l.roughJudge = new(roughJudge)
	}
	clear(l.collided[:l.places])
	l.links = resized(l.links, len(l.list))
	row := l.linksTo(receiver)
	for i, c := range l.list {
		to, s, zero := &l.links[i], &l.sensors[c.sensor], int64(c.zero)
		to.link, to.origin, to.period = row[c.sensor], s.phase-zero*s.period, s.period
		to.fades, to.channels = to.fades.from(-zero), to.channels.from(-zero)
	}
	l.learn(&l.rules, l.links)
}

// hearPairs applies the capture rule to both frames of each pair. It finds
// whether a frame collides if it is given all of that frame's pairs.
func (l *pairListener) hearPairs(pairs []pair) {
	if l.judges {
		l.doubtful = resized(l.doubtful, len(pairs))
		if pairs = l.doubtful[:l.decide(l.doubtful, pairs)]; len(pairs) == 0 {
			return
		}
	}
	l.harms = resized(l.harms, 2*len(pairs))
	if l.memory != 0 {
		l.harmed = resized(l.harmed, l.places)
		for _, p := range pairs {
			l.harmed[p.atA()], l.harmed[p.atB()] = 0, 0
		}
	}
	const atOnce = 128 // fit the processor's nearest cache
	for first := 0; first < len(pairs); first += atOnce {
		some := pairs[first:min(first+atOnce, len(pairs))]
		harms := l.harms[2*first:][:2*len(some)]
		drawPairLevels(harms, some, l.links, l.fading)
		l.weigh(harms, some)
		if l.memory != 0 {
			addUp(l.harms[:2*first+len(harms)], 2*first, l.harmed)
		}
		for i := range harms {
			h := &harms[i]
			*l.collided.at(h.at) |= uint8(one(h.level < h.interference))
		}
	}
}

//go:noinline
func drawPairLevels(harms []harm, pairs []pair, links []placedLink, fading *fadingTable) {
	for i, p := range pairs {
		both := (*[2]harm)(harms[2*i : 2*i+2])
		l := &links[p.columnA()]
		both[0].at, both[1].factor, both[0].level = p.atA(), uint32(l.factor), l.gain*fading.gain(l.fades.at(int64(p.atA())))
		l = &links[p.columnB()]
		both[1].at, both[0].factor, both[1].level = p.atB(), uint32(l.factor), l.gain*fading.gain(l.fades.at(int64(p.atB())))
	}
}

// weigh works out what each frame of some pairs does to the other, and what it survives.
func (l *pairListener) weigh(harms []harm, pairs []pair) {
	r := &l.rules
	for i := 0; i < len(harms)-1; i += 2 {
		a, b := &harms[i], &harms[i+1]
		a.interference, b.interference = b.level, a.level
		a.level, b.level = a.level*r.tolerance[b.factor][a.factor], b.level*r.tolerance[a.factor][b.factor]
	}
	for i := 0; r.Receiver.WeakFrames != scenario.Interfere && i < len(harms); i++ {
		if h := &harms[i]; h.interference < r.rivalFloor[h.factor][*l.channelAt.at(h.at)] {
			h.interference = 0
		}
	}
	if !r.byEnergy {
		return
	}
	links, starts := l.links, l.grid.starts
	for i, p := range pairs {
		toA, toB := &links[p.columnA()], &links[p.columnB()]
		startA, startB := toA.origin+int64(p.atA())*toA.period, toB.origin+int64(p.atB())*toB.period
		if len(starts) > 0 {
			startA, startB = starts[p.atA()], starts[p.atB()]
		}
		onA, onB := r.weights(startA, startB, &toA.link, &toB.link)
		harms[2*i].interference *= onA
		harms[2*i+1].interference *= onB
	}
}

// addUp adds to each harm from first on the frame's earlier ones from the same spreading factor.
//
//go:noinline
func addUp(harms []harm, first int, frames []harmed) {
	for i := uint(first); i < uint(len(harms)); i++ {
		h := &harms[i]
		frame, bit := &frames[h.at], harmed(1)<<(h.factor%8)
		if h.previous = *frame; h.previous&bit != 0 {
			earlier := &harms[h.previous>>factors]
			for earlier.factor != h.factor {
				earlier = &harms[earlier.previous>>factors]
			}
			h.interference += earlier.interference
		}
		*frame = harmed(i)<<factors | h.previous%(1<<factors) | bit
	}
}
