package sim

import (
	"context"
	"math/bits"
)

// blockLength bounds the measurements of one sensor that are judged together,
// so that memory does not grow with the length of a run.
const blockLength = 1024

// periodic is the state of the evaluation that goes sensor by sensor. It works
// where the sensors that can overlap one another are few and known from their phases.
type periodic struct {
	byPhase    []frame // frame 0 of each sensor, without jitter
	neighbours []neighbour
	anchors    []int32
	frames     []int32
	missed     []uint64 // one bit per frame of the block
	window     []frame
}

// A neighbour is another sensor whose frame k + shift can overlap frame k.
type neighbour struct {
	sensor int32
	shift  int32
	lag    int64 // its start less ours, before jitter
}

func (w *Worker) countPeriodic(ctx context.Context) error {
	for i := range w.sensors {
		w.sorter.unsorted = append(w.sorter.unsorted, frame{start: w.sensors[i].phase, sensor: int32(i)})
	}
	w.byPhase = w.sorter.appendSorted(w.byPhase[:0], 0, w.period)

	for first := 0; first < w.measurements; first += blockLength {
		count := min(blockLength, w.measurements-first)
		for rank, f := range w.byPhase {
			if rank%256 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			w.findNeighbours(rank)
			w.countRelayed(f.sensor, w.missedDirectly(f.sensor, first, count))
		}
	}
	return nil
}

func (w *Worker) findNeighbours(rank int) {
	own, reach := w.byPhase[rank], w.overlap+w.jitter
	w.neighbours = w.neighbours[:0]
	for step := -1; step <= 1; step += 2 {
		for i, shift := rank+step, 0; ; i += step {
			if uint(i) >= uint(len(w.byPhase)) {
				i, shift = i-step*len(w.byPhase), shift+step
			}
			lag := w.byPhase[i].start + int64(shift)*w.period - own.start
			if lag*int64(step) >= reach {
				break
			}
			if i != rank {
				w.neighbours = append(w.neighbours, neighbour{w.byPhase[i].sensor, int32(shift), lag})
			}
		}
	}
}

// missedDirectly lists those of count measurements, from first on, whose r + 1
// frames all miss every gateway. Any r + 1 frames in a row include exactly one
// anchor, so only the frames next to missed anchors need asking about.
func (w *Worker) missedDirectly(sensor int32, first, count int) []int32 {
	r := w.Sensors.Redundancy
	anchors := resized(w.anchors, (count+r)/(r+1))
	w.anchors = anchors
	for i := range anchors {
		anchors[i] = int32(first + r + i*(r+1))
	}
	anchors = w.missedByGateways(sensor, anchors)
	if r == 0 || len(anchors) == 0 {
		return anchors
	}

	missed := resized(w.missed, (count+2*r)/64+2)
	w.missed = missed
	clear(missed)
	mark := func(frames []int32) {
		for _, number := range frames {
			bit := uint(int(number) - first)
			missed[bit/64] |= 1 << (bit % 64)
		}
	}
	mark(anchors)
	for step := int32(-1); step <= 1; step += 2 {
		w.frames = append(w.frames[:0], anchors...)
		for frames, distance := w.frames, 0; distance < r && len(frames) > 0; distance++ {
			for i := range frames {
				frames[i] += step
			}
			frames = w.missedByGateways(sensor, frames)
			mark(frames)
		}
	}
	w.frames = appendStreaks(w.frames[:0], missed, r+1, first, count)
	return w.frames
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

func (w *Worker) missedByGateways(sensor int32, frames []int32) []int32 {
	for gateway := 0; gateway < len(w.Gateways) && len(frames) > 0; gateway++ {
		frames = frames[:w.partitionMissed(sensor, gateway, frames)]
	}
	return frames
}

// countRelayed offers the measurements that the gateways missed to one relay
// after another, and notes how many are left after each.
func (w *Worker) countRelayed(sensor int32, lost []int32) {
	for relay := 0; len(lost) > 0; relay++ {
		w.losses[relay*len(w.sensors)+int(sensor)] += int32(len(lost))
		if relay == len(w.relays) {
			return
		}
		left := w.partitionMissed(sensor, len(w.Gateways)+relay, lost)
		for _, number := range lost[left:] {
			if !w.forwards(relay, frame{w.periodicStart(&w.sensors[sensor], int64(number)), sensor, number}) {
				lost[left] = number
				left++
			}
		}
		lost = lost[:left]
	}
}

// periodicAir lists, in order, at least the frames that start in [from, to].
func (w *Worker) periodicAir(from, to int64) []frame {
	from -= w.jitter
	air := w.window[:0]
	for number := floorDiv(from, w.period); number*w.period <= to; number++ {
		offset := number * w.period
		for _, f := range w.byPhase[firstFrom(w.byPhase, from-offset):firstFrom(w.byPhase, to-offset+1)] {
			air = append(air, frame{f.start + offset, f.sensor, int32(number)})
		}
	}
	if w.jitter > 0 {
		for _, f := range air {
			f.start += w.delay(&w.sensors[f.sensor], int64(f.number))
			w.sorter.unsorted = append(w.sorter.unsorted, f)
		}
		air = w.sorter.appendSorted(air[:0], from, to+w.jitter+1)
	}
	w.window = air
	return air
}
