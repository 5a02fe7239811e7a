package sim

// A frame is one transmission. Frame 0 of a sensor carries its first counted
// measurement; frames with negative numbers only interfere.
type frame struct {
	start  int64
	sensor int32
	number int32
}

// decodes is the rule of reception: whether air[i] is decoded over the links to
// one receiver. air is sorted by start and holds all that overlaps air[i].
func (r *rules) decodes(air []frame, i int, links []link) bool {
	own := air[i]
	channel := r.channel(&links[own.sensor], int64(own.number))
	level, floor := r.level(&links[own.sensor], int64(own.number)), r.sensorFloor[channel]
	if level < floor {
		return false
	}
	interference := 0.0
	for step := -1; step <= 1; step += 2 {
		for j := i + step; uint(j) < uint(len(air)) && (air[j].start-own.start)*int64(step) < r.overlap; j += step {
			other, number := &links[air[j].sensor], int64(air[j].number)
			if r.channel(other, number) != channel || air[j].sensor == own.sensor {
				continue
			}
			if rival := r.level(other, number); rival >= floor {
				if interference = interference*r.memory + rival; level*r.tolerance < interference {
					return false
				}
			}
		}
	}
	return true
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
