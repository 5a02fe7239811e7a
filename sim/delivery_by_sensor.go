package sim

import (
	"context"
	"math/bits"
)

// blockLength bounds the measurements of one sensor that are judged together,
// so that memory does not grow with the length of a run.
const blockLength = 1024

// bySensor is the delivery that goes sensor by sensor. It works where the
// sensors that can overlap one another are few and known from their phases.
type bySensor struct {
	equalNetwork
	timetable timetable
	prober    prober
	cutoffs   *cutoffs
	ledger    *ledger

	rough   roughFrames
	screens bool // whether rough is filled, and shows which frames need asking about

	anchors []int32 // of the block, the same for every sensor
	asked   []int32
	frames  []int32
	missed  []uint64 // one bit per frame of the block
}

func (d *bySensor) prepare(e equalNetwork, c *cutoffs) {
	d.equalNetwork, d.cutoffs = e, c
	d.timetable.equalNetwork, d.prober.timetable = &d.equalNetwork, &d.timetable
	const mostSensors = 1 << 12 // each takes 3 kB
	d.screens = e.jitter > 0 && len(e.sensors) <= mostSensors && !e.drawsOwnChannels(len(e.Gateways)-1)
}

func (d *bySensor) count(ctx context.Context, ledger *ledger) error {
	d.ledger = ledger
	if d.mayDiscard {
		d.cutoffs.forget(int64(min(d.measurements, blockLength)+1) * (d.period/d.cycle + 1))
		d.cutoffs.startWindows()
	}
	d.timetable.sortPhases()
	for first := 0; first < int(d.measurements); first += blockLength {
		count := min(blockLength, int(d.measurements)-first)
		d.anchors = d.anchors[:0]
		for r, i := int(d.redundancy), 0; i < count; i += r + 1 {
			d.anchors = append(d.anchors, int32(first+i+r))
		}
		if d.screens {
			d.rough.fill(&d.timetable, first, count+int(d.redundancy))
		}
		for rank, f := range d.timetable.byPhase {
			if rank%256 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			d.timetable.findNeighbours(rank)
			if d.screens {
				d.countRelayed(f.sender, d.missedAmongSuspects(rank, first, count))
			} else {
				d.countRelayed(f.sender, d.missedDirectly(f.sender, first, count))
			}
		}
	}
	return nil
}

// missedDirectly lists those of count measurements, from first on, whose r + 1
// frames all miss every gateway. Any r + 1 frames in a row include exactly one
// anchor, so only the frames next to missed anchors need asking about.
func (d *bySensor) missedDirectly(sensor uint32, first, count int) []int32 {
	r := int(d.redundancy)
	d.asked = append(d.asked[:0], d.anchors...)
	anchors := d.missedByGateways(sensor, d.asked, d.fixed)
	if r == 0 || len(anchors) == 0 {
		return anchors
	}

	missed := resized(d.missed, (count+2*r)/64+2)
	d.missed = missed
	clear(missed)
	mark(missed, anchors, first)
	for step := int32(-1); step <= 1; step += 2 {
		d.frames = append(d.frames[:0], anchors...)
		for frames, distance := d.frames, 0; distance < r && len(frames) > 0; distance++ {
			for i := range frames {
				frames[i] += step
			}
			frames = d.missedByGateways(sensor, frames, false)
			mark(missed, frames, first)
		}
	}
	d.frames = appendStreaks(d.frames[:0], missed, r+1, first, count)
	return d.frames
}

func mark(set []uint64, frames []int32, first int) {
	for _, number := range frames {
		bit := uint(int(number) - first)
		set[bit/64] |= 1 << (bit % 64)
	}
}

// appendStreaks appends first + i for each i < count at which length set bits
// in a row begin. It overwrites set, whose last word must be zero.
func appendStreaks(starts []int32, set []uint64, length, first, count int) []int32 {
	for covered := 1; covered < length; {
		shift := uint(min(covered, length-covered, 63))
		for i, next := len(set)-2, uint64(0); i >= 0; i-- {
			word := set[i]
			set[i], next = word&(word>>(shift%64)|next<<((64-shift)%64)), word
		}
		covered += int(shift)
	}
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			if bit := 64*i + bits.TrailingZeros64(word); bit < count {
				starts = append(starts, int32(first+bit))
			}
		}
	}
	return starts
}

// missedByGateways keeps the frames that every gateway misses. The sensor's
// best gateway is asked first.
func (d *bySensor) missedByGateways(sensor uint32, frames []int32, noteCauses bool) []int32 {
	best := int(d.sensors[sensor].bestGateway)
	missed := d.prober.partitionMissed(sensor, best, frames)
	if noteCauses {
		causes := &d.ledger.causes[sensor]
		causes[Collided] += uint64(missed - d.prober.faded)
		causes[Weak] += uint64(d.prober.faded)
	}
	frames = frames[:missed]
	for gateway := 0; gateway < len(d.Gateways) && len(frames) > 0; gateway++ {
		if gateway != best {
			frames = frames[:d.prober.partitionMissed(sensor, gateway, frames)]
		}
	}
	return frames
}

// countRelayed offers the measurements that the gateways missed to one relay
// after another.
func (d *bySensor) countRelayed(sensor uint32, lost []int32) {
	for relay := 0; relay < len(d.relays) && len(lost) > 0; relay++ {
		left := d.prober.partitionMissed(sensor, len(d.Gateways)+relay, lost)
		for _, number := range lost[left:] {
			f := frame{d.sensors[sensor].periodicStart(int64(number)), sensor, number}
			if win := d.windowAt(relay, f.start); f.start+d.frameTime > win.opens+d.listen || !d.survivesFading(win) || d.mayDiscard && !d.keeps(win, f) {
				lost[left] = number
				left++
			}
		}
		d.ledger.lose(sensor, relay, int32(len(lost)-left))
		lost = lost[:left]
	}
	d.ledger.lose(sensor, len(d.relays), int32(len(lost)))
}

// keeps is cutoffs.keeps, with the air of one window listed only if it must be.
func (d *bySensor) keeps(win window, f frame) bool {
	c := d.cutoffs
	entry, priority := c.lookUp(win, f)
	if entry.settles(priority) {
		return priority <= entry.priority
	}
	if d.fewAhead(win, priority) {
		entry.priority = priority
		return true
	}
	c.adopt(d.timetable.between(c.air, win.opens-d.span, win.opens+d.listen+d.span))
	c.refine(entry, win, c.place(f.sender, f.start), priority)
	return priority <= entry.priority
}

// fewAhead reports whether there is room for a priority even if the relay hears
// everything. Where a window is offered few more than v, a few draws show it.
func (d *bySensor) fewAhead(win window, priority uint64) bool {
	links := d.linksTo(len(d.Gateways) + win.relay)
	first, end := d.timetable.turnAt(win.opens-d.jitter), d.timetable.turnAt(win.opens+d.listen-d.frameTime+1)
	count := int64(len(d.sensors))
	number := floorDiv(first, count)
	rank, ahead := first-number*count, int64(0)
	for left := end - first; ahead+left >= int64(d.capacity); left-- {
		if ahead >= int64(d.capacity) {
			return false
		}
		ahead += int64(one(links[d.timetable.byPhase[rank].sender].priority(int32(number)) < priority))
		if rank++; rank == count {
			rank, number = 0, number+1
		}
	}
	return true
}
