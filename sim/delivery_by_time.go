package sim

import "context"

// byTime is the delivery that goes through all frames in time order. It works
// for any traffic.
type byTime struct {
	*network
	timeline   timeline
	hearing    hearing
	forwarding forwarding
	losses     []int32

	unheard  []bool  // whether the first gateway misses each frame of the stretch
	streaks  []int32 // each sensor's latest frames in a row that the gateways missed
	rescuers []uint8 // for each sensor's last r + 1 frames, the first relay that forwards it
}

func (d *byTime) count(ctx context.Context, losses []int32) error {
	d.losses = losses
	d.forwarding.generation++
	// A stretch is long enough to be worth a pass over the sensors.
	stretch := d.period * int64(min(d.measurements, max(2, 2048/len(d.sensors))))
	margin := d.overlap
	if d.mayDiscard {
		margin += d.listen
	}
	stretch = max(stretch, margin)
	d.timeline.start(-margin)

	r := d.Sensors.Redundancy
	d.streaks = resized(d.streaks, len(d.sensors))
	clear(d.streaks)
	d.rescuers = resized(d.rescuers, len(d.sensors)*(r+1))
	lastFrame, unfinished := int32(d.measurements+r-1), len(d.sensors)
	for from, listed := int64(0), -margin; unfinished > 0; from += stretch {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		d.timeline.forget(from - margin)
		d.timeline.extend(listed, from+stretch+margin)
		listed = from + stretch + margin
		first, end := firstFrom(d.timeline.air, from), firstFrom(d.timeline.air, from+stretch)
		d.unheard = d.unheard[:0]
		for _, s := range d.hearing.hearAll(d.timeline.air, d.linksTo(0))[first:end] {
			d.unheard = append(d.unheard, s.missed == 1)
		}
		for i, f := range d.timeline.air[first:end] {
			if f.number < 0 || f.number > lastFrame {
				continue
			}
			if unfinished -= one(f.number == lastFrame); d.unheard[i] {
				d.judge(first + i)
			} else {
				d.streaks[f.sensor] = 0
			}
		}
	}
	return nil
}

// judge settles frame air[i], which the first gateway missed, and with it the
// measurement that it is the last to carry.
func (d *byTime) judge(i int) {
	f := d.timeline.air[i]
	for gateway := 1; gateway < len(d.Gateways); gateway++ {
		if d.decodes(d.timeline.air, i, d.linksTo(gateway)) {
			d.streaks[f.sensor] = 0
			return
		}
	}
	relay := 0
	for relay < len(d.relays) && (!d.decodes(d.timeline.air, i, d.linksTo(len(d.Gateways)+relay)) || !d.forwarding.forwards(relay, f)) {
		relay++
	}
	copies := int32(d.Sensors.Redundancy + 1)
	rescuers := d.rescuers[f.sensor*copies:]
	rescuers[f.number%copies] = uint8(relay)
	if d.streaks[f.sensor]++; d.streaks[f.sensor] >= copies {
		for relays := range int(rescuers[(f.number+1)%copies]) + 1 {
			d.losses[relays*len(d.sensors)+int(f.sensor)]++
		}
	}
}
