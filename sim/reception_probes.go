package sim

// A probe is one frame while partitionMissed judges it.
type probe struct {
	offset       stream // of the frame's words in any stream
	number       int32
	channel      uint16
	missed       uint8
	delay        int64
	interference float64
}

// A prober holds the buffers of partitionMissed.
type prober struct {
	*equalNetwork
	probes [blockLength]probe
	hits   [blockLength]uint16
	faded  int // how many of the frames last asked about were too weak
}

// Under heavy load most frames fall to the first few neighbours, so the missed
// ones are set aside this often.
const neighboursPerPass = 8

// partitionMissed moves those of a sensor's frames that a receiver misses to
// the front, and returns how many they are. It is the rule of reception, turned
// inside out so that the loops run over frames, and neither branch nor call.
func (b *prober) partitionMissed(sensor int32, receiver int, frames []int32, neighbours []neighbour) int {
	links := b.linksTo(receiver)
	own := &links[sensor]
	missed := b.partitionFaded(own, frames)
	if b.faded = missed; len(neighbours) == 0 {
		return missed
	}

	probes := b.startProbes(&b.sensors[sensor], own, frames[missed:])
	for i, other := range neighbours {
		b.collide(own, &links[other.sensor], int64(other.shift), b.meetings(probes, other, &links[other.sensor]))
		if i%neighboursPerPass == neighboursPerPass-1 {
			left := 0
			for _, p := range probes {
				frames[missed], probes[left] = p.number, p
				missed, left = missed+int(p.missed), left+1-int(p.missed)
			}
			if probes = probes[:left]; left == 0 {
				break
			}
		}
	}
	last := len(frames) - 1
	for i := range probes {
		p := &probes[i]
		frames[missed], frames[last] = p.number, p.number
		missed, last = missed+int(p.missed), last-1+int(p.missed)
	}
	return missed
}

// partitionFaded is partitionMissed for what fading alone loses.
func (b *prober) partitionFaded(own *link, frames []int32) (missed int) {
	hits, count := &b.hits, uint(0)
	fades, ceiling := own.fades, b.fading.ceiling(b.highestFloor[b.factor]/own.gain)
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

func (b *prober) startProbes(s *sender, own *link, frames []int32) []probe {
	probes, channels, count := b.probes[:len(frames)], own.channels, b.channels
	for i, number := range frames {
		p, offset := &probes[i], stream(0).from(int64(number))
		p.offset, p.number, p.channel, p.missed, p.interference = offset, number, uint16(below((channels+offset).first(), count)), 0, 0
	}
	if timing, jitter := s.timing, b.jitter; jitter > 0 {
		for i := range probes {
			probes[i].delay = below((timing + probes[i].offset).first(), jitter)
		}
	}
	return probes
}

// meetings lists the probes that share time and channel with a neighbour's frames.
func (b *prober) meetings(probes []probe, other neighbour, l *link) []uint16 {
	hits, count := &b.hits, uint(0)
	channels, channelCount := l.channels.from(int64(other.shift)), b.channels
	if b.jitter == 0 {
		for i := range probes {
			hits[count%blockLength] = uint16(i)
			count += uint(one(below((channels+probes[i].offset).first(), channelCount) == int64(probes[i].channel)))
		}
		return hits[:count]
	}
	for _, i := range b.overlaps(probes, other) {
		p := &b.probes[i%blockLength]
		hits[count%blockLength] = i
		count += uint(one(below((channels+p.offset).first(), channelCount) == int64(p.channel)))
	}
	return hits[:count]
}

// overlaps lists the probes that share time with a neighbour's jittered frames.
func (b *prober) overlaps(probes []probe, other neighbour) []uint16 {
	hits, count := &b.hits, uint(0)
	timing, jitter := b.sensors[other.sensor].timing.from(int64(other.shift)), b.jitter
	lag, span := other.lag+b.span-1, uint64(2*b.span-1)
	for i := range probes {
		p := &probes[i]
		hits[count%blockLength] = uint16(i)
		count += uint(one(uint64(lag+below((timing+p.offset).first(), jitter)-p.delay) < span))
	}
	return hits[:count]
}

// collide applies the capture rule to the probes that a neighbour's frames hit.
func (b *prober) collide(own, other *link, shift int64, hits []uint16) {
	fading, floors := b.fading, b.harmfulFloor
	ownFades, otherFades := own.fades, other.fades.from(shift)
	for _, i := range hits {
		p := &b.probes[i%blockLength]
		if rival := other.gain * fading.gain((otherFades + p.offset).first()); rival >= floors[p.channel] {
			p.interference = b.joined(p.interference, rival)
			p.missed |= uint8(one(b.drowned(own.gain*fading.gain((ownFades+p.offset).first()), p.interference)))
		}
	}
}
