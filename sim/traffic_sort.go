package sim

import (
	"math/bits"
	"slices"
)

// A frameSorter sorts frames by start, and keeps the order of equal ones. It
// takes linear time because starts are spread evenly.
type frameSorter struct {
	unsorted []frame
	offsets  []int32
}

// appendSorted appends the frames gathered in s.unsorted, which start in
// [from, to), to air in order.
func (s *frameSorter) appendSorted(air []frame, from, to int64) []frame {
	unsorted := s.unsorted
	s.unsorted = unsorted[:0]
	buckets := min(int64(len(unsorted)), to-from-1)
	scale, _ := bits.Div64(uint64(buckets), 0, uint64(to-from))
	s.offsets = resized(s.offsets, int(buckets)+1)
	offsets := s.offsets
	clear(offsets)
	countBuckets(offsets, unsorted, from, scale)
	air = slices.Grow(air, len(unsorted))[:len(air)+len(unsorted)]
	sorted := air[len(air)-len(unsorted):]
	scatter(sorted, offsets, unsorted, from, scale)
	finishSorting(sorted)
	return air
}

// countBuckets works out where each bucket's frames begin.
func countBuckets(offsets []int32, frames []frame, from int64, scale uint64) {
	for i := range frames {
		offsets[below(scale, frames[i].start-from)]++
	}
	total := int32(0)
	for i, count := range offsets {
		offsets[i] = total
		total += count
	}
}

func scatter(sorted []frame, offsets []int32, frames []frame, from int64, scale uint64) {
	for _, f := range frames {
		offset := &offsets[below(scale, f.start-from)]
		sorted[*offset] = f
		*offset++
	}
}

// finishSorting is insertion sort, for frames that are nearly in order.
func finishSorting(frames []frame) {
	for i := 1; i < len(frames); i++ {
		if frames[i].start < frames[i-1].start {
			f, j := frames[i], i
			for ; j > 0 && f.start < frames[j-1].start; j-- {
				frames[j] = frames[j-1]
			}
			frames[j] = f
		}
	}
}

// firstFrom is the index of the first frame of air that starts at time or later.
func firstFrom(air []frame, time int64) int {
	low, size := 0, len(air)
	for size > 0 {
		half := size / 2
		low += (size - half) & -one(air[low+half].start < time)
		size = half
	}
	return low
}
