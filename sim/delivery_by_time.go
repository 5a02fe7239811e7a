package sim

import (
	"context"
	"math"
	"math/bits"
)

// byTime is the delivery that goes through a run a stretch at a time. It works
// for any network.
type byTime struct {
	*network
	timeline timeline
	listener listener
	cutoffs  cutoffs
	ledger   *ledger

	progress []progress // by sensor
	missed   []uint64   // one bit for each of the timeline's places
	// rescuers has the first relay that forwards each frame of air, where that
	// matters, and latest has the same for each sensor's last frames.
	rescuers, latest []uint8
	latestEach       int32 // a power of two above every r

	anchors, edges, walkers, frames, chosen, left []int32
}

// progress is how far a sensor's frames are settled.
type progress struct {
	from, to   int32 // its frames in the stretch that carry a counted measurement
	anchor     int32 // the next
	lastMissed int32
	streak     int32 // the frames in a row up to that one which the gateways missed
}

func (d *byTime) count(ctx context.Context, ledger *ledger) error {
	d.ledger = ledger
	d.cutoffs.forget()
	margin := d.longest
	if d.mayDiscard || d.shared {
		margin += d.listen
	}
	d.listener.start(0, margin)
	d.progress, d.latestEach = resized(d.progress, len(d.sensors)), 1
	for i := range d.sensors {
		r := d.sensors[i].redundancy
		d.progress[i], d.latestEach = progress{anchor: r, lastMissed: -2}, max(d.latestEach, 1<<bits.Len32(uint32(r)))
	}
	d.latest = resized(d.latest, len(d.sensors)*int(d.latestEach))

	for until, unfinished := d.expectedEnd(); unfinished; until, unfinished = d.expectedEnd() {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if d.listener.advance(until); d.timeline.to > 0 {
			missed := d.missedDirectly()
			d.offerToRelays(missed)
			d.settle(missed)
		}
	}
	return nil
}

// expectedEnd guesses when the last frame that matters will have started.
func (d *byTime) expectedEnd() (time int64, unfinished bool) {
	time = math.MinInt64
	for i := range d.sensors {
		if last := d.sensors[i].lastFrame(); d.progress[i].to <= last {
			time, unfinished = max(time, d.timeline.expectedStart(int32(i), last)+1), true
		}
	}
	return time, unfinished
}

// missedDirectly lists, by sensor and number, frames of the stretch that every
// gateway misses. It finds all that are among r + 1 in a row, or could be with
// those of the stretches before and after. Any r + 1 frames in a row include an
// anchor, so only the frames next to missed anchors and edges need asking about.
func (d *byTime) missedDirectly() []int32 {
	t := &d.timeline
	d.missed = resized(d.missed, len(t.places)/64+1)
	clear(d.missed)
	d.pickAnchors()
	seeds := append(d.missedByGateways(d.anchors, d.fixed), d.missedByGateways(d.edges, false)...)
	d.anchors = seeds
	for step := int32(-1); step <= 1 && d.latestEach > 1; step += 2 {
		d.walkers = append(d.walkers[:0], seeds...)
		for walkers, distance := d.walkers, int32(1); len(walkers) > 0; distance++ {
			walkers = d.missedByGateways(d.stepped(walkers, step, distance), false)
		}
	}
	d.frames = d.frames[:0]
	for i, word := range d.missed {
		for ; word != 0; word &= word - 1 {
			d.frames = append(d.frames, t.places[64*i+bits.TrailingZeros64(word)])
		}
	}
	return d.frames
}

func (d *byTime) pickAnchors() {
	t, anchors, edges := &d.timeline, d.anchors[:0], d.edges[:0]
	for i := range d.progress {
		sensor, p, s := int32(i), &d.progress[i], &d.sensors[i]
		if p.from = p.to; p.from > s.lastFrame() {
			continue
		}
		p.to = min(t.pastStretch(sensor, p.from), s.lastFrame()+1)
		if p.lastMissed == p.from-1 && p.from < min(p.anchor, p.to) {
			edges = append(edges, t.place(sensor, p.from))
		}
		for ; p.anchor < p.to; p.anchor += s.redundancy + 1 {
			anchors = append(anchors, t.place(sensor, p.anchor))
		}
		if p.from < p.to && p.to <= s.lastFrame() && p.anchor-s.redundancy != p.to {
			edges = append(edges, t.place(sensor, p.to-1))
		}
	}
	d.anchors, d.edges = anchors, edges
}

