package sim

import (
	"encoding/binary"
	"math/bits"
)

// roughStarts has one byte for each frame of a block of jittered traffic: its
// start in coarse ticks, modulo 128. They stand by number and then by phase, so
// a frame's neighbours lie around it, and one word compares it with eight.
type roughStarts struct {
	ticks       []byte
	firstNumber int
	sensors     int
	within      uint64 // frames that overlap are at most this many ticks apart
}

const (
	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
	lanes    = 16 // neighbours that are compared at once
)

// fill covers the frames from first to before end, and their neighbours.
func (r *roughStarts) fill(t *timetable, first, end int) {
	const farthest = 2 // periods between neighbours, since neither jitter nor a frame exceeds one
	r.firstNumber, r.sensors = first-farthest, len(t.byPhase)
	size := (end - first + 2*farthest) * r.sensors
	r.ticks = resized(r.ticks, size+lanes)
	// With ticks of this length, starts that are 128 apart are seldom compared.
	shift := uint(bits.Len64(uint64(3*t.jitter/2+2*t.span) / 128))
	r.within = min(uint64(t.span>>shift)+1, 64)
	for rank, f := range t.byPhase {
		number := int64(r.firstNumber)
		fillColumn(r.ticks[rank:size], uint(r.sensors), t.sensors[f.sender].timing.from(number), f.start+number*t.period, t.period, t.jitter, shift)
	}
}

func fillColumn(ticks []byte, stride uint, timing stream, start, period, jitter int64, shift uint) {
	for i := uint(0); i < uint(len(ticks)); i += stride {
		ticks[i] = byte((start+below(timing.first(), jitter))>>(shift%64)) % 128
		timing, start = timing.from(1), start+period
	}
}

// near has bit 8i + j set if byte 8j + i of others is at most limit ticks after
// earliest. Both are given in each byte, and limit with the high bits set.
func near(others *[lanes]byte, earliest, limit uint64) uint64 {
	low := (binary.LittleEndian.Uint64(others[:8]) | highBits - earliest) &^ highBits
	high := (binary.LittleEndian.Uint64(others[8:]) | highBits - earliest) &^ highBits
	return (limit-low)&highBits>>7 | (limit-high)&highBits>>6
}

func bitOfLane(lane int) uint { return uint(lane)%8*8 + uint(lane)/8 }

// A suspect is a frame, by its index among some, and the bits of the neighbours that it is near.
type suspect struct {
	mask  uint64
	index uint64
}

// findSuspects lists the frames of the sensor of some rank that are near one of
// its neighbours. Those begin some places away, and others has their bits.
func (r *roughStarts) findSuspects(suspects *[blockLength]suspect, numbers []int32, rank, away int, others uint64) []suspect {
	ticks, origin, limit, count := r.ticks, rank-r.firstNumber*r.sensors, min(2*r.within, 127)*eachByte|highBits, uint(0)
	for i, number := range numbers {
		at := origin + int(number)*r.sensors
		mask := near((*[lanes]byte)(ticks[at+away:at+away+lanes]), (uint64(ticks[at])-r.within)%128*eachByte, limit) & others
		suspects[count%blockLength] = suspect{mask, uint64(i)}
		count += uint(one(mask != 0))
	}
	return suspects[:count]
}
