package sim

// A frameSorter sorts frames by start, and keeps the order of equal ones. It
// takes linear time because starts are spread evenly.
type frameSorter struct {
	unsorted []frame
	offsets  []int32
}

// appendSorted appends the frames gathered in s.unsorted, which start in
// [from, to), to air in order.
func (s *frameSorter) appendSorted(air []frame, from, to int64) []frame {
	buckets := 2 * len(s.unsorted)
	s.offsets = resized(s.offsets, buckets+2)
	clear(s.offsets)
	scale := float64(buckets) / float64(to-from)
	for _, f := range s.unsorted {
		s.offsets[int(float64(f.start-from)*scale)+1]++
	}
	for i := 1; i < len(s.offsets); i++ {
		s.offsets[i] += s.offsets[i-1]
	}
	air = append(air, s.unsorted...)
	sorted := air[len(air)-len(s.unsorted):]
	for _, f := range s.unsorted {
		offset := &s.offsets[int(float64(f.start-from)*scale)]
		sorted[*offset] = f
		*offset++
	}
	for i := 1; i < len(sorted); i++ {
		for j := i; j > 0 && sorted[j].start < sorted[j-1].start; j-- {
			sorted[j], sorted[j-1] = sorted[j-1], sorted[j]
		}
	}
	s.unsorted = s.unsorted[:0]
	return air
}

// firstFrom is the index of the first frame of air that starts at time or later.
func firstFrom(air []frame, time int64) int {
	low, size := 0, len(air)
	for size > 0 {
		half := size / 2
		low += (size - half) * one(air[low+half].start < time)
		size = half
	}
	return low
}
