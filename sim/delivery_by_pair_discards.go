package sim

import (
	"math/bits"
	"slices"
)

// A relayBuffer finds which frames a relay has room for, where equal sensors
// have no jitter. Each round then adds one to every place.
type relayBuffer struct {
	*pairListener
	row    []link // which go by number, and so give priorities
	period int64

	// The frames of as many rounds from the first on as a window can touch.
	frames   []placed
	places   []uint32
	overlaps []int32  // before each frame, over all rounds
	keys     []stream // of their priorities
	// offers is by the phase at which a window opens, in steps of 2^shift nanoseconds.
	offers []span
	shift  uint

	ahead      []uint8 // by frame of a window, 1 if it would be kept in preference
	priorities []uint64
}

// A span has the frames that lie within a window. Those before reach start in it.
type span struct{ first, end, reach int32 }

// start begins a run.
func (b *relayBuffer) start(l *pairListener, r *rounds) {
	b.pairListener, b.period = l, r.length
	b.frames, b.places, b.overlaps = b.frames[:0], b.places[:0], b.overlaps[:0]
	rounds, laters := int32(b.listen/b.period+2), b.repeats.laters
	for round := range rounds {
		before := 0
		for _, f := range r.frames {
			for before < len(laters) && laters[before].start < f.start {
				before++
			}
			at := b.place(f.frame) + round
			b.frames, b.places = append(b.frames, placed{f.start + int64(round)*b.period, f.sender, at}), append(b.places, uint32(at))
			b.overlaps = append(b.overlaps, round*int32(len(laters))+int32(before))
		}
	}
	b.overlaps = append(b.overlaps, rounds*int32(len(laters)))

	const stepsPerFrame = 4
	b.offers, b.shift = b.offers[:0], uint(bits.Len64(uint64(b.period)/uint64(stepsPerFrame*len(r.frames))))
	for phase, s := int64(0), (span{}); phase < b.period; phase += 1 << b.shift {
		s = b.spanFrom(s, b.repeats.from+phase)
		b.offers = append(b.offers, s)
	}
}

// spanFrom moves a span on to the frames that lie within a window.
func (b *relayBuffer) spanFrom(s span, opens int64) span {
	for int(s.first) < len(b.frames) && b.frames[s.first].start < opens {
		s.first++
	}
	for int(s.end) < len(b.frames) && b.frames[s.end].start+b.longest <= opens+b.listen {
		s.end++
	}
	for int(s.reach) < len(b.frames) && b.frames[s.reach].start < opens+b.listen {
		s.reach++
	}
	return s
}

func (b *relayBuffer) turnTo(receiver int) {
	b.row, b.keys = b.linksTo(receiver), resized(b.keys, len(b.frames)+8)
	for i, f := range b.frames {
		b.keys[i] = b.key(f)
	}
}

func (b *relayBuffer) key(f placed) stream {
	return b.row[f.sender].priorities().from(int64(f.number - b.list[f.sender].zero))
}

// An offer is the frames that lie within a window: a span of frames, some rounds later.
type offer struct {
	span
	rounds uint32
}

// kept leaves those of some frames, which the relay heard in a window, that it keeps.
func (b *relayBuffer) kept(win window, frames []placed) []placed {
	highest := uint64(0)
	for _, f := range frames {
		highest = max(highest, b.key(f).first())
	}
	rounds, phase := (win.opens-b.repeats.from)/b.period, (win.opens-b.repeats.from)%b.period
	o := offer{b.spanFrom(b.offers[phase>>b.shift], b.repeats.from+phase), uint32(rounds)}
	if b.showsRoom(o, highest) {
		return frames
	}
	heard := b.heardAhead(o)
	return slices.DeleteFunc(frames, func(f placed) bool { return rank(heard, b.key(f).first()) >= b.capacity })
}

