package sim

import "math/bits"

// jittered holds what partitionMissed needs for jittered frames, whose rivals
// are other neighbours each time.
type jittered struct {
	suspects [blockLength]suspect
	lanes    [64]lane // by bit
	meets    []laneMeeting
}

// A lane is a neighbour at one receiver, with its streams in step with ours.
type lane struct {
	channels, timing, fades stream
	gain                    float64
	lag                     int64
}

// A laneMeeting is a probe, and a neighbour's frame on its channel that may overlap it.
type laneMeeting struct {
	probe, bit uint32
}

// jitteredMeetings lists the meetings of the probes, whose numbers are given,
// with as many neighbours from first on as there are lanes.
func (b *prober) jitteredMeetings(sensor uint32, links []link, numbers []int32, first int) []laneMeeting {
	others := uint64(0)
	for i, other := range b.neighbours[first:min(first+lanes, len(b.neighbours))] {
		bit := bitOfLane(i) % 64
		others |= uint64(one(other.sensor != sensor)) << bit
		l, offset, into := &links[other.sensor], stream(0).from(int64(other.shift)), &b.lanes[bit]
		into.channels, into.timing, into.fades = l.channels+offset, b.sensors[other.sensor].timing+offset, l.fades+offset
		into.gain, into.lag = l.gain, other.lag
	}
	b.meets = resized(b.meets, lanes*len(numbers))
	count := 0
	for suspects := b.rough.findSuspects(&b.suspects, numbers, b.rank, first-b.before, others); len(suspects) > 0; {
		count += b.firstOnChannel(b.meets[count:], suspects)
		suspects = dropFirst(suspects)
	}
	return b.meets[:count]
}

// firstOnChannel lists in found each suspect's first neighbour, if it shares the channel.
func (b *prober) firstOnChannel(found []laneMeeting, suspects []suspect) (count int) {
	channels := b.channels
	for _, s := range suspects {
		p, bit := &b.probes[s.index%blockLength], uint(bits.TrailingZeros64(s.mask|1<<63))
		found[count] = laneMeeting{uint32(s.index), uint32(bit)}
		count += one(below((b.lanes[bit%64].channels+p.offset).first(), channels) == p.channel)
	}
	return count
}

func dropFirst(suspects []suspect) []suspect {
	count := 0
	for _, s := range suspects {
		s.mask &= s.mask - 1
		suspects[count] = s
		count += one(s.mask != 0)
	}
	return suspects[:count]
}

// collideJittered applies the capture rule to the meetings that do overlap.
func (b *prober) collideJittered(sensor uint32, links []link, meets []laneMeeting) {
	fading, floors, memory, tolerance, own := b.fading, b.harmfulFloor, b.memory, b.sensorTolerance, &links[sensor]
	for _, m := range b.overlapping(meets, b.sensors[sensor].timing) {
		p, other := &b.probes[m.probe%blockLength], &b.lanes[m.bit%64]
		if rival := other.gain * fading.gain((other.fades + p.offset).first()); rival >= floors[p.channel] {
			p.suffer(own.gain*fading.gain((own.fades+p.offset).first()), rival, memory, tolerance)
		}
	}
}

func (b *prober) overlapping(meets []laneMeeting, timing stream) []laneMeeting {
	jitter, span, count := b.jitter, b.span, 0
	for _, m := range meets {
		offset, other := b.probes[m.probe%blockLength].offset, &b.lanes[m.bit%64]
		lag := other.lag + below((other.timing+offset).first(), jitter) - below((timing+offset).first(), jitter)
		meets[count] = m
		count += one(uint64(lag+span-1) < uint64(2*span-1))
	}
	return meets[:count]
}
