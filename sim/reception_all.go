package sim

// A signal is one frame at one receiver.
type signal struct {
	level        float64 // 0 if below the sensitivity
	interference float64
	channel      int32
	missed       uint8
}

// hearing holds the buffers of hearAll.
type hearing struct {
	*network
	signals         []signal
	overlaps, meets []int32
}

// Past this many overlaps for each frame, decodes is faster, since it stops at
// the first that destroys a frame.
const mostOverlaps = 16

// hearAll is decodes for all of air at once, which draws each frame once and
// hardly branches. Near either end, the answer leaves out the frames beyond it.
func (h *hearing) hearAll(air []frame, links []link) []signal {
	h.signals = resized(h.signals, len(air))
	signals := h.signals
	if int64(len(h.sensors))*h.overlap > mostOverlaps*h.period/2 {
		for i := range signals {
			signals[i].missed = uint8(one(!h.decodes(air, i, links)))
		}
		return signals
	}

	h.overlaps, h.meets = resized(h.overlaps, len(air)), resized(h.meets, len(air))
	fading, floors, channels := h.fading, h.sensorFloor, h.channels
	for i, f := range air {
		l, offset := &links[f.sensor], stream(0).from(int64(f.number))
		channel := below((l.channels + offset).first(), channels)
		level := l.gain * fading.gain((l.fades + offset).first())
		weak := one(level < floors[channel])
		signals[i] = signal{level: level * float64(1-weak), channel: int32(channel), missed: uint8(weak)}
		h.overlaps[i] = int32(i)
	}
	// Frames that are gap apart can overlap only if those that are gap − 1 apart do.
	for gap, overlaps := int32(1), h.overlaps; len(overlaps) > 0; gap++ {
		if int(overlaps[len(overlaps)-1]+gap) == len(air) {
			overlaps = overlaps[:len(overlaps)-1]
		}
		overlaps = stillOverlapping(air, overlaps, gap, h.overlap)
		meets, count := h.meets, 0
		for _, i := range overlaps {
			meets[count] = i
			count += one(signals[i].channel == signals[i+gap].channel) & one(air[i].sensor != air[i+gap].sensor)
		}
		for _, i := range meets[:count] {
			a, b := &signals[i], &signals[i+gap]
			a.interference, b.interference = h.joined(a.interference, b.level), h.joined(b.interference, a.level)
			a.missed |= uint8(one(h.drowned(a.level, a.interference)))
			b.missed |= uint8(one(h.drowned(b.level, b.interference)))
		}
	}
	return signals
}

// stillOverlapping keeps those of some frames that overlap the one gap places later.
func stillOverlapping(air []frame, indices []int32, gap int32, overlap int64) []int32 {
	count := 0
	for _, i := range indices {
		indices[count] = i
		count += one(air[i+gap].start-air[i].start < overlap)
	}
	return indices[:count]
}
