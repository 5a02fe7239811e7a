package sim

import (
	"math"
	"slices"

	"lorarelay/model/scenario"
)

// A network is the outcome of the draws that last for one run. Senders are
// numbered with the sensors first, and receivers with the gateways first. The
// relays follow in both.
type network struct {
	rules
	key         stream
	senders     []sender
	sensors     []sender // the first of the senders
	relays      []scenario.Position
	relayOrigin int64
	longest     int64 // the longest frame on air

	links  []link // receiver-major
	linked []bool // by receiver: rows of links are drawn when first needed
	// Gains by distance and walls, by receiver and sensor, kept from run to run
	// where both stand still.
	pathGains []float64
	pathKnown []bool
}

type sender struct {
	profile
	timing      stream
	phase       int64
	key         stream
	position    scenario.Position
	power       float64
	bestGateway int32
}

// A link is what lasts for a run between a sender and a receiver.
type link struct {
	gain     float64 // power, distance, walls and shadowing
	fades    stream
	channels stream
}

// Streams forked from a sensor's key.
const (
	sensorPlace = iota
	sensorTiming
	sensorChannels
)

func (n *network) prepare(s scenario.Scenario) {
	n.rules = newRules(s)
	n.senders = resized(n.senders, s.Sensors.Count+s.Relays.Count)
	n.sensors = n.senders[:s.Sensors.Count]
	for _, c := range n.cohorts {
		for i := range c.Count {
			n.sensors[c.first+i] = sender{profile: c.profiles[0], power: c.power}
		}
	}
	n.pathKnown = resized(n.pathKnown, len(s.Gateways)+s.Relays.Count)
	clear(n.pathKnown)
	if n.fixed {
		n.pathGains = resized(n.pathGains, len(n.pathKnown)*len(n.sensors))
	}
}

func (n *network) placeSensors(seed uint64, run int) {
	n.key = stream(seed).fork(0).fork(run)
	keys := n.key.fork(forSensors)
	for k := range n.cohorts {
		c := &n.cohorts[k]
		for i := range c.Count {
			s := &n.sensors[c.first+i]
			s.key = keys.fork(c.first + i)
			s.timing = s.key.fork(sensorTiming)
			place := s.key.fork(sensorPlace)
			s.phase = below(place.at(0), s.period)
			if c.Placement.Fixed != nil {
				s.position = c.Placement.Fixed[i]
			} else {
				s.position = c.Placement.At(uniform(place.at(1)), uniform(place.at(2)))
			}
		}
	}
}

// placeRelays completes the network. It may place fewer relays than the
// scenario has, if the area jams.
func (n *network) placeRelays(attempt int) {
	places, drawn := n.key.fork(forRelayPlaces).fork(attempt), int64(0)
	n.relays = n.Relays.Place(n.relays[:0], func() float64 {
		drawn++
		return uniform(places.at(drawn))
	})
	n.relayOrigin = below(n.key.fork(forRelayOrigin).at(0), n.cycle)
	n.senders = n.senders[:len(n.sensors)+len(n.relays)]

	receivers := len(n.Gateways) + len(n.relays)
	n.links = resized(n.links, receivers*len(n.senders))
	n.linked = resized(n.linked, receivers)
	clear(n.linked)
	n.findBestGateways()
	n.chooseProfiles()
	n.scheduleRelays()
}

func (n *network) findBestGateways() {
	if len(n.Gateways) == 1 {
		return
	}
	for i := range n.sensors {
		n.sensors[i].bestGateway = 0
	}
	n.linksTo(0)
	for gateway := 1; gateway < len(n.Gateways); gateway++ {
		for i, l := range n.linksTo(gateway)[:len(n.sensors)] {
			if l.gain > n.bestLink(i).gain {
				n.sensors[i].bestGateway = int32(gateway)
			}
		}
	}
}

func (n *network) bestLink(sensor int) *link {
	return &n.linksTo(int(n.sensors[sensor].bestGateway))[sensor]
}

// chooseProfiles settles the spreading factors that a margin decides.
func (n *network) chooseProfiles() {
	n.longest = 0
	lossAt1m := math.NaN()
	for k := range n.cohorts {
		c := &n.cohorts[k]
		if len(c.profiles) == 1 {
			n.longest = max(n.longest, c.profiles[0].frameTime)
			continue
		}
		if math.IsNaN(lossAt1m) {
			lossAt1m = n.LossAt1mDB()
		}
		for i := c.first; i < c.first+c.Count; i++ {
			n.sensors[i].profile = c.profiles[n.Choose(&c.Cohort, lossAt1m-10*math.Log10(n.bestLink(i).gain/c.power))]
			n.longest = max(n.longest, n.sensors[i].frameTime)
		}
	}
}

// scheduleRelays makes each relay a periodic sender, whose frame k follows its
// receive window k.
func (n *network) scheduleRelays() {
	p := profile{period: n.cycle, factor: n.relayFactor}
	if n.shared {
		p.frameTime, p.grace = n.relayFrameTime[n.sharedRecords()], int64(n.PreambleGrace(n.Relays.SpreadingFactor))
		n.longest = max(n.longest, p.frameTime)
	}
	for relay := range n.relays {
		n.senders[len(n.sensors)+relay] = sender{profile: p, phase: n.firstWindow(relay) + n.listen}
	}
}

