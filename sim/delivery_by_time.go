package sim

import (
	"context"
	"math"
	"slices"
)

// byTime is the delivery that goes through a run a stretch at a time. It works
// for any network.
type byTime struct {
	*network
	timeline timeline
	listener listener
	cutoffs  cutoffs
	ledger   *ledger

	next     []int32   // each sensor's first frame after the stretch
	streaks  []streak  // by sender
	pending  []pending // from the stretches before
	rescuers []uint8   // by place in air: the first relay that forwards the frame

	byBestGateway         [][]int32
	faults                []faults // of each frame at its sensor's best gateway
	missed, lacking, left []int32
}

// A streak is the frames of one sensor in a row, from first on, that the gateways miss.
type streak struct {
	first, length int32
	redundancy    int32
	reciprocal    uint64 // 2^64 / (r + 1), rounded up, which tests for a multiple without dividing
	end           uint32 // the first frame that carries no counted measurement
}

// A pending measurement has not reached a gateway directly, but has frames to come.
type pending struct {
	sensor    uint32
	lastFrame int32
	from      int32 // its first frame to come
	rescuer   uint8
}

func (d *byTime) count(ctx context.Context, ledger *ledger) error {
	d.ledger = ledger
	d.cutoffs.forget(2)
	margin := d.longest
	if d.mayDiscard || d.shared {
		margin += d.listen
	}
	d.listener.start(0, margin)
	d.next, d.streaks, d.pending = resized(d.next, len(d.sensors)), resized(d.streaks, len(d.senders)), d.pending[:0]
	clear(d.next)
	for i := range d.senders {
		s := &d.senders[i]
		d.streaks[i] = streak{redundancy: s.redundancy, reciprocal: math.MaxUint64/uint64(s.redundancy+1) + 1, end: uint32(s.lastFrame() + 1)}
	}

	for until, unfinished := d.expectedEnd(); unfinished; until, unfinished = d.expectedEnd() {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if d.listener.advance(until); d.timeline.to > 0 {
			d.next = d.timeline.appendNextNumbers(d.next[:0])
			lacking := d.unrepeated(d.missedDirectly())
			d.offerToRelays(lacking)
			d.settle(lacking)
		}
	}
	return nil
}

// expectedEnd guesses when the last frame that matters will have started.
func (d *byTime) expectedEnd() (time int64, unfinished bool) {
	time = math.MinInt64
	for i := range d.sensors {
		if last := d.sensors[i].lastFrame(); d.next[i] <= last {
			time, unfinished = max(time, d.timeline.expectedStart(int32(i), last)+1), true
		}
	}
	return time, unfinished
}

// missedDirectly lists the frames of the stretch that carry a counted
// measurement and that every gateway misses.
func (d *byTime) missedDirectly() []int32 {
	t := &d.timeline
	frames := d.listener.places[t.first:t.end]
	faults := d.hearAtBestGateways(frames)
	d.missed = resized(d.missed, len(frames))
	missed := keepCarriers(keep(d.missed, frames, faults, true), t.air, d.streaks)
	if d.fixed {
		d.noteCauses(missed, faults)
	}
	for gateway := 0; len(d.Gateways) > 1 && gateway < len(d.Gateways); gateway++ {
		missed = keep(missed, missed, d.listener.hearFewer(gateway, missed), true)
	}
	return missed
}

func keepCarriers(frames []int32, air []frame, streaks []streak) []int32 {
	count := 0
	for _, at := range frames {
		frames[count] = at
		count += one(uint32(air[at].number) < streaks[air[at].sender].end)
	}
	return frames[:count]
}

// noteCauses enters every (r + 1)th frame alone, since bySensor knows no more.
func (d *byTime) noteCauses(missed []int32, faults []faults) {
	air, streaks, causes := d.timeline.air, d.streaks, d.ledger.causes
	for _, at := range missed {
		f := air[at]
		anchor := streaks[f.sender].reciprocal
		causes[f.sender][faults[at].outcome()%NotListening] += uint64(one(uint64(f.number+1)*anchor <= anchor-1))
	}
}

