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
	hearing   hearing
	cutoffs   cutoffs
	ledger    *ledger

	anchors []int32
	frames  []int32
	missed  []uint64 // one bit per frame of the block
}

func (d *bySensor) count(ctx context.Context, ledger *ledger) error {
	d.ledger = ledger
	d.cutoffs.forget()
	d.timetable.sortPhases()
	for first := 0; first < int(d.measurements); first += blockLength {
		count := min(blockLength, int(d.measurements)-first)
		for rank, f := range d.timetable.byPhase {
			if rank%256 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			d.timetable.findNeighbours(rank)
			d.countRelayed(f.sender, d.missedDirectly(f.sender, first, count))
		}
	}
	return nil
}

// missedDirectly lists those of count measurements, from first on, whose r + 1
// frames all miss every gateway. Any r + 1 frames in a row include exactly one
// anchor, so only the frames next to missed anchors need asking about.
func (d *bySensor) missedDirectly(sensor int32, first, count int) []int32 {
	r := int(d.redundancy)
	anchors := resized(d.anchors, (count+r)/(r+1))
	d.anchors = anchors
	for i := range anchors {
		anchors[i] = int32(first + r + i*(r+1))
	}
	anchors = d.missedByGateways(sensor, anchors, d.fixed)
	if r == 0 || len(anchors) == 0 {
		return anchors
	}

	missed := resized(d.missed, (count+2*r)/64+2)
	d.missed = missed
	clear(missed)
	mark := func(frames []int32) {
		for _, number := range frames {
			bit := uint(int(number) - first)
			missed[bit/64] |= 1 << (bit % 64)
		}
	}
	mark(anchors)
	for step := int32(-1); step <= 1; step += 2 {
		d.frames = append(d.frames[:0], anchors...)
		for frames, distance := d.frames, 0; distance < r && len(frames) > 0; distance++ {
			for i := range frames {
				frames[i] += step
			}
			frames = d.missedByGateways(sensor, frames, false)
			mark(frames)
		}
	}
	d.frames = appendStreaks(d.frames[:0], missed, r+1, first, count)
	return d.frames
}

// appendStreaks appends first + i for each i < count at which length set bits
// in a row begin. It overwrites set, whose last word must be zero.
func appendStreaks(starts []int32, set []uint64, length, first, count int) []int32 {
	for covered := 1; covered < length; {
		shift := min(covered, length-covered, 63)
		for i := range len(set) - 1 {
			set[i] &= set[i]>>shift | set[i+1]<<(64-shift)
		}
		covered += shift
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
func (d *bySensor) missedByGateways(sensor int32, frames []int32, noteCauses bool) []int32 {
	best := int(d.sensors[sensor].bestGateway)
	missed := d.prober.partitionMissed(sensor, best, frames, d.timetable.neighbours)
	if noteCauses {
		causes := &d.ledger.causes[sensor]
		causes[Received] += uint64(len(frames) - missed)
		causes[Collided] += uint64(missed - d.prober.faded)
		causes[Weak] += uint64(d.prober.faded)
	}
	frames = frames[:missed]
	for gateway := 0; gateway < len(d.Gateways) && len(frames) > 0; gateway++ {
		if gateway != best {
			frames = frames[:d.prober.partitionMissed(sensor, gateway, frames, d.timetable.neighbours)]
		}
	}
	return frames
}

// countRelayed offers the measurements that the gateways missed to one relay
// after another, and notes how many are left after each.
func (d *bySensor) countRelayed(sensor int32, lost []int32) {
	for relay := 0; len(lost) > 0; relay++ {
		d.ledger.losses[relay*len(d.sensors)+int(sensor)] += int32(len(lost))
		if relay == len(d.relays) {
			return
		}
		left := d.prober.partitionMissed(sensor, len(d.Gateways)+relay, lost, d.timetable.neighbours)
		for _, number := range lost[left:] {
			f := frame{d.sensors[sensor].periodicStart(int64(number)), sensor, number}
			if win := d.windowAt(relay, f.start); f.start+d.frameTime > win.opens+d.listen || !d.survivesFading(win) || !d.cutoffs.keeps(win, f, &d.hearing) {
				lost[left] = number
				left++
			}
		}
		lost = lost[:left]
	}
}