// sharedRecords is min(v, ⌈N⌉), the length of every shared frame. N is what a
// relay can expect to be offered in a window. With a length that depended on
// what was heard, one relay's reception would hang on every other's.
func (n *network) sharedRecords() int {
	const rounding = 1 - 1e-9
	offered := 0.0
	for i := range n.sensors {
		if s := &n.sensors[i]; !n.oneChannel || s.factor == n.listenFactor {
			offered += float64(n.listen) / float64(s.period)
		}
	}
	if n.oneChannel {
		offered /= float64(n.channels)
	}
	return min(n.capacity, int(math.Ceil(offered*rounding)))
}

// onAir are the senders whose frames can be rivals.
func (n *network) onAir() []sender {
	if n.shared {
		return n.senders
	}
	return n.sensors
}

// linksTo returns each sender's link to a receiver.
func (n *network) linksTo(receiver int) []link {
	row := n.links[receiver*len(n.senders):][:len(n.senders)]
	if !n.linked[receiver] {
		n.drawLinks(receiver, row)
	}
	return row
}

func (n *network) drawLinks(receiver int, row []link) {
	to, keys, relay := n.placeOf(receiver), n.key.fork(forGateways).fork(receiver), receiver-len(n.Gateways)
	if relay >= 0 {
		keys = n.key.fork(forRelays).fork(relay)
	}
	kept := n.keptPathGains(receiver, to)
	for i := range n.sensors {
		s := &n.sensors[i]
		var gain float64
		if kept != nil {
			gain = kept[i]
		} else {
			gain = n.pathGain(s.position, to)
		}
		row[i] = n.newLink(gain*s.power, keys.fork(i), s.key.fork(sensorChannels), receiver)
	}
	if relay < 0 || n.shared {
		for k := range n.relays {
			row[len(n.sensors)+k] = n.relayLink(k, receiver)
		}
	}
	n.linked[receiver] = true
}

func (n *network) relayLink(relay, receiver int) link {
	key := n.key.fork(forRelayFrames).fork(relay)
	return n.newLink(n.pathGain(n.relays[relay], n.placeOf(receiver)), key.fork(receiver+1), key.fork(0), receiver)
}

func (n *network) placeOf(receiver int) scenario.Position {
	if relay := receiver - len(n.Gateways); relay >= 0 {
		return n.relays[relay]
	}
	return n.Gateways[receiver]
}

// keptPathGains is nil unless the receiver and all sensors stand still.
func (n *network) keptPathGains(receiver int, at scenario.Position) []float64 {
	if !n.fixed || receiver >= len(n.Gateways) && n.Relays.Placement.Fixed == nil {
		return nil
	}
	gains := n.pathGains[receiver*len(n.sensors):][:len(n.sensors)]
	if !n.pathKnown[receiver] {
		for i := range gains {
			gains[i] = n.pathGain(n.sensors[i].position, at)
		}
		n.pathKnown[receiver] = true
	}
	return gains
}

func (r *rules) pathGain(from, to scenario.Position) float64 {
	gain := r.Propagation.DistanceGain(from, to)
	if len(r.Walls) > 0 {
		gain *= math.Exp(-math.Ln10 / 10 * r.Walls.LossDB(from, to))
	}
	return gain
}

// newLink draws a link from its own key. The first receiver sees the sender's
// channels under either channel draw, so the draws agree where it is the only one.
func (n *network) newLink(gain float64, key, senderChannels stream, receiver int) link {
	l := link{gain: gain, fades: key, channels: senderChannels}
	if receiver > 0 && n.Radio.ChannelDraw == scenario.PerReceiver {
		l.channels = key.fork(0)
	}
	if spread := n.Propagation.ShadowingDB; spread > 0 {
		l.gain *= math.Exp(math.Ln10 / 10 * spread * normal(key.fork(1).at(0)))
	}
	return l
}

func (r *rules) channel(l *link, number int64) int32 {
	return int32(below(l.channels.at(number), r.channels))
}

// level is a frame's power, as a multiple of what Radio.PowerDBm gives at 1 m.
func (r *rules) level(l *link, number int64) float64 {
	return l.gain * r.fading.gain(l.fades.at(number))
}

// priority orders the frames that a relay heard; it keeps the lowest.
func (l *link) priority(number int32) uint64 { return (^l.fades).at(int64(number)) }

// Layout returns where the sensors and relays stand in one run of a scenario.
func Layout(s scenario.Scenario, seed uint64, run int) (sensors, relays []scenario.Position, err error) {
	var n network
	if err := n.draw(s, seed, run); err != nil {
		return nil, nil, err
	}
	for _, sensor := range n.sensors {
		sensors = append(sensors, sensor.position)
	}
	return sensors, n.relays, nil
}

// draw sets up the network of one run, with all of its relays.
func (n *network) draw(s scenario.Scenario, seed uint64, run int) error {
	if err := s.Validate(); err != nil {
		return err
	}
	n.prepare(s)
	n.placeSensors(seed, run)
	for attempt := range placementAttempts {
		if n.placeRelays(attempt); len(n.relays) == s.Relays.Count {
			return nil
		}
	}
	return errJammed
}

// resized returns a slice of length n with any contents, reusing buffer's memory.
func resized[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }
