package sim

// A timeline is any traffic in the order of time, a stretch at a time.
type timeline struct {
	*network
	air      []frame
	upcoming []frame // each sensor's next frame
	sorter   frameSorter
}

// start finds each sensor's first frame that starts at from or later.
func (t *timeline) start(from int64) {
	t.air, t.upcoming = t.air[:0], t.upcoming[:0]
	for i := range t.sensors {
		s := &t.sensors[i]
		f := frame{t.firstStart(s), int32(i), 0}
		for gap := t.gapBefore(s, 0); f.start-gap >= from; gap = t.gapBefore(s, int64(f.number)) {
			f.start, f.number = f.start-gap, f.number-1
		}
		t.upcoming = append(t.upcoming, f)
	}
}

func (t *timeline) extend(from, to int64) {
	unsorted := t.sorter.unsorted
	for i, f := range t.upcoming {
		for f.start < to {
			unsorted = append(unsorted, f)
			f.number++
			f.start += t.gapBefore(&t.sensors[i], int64(f.number))
		}
		t.upcoming[i] = f
	}
	t.sorter.unsorted = unsorted
	t.air = t.sorter.appendSorted(t.air, from, to)
}

func (t *timeline) forget(before int64) {
	t.air = t.air[:copy(t.air, t.air[firstFrom(t.air, before):])]
}

func (t *timeline) between(from, to int64) []frame {
	return t.air[firstFrom(t.air, from):firstFrom(t.air, to+1)]
}

// A frameSorter sorts frames by start. It takes linear time because starts are
// spread evenly.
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

func floorDiv(a, b int64) int64 {
	quotient := a / b
	return quotient - int64(one(a%b < 0))
}