func (d *byTime) hearAtBestGateways(frames []int32) []faults {
	if len(d.Gateways) == 1 {
		return d.listener.hear(0, frames)
	}
	air := d.timeline.air
	d.faults, d.byBestGateway = resized(d.faults, len(air)), resized(d.byBestGateway, len(d.Gateways))
	for _, at := range frames {
		own := &d.byBestGateway[d.senders[air[at].sender].bestGateway]
		*own = append(*own, at)
	}
	for gateway, own := range d.byBestGateway {
		faults := d.listener.hear(gateway, own)
		for _, at := range own {
			d.faults[at] = faults[at]
		}
		d.byBestGateway[gateway] = own[:0]
	}
	return d.faults
}

// unrepeated lists the missed frames whose newest measurement is counted, and
// arrives in none of the stretch's later frames either. It goes backwards, and
// so leaves each sensor's earliest streak.
func (d *byTime) unrepeated(missed []int32) []int32 {
	for i := range d.sensors {
		s := &d.streaks[i]
		// Frames to come are taken as missed, but not those past the last that matters.
		s.first, s.length = d.next[i], s.redundancy*int32(one(d.next[i] < int32(s.end)))
	}
	d.lacking = resized(d.lacking, len(missed))
	air, streaks, lacking, count := d.timeline.air, d.streaks, d.lacking, 0
	for i := len(missed) - 1; i >= 0; i-- {
		f := air[missed[i]]
		s := &streaks[f.sender]
		length := 1 + s.length&-int32(one(s.first-1 == f.number))
		s.first, s.length = f.number, length
		lacking[count] = missed[i]
		count += one(length > s.redundancy)
	}
	slices.Reverse(lacking[:count])
	return lacking[:count]
}

// offerToRelays finds the rescuers of some frames.
func (d *byTime) offerToRelays(frames []int32) {
	air := d.timeline.air
	d.rescuers, d.left = resized(d.rescuers, len(air)), append(d.left[:0], frames...)
	clear(d.rescuers)
	for relay, left := 0, d.left; relay < len(d.relays) && len(left) > 0; relay++ {
		// The listener's answers do not last while windows are looked into.
		faults, count := d.listener.hearFewer(len(d.Gateways)+relay, left), 0
		for _, at := range left {
			d.rescuers[at] += uint8(one(faults[at].lost()))
		}
		for _, at := range left {
			if int(d.rescuers[at]) == relay {
				if win := d.windowAt(relay, air[at].start); d.reachesGateway(win) && d.cutoffs.keeps(win, at) {
					continue
				}
				d.rescuers[at]++
			}
			left[count], count = at, count+1
		}
		left = left[:count]
	}
}

// reachesGateway reports whether the frame sent at the window's end arrives.
func (d *byTime) reachesGateway(win window) bool {
	if !d.shared {
		return d.survivesFading(win)
	}
	at := d.timeline.place(uint32(len(d.sensors)+win.relay), win.opens+d.listen)
	for gateway := range d.Gateways {
		if d.listener.outcomeAt(gateway, at) == Received {
			return true
		}
	}
	return false
}

// settle enters the measurements whose frames are all missed, and keeps those
// pending that still have some to come.
func (d *byTime) settle(lacking []int32) {
	open := d.pending[:0]
	for _, p := range d.pending {
		if s := d.streaks[p.sensor]; s.first == p.from && s.first+s.length > p.lastFrame {
			open = d.loseOrKeep(open, p)
		}
	}
	for _, at := range lacking {
		f := d.timeline.air[at]
		if s := &d.streaks[f.sender]; f.number+s.redundancy < int32(s.end) {
			open = d.loseOrKeep(open, pending{sensor: f.sender, lastFrame: f.number + s.redundancy, rescuer: d.rescuers[at]})
		}
	}
	d.pending = open
}

func (d *byTime) loseOrKeep(open []pending, p pending) []pending {
	if p.from = d.next[p.sensor]; p.lastFrame >= p.from {
		return append(open, p)
	}
	d.ledger.lose(p.sensor, int(p.rescuer), 1)
	return open
}