// stepped replaces frames by their sensors' next or previous ones, where those
// are in the stretch, not known to be missed, and within r of where they began.
func (d *byTime) stepped(frames []int32, step, distance int32) []int32 {
	t, count := &d.timeline, 0
	for _, at := range frames {
		f := t.air[at]
		p := &d.progress[f.sender]
		inside := one(uint32(f.number+step-p.from) < uint32(p.to-p.from)) & one(distance <= d.sensors[f.sender].redundancy)
		place := uint32(t.offsets[f.sender] + f.number + step*int32(inside))
		frames[count] = t.places[place]
		count += int(^d.missed[place/64] >> (place % 64) & 1)
	}
	return frames[:count]
}

// missedByGateways keeps and marks the frames that every gateway misses. Each
// sensor's best gateway is asked first.
func (d *byTime) missedByGateways(frames []int32, noteCauses bool) []int32 {
	t := &d.timeline
	if len(d.Gateways) == 1 {
		frames = d.missedBy(0, frames, noteCauses)
	}
	for round := 0; len(d.Gateways) > 1 && round < 2; round++ {
		for gateway := range d.Gateways {
			d.chosen = resized(d.chosen, len(frames))
			chosen, others := 0, 0
			for _, at := range frames {
				d.chosen[chosen], frames[others] = at, at
				turn := one(d.sensors[t.air[at].sender].bestGateway == int32(gateway)) ^ round
				chosen, others = chosen+turn, others+1-turn
			}
			frames = append(frames[:others], d.missedBy(gateway, d.chosen[:chosen], noteCauses && round == 0)...)
		}
	}
	for _, at := range frames {
		place := uint32(t.offsets[t.air[at].sender] + t.air[at].number)
		d.missed[place/64] |= 1 << (place % 64)
	}
	return frames
}

func (d *byTime) missedBy(gateway int, frames []int32, noteCauses bool) []int32 {
	outcomes, count := d.listener.hear(gateway, frames), 0
	if noteCauses {
		for i, at := range frames {
			d.ledger.causes[d.timeline.air[at].sender][outcomes[i]]++
		}
	}
	for i, at := range frames {
		frames[count] = at
		count += one(outcomes[i] != Received)
	}
	return frames[:count]
}

// offerToRelays finds the rescuers of those missed frames whose newest
// measurement the gateways lack, as far as the stretch goes.
func (d *byTime) offerToRelays(missed []int32) {
	air := d.timeline.air
	if d.rescuers = resized(d.rescuers, len(air)); len(d.relays) == 0 {
		clear(d.rescuers)
		return
	}
	left, next, ahead := d.left[:0], frame{sender: -1}, int32(0)
	for i := len(missed) - 1; i >= 0; i-- {
		f := air[missed[i]]
		ahead = 1 + ahead*int32(one(f.sender == next.sender)&one(f.number+1 == next.number))
		s := &d.sensors[f.sender]
		if next = f; f.number < s.measurements && ahead >= min(s.redundancy+1, d.progress[f.sender].to-f.number) {
			left = append(left, missed[i])
		}
	}
	d.left = left
	for relay := 0; relay < len(d.relays) && len(left) > 0; relay++ {
		heard, count := d.chosen[:0], 0
		for i, outcome := range d.listener.hear(len(d.Gateways)+relay, left) {
			if at := left[i]; outcome == Received {
				heard = append(heard, at)
			} else {
				left[count], count = at, count+1
			}
		}
		for _, at := range heard {
			if win := d.windowAt(relay, air[at].start); d.reachesGateway(win) && d.cutoffs.keeps(win, air[at], &d.listener) {
				d.rescuers[at] = uint8(relay)
			} else {
				left[count], count = at, count+1
			}
		}
		d.chosen, left = heard, left[:count]
	}
	for _, at := range left {
		d.rescuers[at] = uint8(len(d.relays))
	}
}

// reachesGateway reports whether the frame sent at the window's end arrives.
func (d *byTime) reachesGateway(win window) bool {
	if !d.shared {
		return d.survivesFading(win)
	}
	at := d.timeline.place(int32(len(d.sensors)+win.relay), int32(win.number))
	for gateway := range d.Gateways {
		if d.listener.outcomeAt(gateway, at) == Received {
			return true
		}
	}
	return false
}

// settle counts the measurements whose last frame is among the missed ones.
func (d *byTime) settle(missed []int32) {
	mask := d.latestEach - 1
	for _, at := range missed {
		f := d.timeline.air[at]
		p, r := &d.progress[f.sender], d.sensors[f.sender].redundancy
		p.streak, p.lastMissed = 1+p.streak*int32(one(p.lastMissed == f.number-1)), f.number
		latest := d.latest[f.sender*d.latestEach:]
		latest[f.number&mask] = d.rescuers[at]
		if p.streak > r {
			for relays := range int(latest[(f.number-r)&mask]) + 1 {
				d.ledger.losses[relays*len(d.sensors)+int(f.sender)]++
			}
		}
	}
}
