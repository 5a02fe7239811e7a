package sim

import (
	"math"
	"math/bits"
)

// A listener answers for the frames of a timeline.
type listener struct {
	demodulators
	overload bool // whether frames are judged one by one

	faults           []faults           // by place in air
	interference     [][factors]float64 // likewise
	places           []int32            // 0, 1, 2 and so on
	survivors        []int32
	doubtful         []int32
	relevant         []meeting // the common meetings of the frames last narrowed to
	narrowed, chosen []meeting
	levels           [][2]float64 // by meeting
}

// faults has one bit for each reason why a frame is lost, in the order of the outcomes.
type faults uint8

const (
	collided faults = 1 << iota
	busy
	weak
	notListening
)

func (f faults) outcome() Outcome { return Outcome(bits.Len8(uint8(f))) }

func (f faults) lost() bool { return f != 0 }

// start begins a run at some time or, if demodulators need it, earlier.
func (l *listener) start(from, margin int64) {
	l.timeline.start(min(from, -l.warmUp(0), -l.warmUp(len(l.Gateways))), margin)
	l.demodulators.start()
	l.overload = l.overloaded()
}

// overloaded reports whether so many frames are on each channel that the rule
// itself is faster than meetings, since it stops at the first fatal rival.
func (n *network) overloaded() bool {
	const mostLoad = 3
	return n.load() > mostLoad*float64(n.channels)
}

func (l *listener) advance(until int64) {
	l.timeline.advance(until)
	l.catchUp()
	l.survey()
}

// startWindows begins a run that has no timeline and no limit on demodulators,
// in which adopt supplies pieces of air.
func (l *listener) startWindows() {
	l.demodulators.start()
	l.overload, l.rate, l.repeats = l.overloaded(), float64(len(l.sensors))/float64(l.sensors[0].period), false
}

func (l *listener) adopt(air []frame) {
	l.air = air
	l.common.drawChannels(air, 0, l.linksTo(0), l.channels)
	l.survey()
}

// survey readies the listener for new air.
func (l *listener) survey() {
	l.faults = resized(l.faults, len(l.air))
	for len(l.places) < len(l.air) {
		l.places = append(l.places, int32(len(l.places)))
	}
	if l.common.list = l.common.list[:0]; !l.overload {
		l.findMeetings(&l.common, 0, len(l.air))
	}
	l.relevant = l.common.list
}

// outcomeAt applies the rule of reception to one frame of air.
func (l *listener) outcomeAt(receiver int, at int32) Outcome {
	channels := l.common.channels
	if l.drawsOwnChannels(receiver) {
		channels = nil
	}
	return l.outcome(l.air, channels, int(at), receiver, l.pools[receiver].isBusy(at))
}

// hear is outcomeAt for some frames, given by their rising places in air. It
// goes over meetings and not over frames, and hardly branches. The result is
// by place, and valid for those frames until the next call.
func (l *listener) hear(receiver int, frames []int32) []faults {
	if l.hearAmong(receiver, frames, l.common.list) {
		l.hearAlone(receiver, frames)
	}
	return l.faults
}

// hearFewer is hear for frames that were all in its call before, if the stretch
// has had one, so that it need not go over all meetings again. It finds a
// fault of each lost frame, but not all.
func (l *listener) hearFewer(receiver int, frames []int32) []faults {
	if !l.drawsOwnChannels(receiver) {
		l.narrowed = l.involving(l.narrowed, frames, l.relevant)
		l.relevant = l.narrowed
	}
	if l.hearAmong(receiver, frames, l.relevant) {
		l.survivors = resized(l.survivors, len(frames))
		l.hearAlone(receiver, keep(l.survivors, frames, l.faults, false))
	}
	return l.faults
}

// keep lists in kept, which may be frames itself, those that are lost, or those that are not.
func keep(kept, frames []int32, faults []faults, lost bool) []int32 {
	count := 0
	for _, at := range frames {
		kept[count] = at
		count += one(faults[at].lost() == lost)
	}
	return kept[:count]
}

// hearAmong begins to hear, given the common meetings that can matter. It
// reports whether hearAlone must follow.
func (l *listener) hearAmong(receiver int, frames []int32, common []meeting) (unfinished bool) {
	if len(frames) == 0 {
		return false
	}
	first, end := int(frames[0]), int(frames[len(frames)-1])+1
	// For less than one frame in so many, drawing everyone's channels does not pay.
	const few = 6
	if l.overload || l.drawsOwnChannels(receiver) && len(frames)*few < end-first {
		for _, at := range frames {
			l.faults[at] = 1 << l.outcomeAt(receiver, at) >> 1
		}
		return false
	}
	list, channels := l.meetingsAt(receiver, first, end, common)
	if l.drawsOwnChannels(receiver) && 2*len(frames) < end-first || 4*len(frames) < len(list) {
		l.chosen = l.involving(l.chosen, frames, list)
		list = l.chosen
	}
	clear(l.faults[first:end])
	l.hearRivals(l.linksTo(receiver), list, channels)
	return true
}

// hearAlone finds the faults that do not depend on rivals.
func (l *listener) hearAlone(receiver int, frames []int32) {
	if len(frames) == 0 {
		return
	}
	air, links := l.air, l.linksTo(receiver)
	l.doubtful = resized(l.doubtful, len(frames))
	for _, at := range deeplyFaded(l.doubtful, air, links, frames) {
		f := air[at]
		l.faults[at] |= weak * faults(one(!l.audible(&links[f.sender], int64(f.number))))
	}
	if p := &l.pools[receiver]; len(p.freeAt) > 0 {
		for i := frames[0] / markBits; i <= frames[len(frames)-1]/markBits; i++ {
			for word := p.busy[i]; word != 0; word &= word - 1 {
				l.faults[int(i)*markBits+bits.TrailingZeros64(word)] |= busy
			}
		}
	}
	relay := receiver - len(l.Gateways)
	if relay < 0 {
		return
	}
	opens := int64(math.MinInt64 / 2)
	for _, at := range frames {
		f := &air[at]
		if f.start >= opens+l.cycle {
			opens = l.windowAt(relay, f.start).opens
		}
		link := &links[f.sender]
		if f.start+link.frameTime > opens+l.listen || l.oneChannel && !l.tuned(relay, link.factor, l.channel(link, int64(f.number))) {
			l.faults[at] |= notListening
		}
	}
}

// deeplyFaded lists in doubtful the frames that may be too weak. An unbroken
// range of places has a loop of its own, since it is most of the work.
func deeplyFaded(doubtful []int32, air []frame, links []link, frames []int32) []int32 {
	count := 0
	if first := frames[0]; int(frames[len(frames)-1]-first) == len(frames)-1 {
		for i, f := range air[first:][:len(frames)] {
			if l := &links[f.sender]; l.fades.at(int64(f.number)) <= l.ceiling {
				doubtful[count] = first + int32(i)
				count++
			}
		}
		return doubtful[:count]
	}
	for _, at := range frames {
		f := air[at]
		l := &links[f.sender]
		doubtful[count] = at
		count += one(l.fades.at(int64(f.number)) <= l.ceiling)
	}
	return doubtful[:count]
}