// showsRoom reports whether so many frames are behind a priority or collide
// that it is kept. Most are, and then a part of the window's pairs shows it.
func (b *relayBuffer) showsRoom(o offer, priority uint64) bool {
	count, keys, offset := int(o.end-o.first), b.keys[o.first:], stream(0).from(int64(o.rounds))
	b.ahead = resized(b.ahead, count+8)
	const mostAtOnce = 248 // so that a byte holds their count
	excess := count - b.capacity
	for done := 0; done < count && excess > 0; {
		// So many frames hold the excess of those behind, on average.
		next := min(count, done+int(min(float64(excess)/(1-uniform(priority))+15, mostAtOnce))&^7)
		excess -= next - done - fillAhead(b.ahead[done:next+8], keys[done:], offset, priority)
		done = next
	}
	if excess <= 0 {
		return true
	}
	// About one frame in three is ahead and collides, where windows are just too full.
	const framesPerExcess, fewestFrames = 3, 2
	all := b.pairsBetween(o)
	for done, heard := 0, 0; done < count && excess > 0; {
		next := min(count, done+framesPerExcess*excess+fewestFrames)
		enough := len(all) * next / count
		b.hearPairs(all[heard:enough])
		excess -= collidedAmong(b.ahead[done:next], b.places[int(o.first)+done:], o.rounds, &b.collided)
		done, heard = next, enough
	}
	if excess > 0 && b.memory != 0 {
		b.hearPairs(all) // interference adds up only within one hearing
	}
	return excess <= 0
}

func (b *relayBuffer) pairsBetween(o offer) []pair {
	before, shift := b.repeats.before, int(o.rounds)*len(b.repeats.laters)
	return b.pairs[before[shift+int(b.overlaps[o.first])]:before[shift+int(b.overlaps[o.reach])]]
}

// fillAhead gives 1 for the priorities up to a bound, and counts them. The last eight bytes are spare.
//
//go:noinline
func fillAhead(bytes []uint8, keys []stream, offset stream, priority uint64) (count int) {
	all := bytes
	for ; len(bytes) > 8 && len(keys) >= 8; bytes, keys = bytes[8:], keys[8:] {
		bytes[0] = uint8(one((keys[0] + offset).first() <= priority))
		bytes[1] = uint8(one((keys[1] + offset).first() <= priority))
		bytes[2] = uint8(one((keys[2] + offset).first() <= priority))
		bytes[3] = uint8(one((keys[3] + offset).first() <= priority))
		bytes[4] = uint8(one((keys[4] + offset).first() <= priority))
		bytes[5] = uint8(one((keys[5] + offset).first() <= priority))
		bytes[6] = uint8(one((keys[6] + offset).first() <= priority))
		bytes[7] = uint8(one((keys[7] + offset).first() <= priority))
	}
	*(*[8]uint8)(all[len(all)-8:]) = [8]uint8{}
	sums := uint64(0)
	for ; len(all) > 8; all = all[8:] {
		sums += eight(all, 0)
	}
	return int(sums * eachByte >> 56)
}

//go:noinline
func collidedAmong(ahead []uint8, places []uint32, rounds uint32, collided *byPlace) (count int) {
	places, _ = places[:len(ahead)], collided[0]
	for i, counts := range ahead {
		count += int(counts & *collided.at(places[i] + rounds))
	}
	return count
}

// heardAhead lists the priorities of the frames that the relay heard, of those
// ahead. It follows a showsRoom that has failed.
func (b *relayBuffer) heardAhead(o offer) []uint64 {
	b.priorities = resized(b.priorities, int(o.end-o.first))
	turns := b.priorities[:listUnharmed(b.priorities, b.ahead[:o.end-o.first], b.places[o.first:], o.rounds, &b.collided)]
	if len(turns) <= b.capacity {
		return nil
	}
	heard, frames, keys, offset := turns[:0], b.frames[o.first:o.end], b.keys[o.first:o.end], stream(0).from(int64(o.rounds))
	for _, turn := range turns {
		l, at := &b.links[frames[turn].sender].link, int64(frames[turn].number)+int64(o.rounds)
		// audible begins with the same test, but is too large to be inlined.
		if l.fades.at(at) > l.ceiling || b.audible(l, at) {
			heard = append(heard, (keys[turn] + offset).first())
		}
	}
	return heard
}

//go:noinline
func listUnharmed(found []uint64, ahead []uint8, places []uint32, rounds uint32, collided *byPlace) (count int) {
	places, _ = places[:len(ahead)], collided[0]
	for i, counts := range ahead {
		found[count] = uint64(i)
		count += int(counts &^ *collided.at(places[i] + rounds))
	}
	return count
}
