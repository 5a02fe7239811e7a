package sim

// decodes is the rule of reception: whether air[i] is decoded over the links to
// one receiver. air is sorted by start and holds all that overlaps air[i].
//
// hearAll and partitionMissed are shortcuts to the same answers, for a whole
// stretch of air and for one periodic sensor. Tests hold both to this rule.
func (r *rules) decodes(air []frame, i int, links []link) bool {
	own := air[i]
	channel := r.channel(&links[own.sensor], int64(own.number))
	level := r.level(&links[own.sensor], int64(own.number))
	if !r.audible(level, channel) {
		return false
	}
	interference := 0.0
	for step := -1; step <= 1; step += 2 {
		for j := i + step; uint(j) < uint(len(air)) && (air[j].start-own.start)*int64(step) < r.overlap; j += step {
			other, number := &links[air[j].sensor], int64(air[j].number)
			if r.channel(other, number) != channel || air[j].sensor == own.sensor {
				continue
			}
			if rival := r.level(other, number); r.audible(rival, channel) {
				if interference = r.joined(interference, rival); r.drowned(level, interference) {
					return false
				}
			}
		}
	}
	return true
}

func (r *rules) audible(level float64, channel int64) bool { return level >= r.sensorFloor[channel] }

// joined is the interference with one more rival. A frame is tested after each,
// so the latest rival alone serves for the strongest.
func (r *rules) joined(interference, rival float64) float64 { return interference*r.memory + rival }

func (r *rules) drowned(level, interference float64) bool { return level*r.tolerance < interference }
