package sim

// A signal is one frame at one receiver.
type signal struct {
	level        float64 // 0 if it does no harm
	interference float64
	channel      int32
	missed       uint8
}

// hearing holds the buffers of hearAll.
type hearing struct {
	*timetable
	air             []frame // of the window last offered, with all that overlaps it
	first, end      int     // the frames that the window holds whole
	outcomes        []Outcome
	signals         []signal
	overlaps, meets []int32
}

// Past this many overlaps for each frame, the rule is faster, since it stops at
// the first that destroys a frame.
const mostOverlaps = 16

func (h *hearing) offered(win window) []frame {
	lastStart := win.opens + h.listen - h.frameTime
	h.air = h.between(win.opens-h.span, lastStart+h.span)
	h.first, h.end = firstFrom(h.air, win.opens), firstFrom(h.air, lastStart+1)
	return h.air[h.first:h.end]
}

func (h *hearing) heard(win window) []Outcome {
	h.outcomes = resized(h.outcomes, h.end-h.first)
	receiver := len(h.Gateways) + win.relay
	if int64(len(h.sensors))*h.span > mostOverlaps*h.period/2 {
		for i := range h.outcomes {
			h.outcomes[i] = h.outcome(h.air, h.first+i, receiver, false)
		}
		return h.outcomes
	}
	for i, s := range h.hearAll(h.air, h.linksTo(receiver))[h.first:h.end] {
		h.outcomes[i] = Outcome(s.missed)
	}
	return h.outcomes
}

// hearAll is the rule of reception for all of air at once, which draws each
// frame once and hardly branches.
func (h *hearing) hearAll(air []frame, links []link) []signal {
	h.signals = resized(h.signals, len(air))
	signals := h.signals
	h.overlaps, h.meets = resized(h.overlaps, len(air)), resized(h.meets, len(air))
	fading, floors, channels := h.fading, h.sensorFloor, h.channels
	for i, f := range air {
		l, offset := &links[f.sender], stream(0).from(int64(f.number))
		channel := below((l.channels + offset).first(), channels)
		level := l.gain * fading.gain((l.fades + offset).first())
		weak := one(level < floors[channel])
		signals[i] = signal{level: level * float64(one(level >= h.harmfulFloor[channel])), channel: int32(channel), missed: uint8(weak)}
		h.overlaps[i] = int32(i)
	}
	// Frames that are gap apart can overlap only if those that are gap − 1 apart do.
	for gap, overlaps := int32(1), h.overlaps; len(overlaps) > 0; gap++ {
		if int(overlaps[len(overlaps)-1]+gap) == len(air) {
			overlaps = overlaps[:len(overlaps)-1]
		}
		overlaps = stillOverlapping(air, overlaps, gap, h.span)
		meets, count := h.meets, 0
		for _, i := range overlaps {
			meets[count] = i
			count += one(signals[i].channel == signals[i+gap].channel) & one(air[i].sender != air[i+gap].sender)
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
