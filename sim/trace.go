package sim

import (
	"context"
	"math"
	"time"

	"lorarelay/model/lora"
	"lorarelay/model/scenario"
)

// A FrameID names a frame of a run.
type FrameID struct {
	Relay  bool // whether a relay sent it, and not a sensor
	Sender int  // among the sensors or among the relays, from 0
	// Number rises by one for each sender. A sensor's frame k carries its
	// measurements k − r to k, of which those from 0 on are counted.
	Number int
}

// A Frame is one transmission, and what became of it. A relay's frame starts
// as its receive window closes.
type Frame struct {
	FrameID
	Start, End      time.Duration
	SpreadingFactor int
	Redundancy      int
	Counted         bool        // whether its newest measurement is
	Receptions      []Reception // at each gateway, and then at each relay
}

// A Reception is one frame at one receiver.
type Reception struct {
	ChannelMHz float64
	PowerDBm   float64 // NaN at the relay that sent it
	Outcome    Outcome
	// Rival did the most harm to a frame that collided.
	Rival FrameID
	// Forwarded is whether a relay that received a sensor's frame found room for
	// its newest measurement. Carrier is then the relay's frame that holds it.
	Forwarded bool
	Carrier   FrameID
}

// Trace hands over the frames of one run in the order of their start, until
// visit returns an error. They are those that carry a counted measurement, and
// all others from just before the first to just after the last.
//
// It is the run that a [Batch] with this seed evaluates. So a measurement is
// lost exactly if no gateway received a frame that carries it, be that the
// sensor's or a Carrier.
func Trace(ctx context.Context, s scenario.Scenario, seed uint64, run int, visit func(Frame) error) error {
	t := &tracer{visit: visit}
	if err := t.network.draw(s, seed, run); err != nil {
		return err
	}
	n, timeline := &t.network, new(timeline)
	timeline.prepare(n)
	t.listener.timeline, t.cutoffs.listener = timeline, &t.listener
	t.cutoffs.forget(2)

	margin := n.longest + n.listen*int64(one(len(n.relays) > 0))
	begin, end := -n.longest, n.lastStart()+margin
	t.listener.start(begin, margin)
	t.slot = n.windowAt(0, begin).number*int64(len(n.relays)) - int64(len(n.relays))
	for timeline.to < end {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		t.listener.advance(end)
		for at := timeline.first; at < timeline.end && timeline.air[at].start < end; at++ {
			if start := timeline.air[at].start; start >= begin {
				if err := t.visitProtected(begin, start); err != nil {
					return err
				}
				if err := visit(t.frameAt(int32(at))); err != nil {
					return err
				}
			}
		}
		if err := t.visitProtected(begin, min(timeline.to, end)); err != nil {
			return err
		}
	}
	return nil
}

type tracer struct {
	network  network
	listener listener
	cutoffs  cutoffs
	visit    func(Frame) error
	slot     int64 // of the next protected frame: window × relays + relay
}

func (n *network) idOf(f frame) FrameID {
	if relay := int(f.sender) - len(n.sensors); relay >= 0 {
		return FrameID{true, relay, int(f.number)}
	}
	return FrameID{false, int(f.sender), int(f.number)}
}

// describe fills in all but the outcomes.
func (n *network) describe(f frame, duration int64) Frame {
	s := &n.senders[f.sender]
	described := Frame{
		FrameID: n.idOf(f), Start: time.Duration(f.start), End: time.Duration(f.start + duration),
		SpreadingFactor: lora.MinSpreadingFactor + int(s.factor), Redundancy: int(s.redundancy),
		Counted: f.number >= 0 && f.number < s.measurements, Receptions: make([]Reception, len(n.Gateways)+len(n.relays)),
	}
	for receiver := range described.Receptions {
		l, r := n.linksTo(receiver)[f.sender], &described.Receptions[receiver]
		if described.Relay {
			l = n.relayLink(described.Sender, receiver)
		}
		channel := n.channel(&l, int64(f.number))
		r.ChannelMHz, r.PowerDBm = n.Radio.ChannelsMHz[channel], 10*math.Log10(n.level(&l, int64(f.number))*n.at1mMW[channel])
		if described.Relay && receiver == len(n.Gateways)+described.Sender {
			r.PowerDBm = math.NaN()
		}
	}
	return described
}

func (t *tracer) frameAt(at int32) Frame {
	n, f := &t.network, t.listener.air[at]
	described := n.describe(f, n.senders[f.sender].frameTime)
	for receiver := range described.Receptions {
		r, relay := &described.Receptions[receiver], receiver-len(n.Gateways)
		switch r.Outcome = t.listener.outcomeAt(receiver, at); {
		case r.Outcome == Collided:
			r.Rival = n.idOf(n.worstRival(t.listener.air, int(at), receiver))
		case r.Outcome == Received && relay >= 0 && !described.Relay:
			if win := n.windowAt(relay, f.start); t.cutoffs.keeps(win, at) {
				r.Forwarded, r.Carrier = true, FrameID{true, relay, int(win.number)}
			}
		}
	}
	return described
}

// worstRival is the strongest rival of the spreading factor that goes furthest
// beyond what air[i] tolerates.
func (n *network) worstRival(air []frame, i, receiver int) (worst frame) {
	var sum, greatest [factors]float64
	var strongest [factors]frame
	links := n.linksTo(receiver)
	for j, harm := range n.rivals(air, nil, i, links, n.channel(&links[air[i].sender], int64(air[i].number))) {
		factor := n.senders[air[j].sender].factor
		if sum[factor] += harm; harm > greatest[factor] {
			greatest[factor], strongest[factor] = harm, air[j]
		}
	}
	if n.memory == 0 {
		sum = greatest
	}
	most := 0.0
	for factor, tolerance := range n.tolerance[n.senders[air[i].sender].factor] {
		if excess := sum[factor] / tolerance; excess > most {
			most, worst = excess, strongest[factor]
		}
	}
	return worst
}

// visitProtected hands over the protected frames that start in [begin, until).
// They are not on the timeline, since they meet no other frame.
func (t *tracer) visitProtected(begin, until int64) error {
	n, relays := &t.network, int64(len(t.network.relays))
	for ; relays > 0 && !n.shared; t.slot++ {
		number := floorDiv(t.slot, relays)
		relay := int(t.slot - number*relays)
		win := window{relay, number, n.firstWindow(relay) + number*n.cycle}
		switch start := win.opens + n.listen; {
		case start >= until:
			return nil
		case start >= begin:
			if err := t.visit(t.protectedFrame(win)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *tracer) protectedFrame(win window) Frame {
	n, records := &t.network, 0
	offered := t.listener.places[firstFrom(t.listener.air, win.opens):firstFrom(t.listener.air, win.opens+n.listen)]
	t.listener.hear(len(n.Gateways)+win.relay, offered)
	for _, at := range offered {
		records += one(t.listener.takes(at))
	}
	f := frame{win.opens + n.listen, uint32(len(n.sensors) + win.relay), int32(win.number)}
	described := n.describe(f, n.relayFrameTime[min(records, n.capacity)])
	for receiver := range described.Receptions {
		if r := &described.Receptions[receiver]; receiver >= len(n.Gateways) {
			r.Outcome = NotListening
		} else if !n.audible(&n.linksTo(receiver)[f.sender], win.number) {
			r.Outcome = Weak
		}
	}
	return described
}
