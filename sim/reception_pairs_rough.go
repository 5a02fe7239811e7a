package sim

import (
	"math"
	"math/bits"
)

// A roughJudge settles nearly all pairs of equal sensors in whole numbers, where
// the strongest rival alone counts. It knows bounds on the logarithm of each
// level, and leaves to the exact rule the pairs that these do not decide.
type roughJudge struct {
	collided  byPlace // 1 if so, by the judge or by the rule
	judges    bool
	gains     [1 << roughBits]bounds
	byColumn  [mostColumns]roughLink
	tolerance bounds
	gainsOf   *fadingTable
}

// bounds has a logarithm in four lanes of 16 bits: at least, at most, and then
// its negative at least and at most. Adding two gives those of a product, and
// swapping the halves gives those of the inverse.
type bounds uint64

const (
	roughBits     = 10 // of a word, that pick the bounds of its gain
	widestOctaves = 36 // of a factor, so that no lane overflows
	perOctave     = 128
	eachLane      = 0x0001_0001_0001_0001
	laneSigns     = 0x8000 * eachLane
)

type roughLink struct {
	fades stream
	gain  bounds // over the highest floor. An offset keeps the lanes positive, and makes bit 14 the sign.
}

// unknown has the least low bound, so that no level with this factor is surely audible.
const unknown = ^bounds(widestOctaves*perOctave) + 1

func boundsOf(least, most float64) (b bounds, fits bool) {
	const widest, rounding = 1 << widestOctaves, 1e-6
	if !(least > 1.0/widest && most < widest) {
		return unknown, false
	}
	low, high := int64(math.Floor(perOctave*roughLog2(least)-rounding)), int64(math.Ceil(perOctave*roughLog2(most)+rounding))
	return bounds(low + high<<16 - high<<32 - low<<48), true
}

// roughLog2 is for positive numbers, and as exact as roughLog.
func roughLog2(x float64) float64 {
	word := math.Float64bits(x)
	return float64(int64(word>>52)-1023) + math.Log2E*roughLogOf(word<<12>>12|(1023+52)<<52) + 1
}

// learn turns the judge to the links of a receiver.
func (j *roughJudge) learn(r *rules, links []placedLink) {
	factor := links[0].factor
	tolerance, fits := boundsOf(r.tolerance[factor][factor], r.tolerance[factor][factor])
	if j.judges = fits && r.equal && r.memory == 0; !j.judges {
		return
	}
	// The tolerance multiplies both levels, and not one and the other's inverse.
	lanes := (tolerance + laneSigns) % (1 << 32)
	if j.gainsOf != r.fading {
		j.gainsOf, j.gains = r.fading, r.fading.bounds
	}
	j.tolerance = lanes + lanes<<32 - laneSigns
	for i := range links {
		margin := links[i].gain / r.highestFloor[factor]
		gain, _ := boundsOf(margin, margin)
		j.byColumn[i] = roughLink{links[i].fades, gain + laneSigns/2}
	}
}

// decide marks the frames that collide, and lists in doubtful the pairs that it cannot decide.
func (j *roughJudge) decide(doubtful, pairs []pair) (count int) {
	for len(pairs) > 0 {
		if pairs = pairs[j.decideWhileSure(pairs):]; len(pairs) > 0 {
			doubtful[count], pairs = pairs[0], pairs[1:]
			count++
		}
	}
	return count
}

// decideWhileSure returns how many pairs it decided before the first that it could not.
//
//go:noinline
func (j *roughJudge) decideWhileSure(pairs []pair) int {
	_ = j.collided[0]
	for i, p := range pairs {
		l := &j.byColumn[p.columnA()]
		a := j.gains[l.fades.at(int64(p.atA()))>>(64-roughBits)] + l.gain
		l = &j.byColumn[p.columnB()]
		b := j.gains[l.fades.at(int64(p.atB()))>>(64-roughBits)] + l.gain
		// Its lanes are the least and the most by which A, and then B, exceeds what it needs.
		lost := int64(^(a + bounds(bits.RotateLeft64(uint64(b), 32)) + j.tolerance))
		const signs, audible = 1<<15 | 1<<47, 1 << 14
		if bounds(lost^lost>>16)&signs|a&b&audible != audible {
			return i
		}
		// A frame that survives marks place none instead.
		j.collided[p.atA()&uint32(int32(lost)>>31)] = 1
		j.collided[p.atB()&uint32(lost>>63)] = 1
	}
	return len(pairs)
}
