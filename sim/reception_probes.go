package sim

// A probe is one frame while partitionMissed judges it.
type probe struct {
	offset       stream // of the frame's words in any stream
	channel      int64
	interference float64
	number       int32
	missed       uint32
}

// suffer applies the capture rule, with one more rival.
func (p *probe) suffer(level, rival, memory, tolerance float64) {
	p.interference = p.interference*memory + rival // as rules.joined
	p.missed |= uint32(one(level*tolerance < p.interference))
}

// A prober holds the buffers of partitionMissed.
type prober struct {
	*timetable
	probes [blockLength]probe
	hits   [blockLength]uint16
	faded  int // how many of the frames last asked about were too weak
}

// Under heavy load most frames fall to the first few neighbours, so the missed
// ones are set aside this often.
const neighboursPerPass = 4

// partitionMissed moves those of a sensor's frames that a receiver misses to
// the front, and returns how many they are. It is the rule of reception, turned
// inside out so that the loops run over frames, and neither branch nor call.
func (b *prober) partitionMissed(sensor uint32, receiver int, frames []int32) int {
	links := b.linksTo(receiver)
	own := &links[sensor]
	missed := b.partitionFaded(own, frames)
	if b.faded = missed; len(b.neighbours) == 0 {
		return missed
	}

	probes := b.startProbes(own, frames[missed:])
	for i, other := range b.neighbours {
		hits := b.meetings(probes, other, &links[other.sensor])
		if b.jitter > 0 {
			hits = b.overlapping(hits, sensor, other)
		}
		b.collide(own, &links[other.sensor], int64(other.shift), hits)
		if i%neighboursPerPass == neighboursPerPass-1 {
			left := setAside(frames[missed:], probes)
			if missed, probes = missed+len(probes)-left, probes[:left]; left == 0 {
				break
			}
		}
	}
	return missed + partitionProbes(frames[missed:], probes)
}

// setAside lists the missed probes in frames, and moves those that are left to the front.
func setAside(frames []int32, probes []probe) (left int) {
	for i := range probes {
		p := &probes[i]
		lost := int(p.missed)
		frames[i-left], probes[left] = p.number, *p
		left += 1 - lost
	}
	return left
}

func partitionProbes(frames []int32, probes []probe) (missed int) {
	last := len(frames) - 1
	for i := range probes {
		number, lost := probes[i].number, int(probes[i].missed)
		frames[missed], frames[last] = number, number
		missed, last = missed+lost, last-1+lost
	}
	return missed
}

// partitionFaded is partitionMissed for what fading alone loses.
func (b *prober) partitionFaded(own *link, frames []int32) (missed int) {
	hits, count := &b.hits, uint(0)
	fades, ceiling := own.fades, own.ceiling
	for i, number := range frames {
		hits[count%blockLength] = uint16(i)
		count += uint(one(fades.at(int64(number)) <= ceiling))
	}
	for _, i := range hits[:count] {
		if number := frames[i]; own.gain*b.fading.gain(fades.at(int64(number))) < b.sensorFloor[b.channel(own, int64(number))] {
			frames[i], frames[missed] = frames[missed], number
			missed++
		}
	}
	return missed
}

func (b *prober) startProbes(own *link, frames []int32) []probe {
	probes, channels, count := b.probes[:len(frames)], own.channels, b.channels
	for i, number := range frames {
		p, offset := &probes[i], stream(0).from(int64(number))
		p.offset, p.number, p.channel, p.missed, p.interference = offset, number, below((channels+offset).first(), count), 0, 0
	}
	return probes
}

// meetings lists the probes that share a channel with a neighbour's frames.
func (b *prober) meetings(probes []probe, other neighbour, l *link) []uint16 {
	hits, count := &b.hits, uint(0)
	channels, channelCount := l.channels.from(int64(other.shift)), b.channels
	for i := range probes {
		hits[count%blockLength] = uint16(i)
		count += uint(one(below((channels+probes[i].offset).first(), channelCount) == probes[i].channel))
	}
	return hits[:count]
}

// overlapping keeps the hits that jitter has not moved apart.
func (b *prober) overlapping(hits []uint16, sensor uint32, other neighbour) []uint16 {
	ours, theirs := b.sensors[sensor].timing, b.sensors[other.sensor].timing.from(int64(other.shift))
	jitter, span, count := b.jitter, b.span, 0
	for _, i := range hits {
		offset := b.probes[i%blockLength].offset
		lag := other.lag + below((theirs+offset).first(), jitter) - below((ours+offset).first(), jitter)
		hits[count] = i
		count += one(uint64(lag+span-1) < uint64(2*span-1))
	}
	return hits[:count]
}

// collide applies the capture rule to the probes that a neighbour's frames hit.
func (b *prober) collide(own, other *link, shift int64, hits []uint16) {
	fading, floors, memory, tolerance := b.fading, b.harmfulFloor, b.memory, b.sensorTolerance
	ownFades, otherFades := own.fades, other.fades.from(shift)
	for _, i := range hits {
		p := &b.probes[i%blockLength]
		if rival := other.gain * fading.gain((otherFades + p.offset).first()); rival >= floors[p.channel] {
			p.suffer(own.gain*fading.gain((ownFades+p.offset).first()), rival, memory, tolerance)
		}
	}
}
