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
	channels    stream
	position    scenario.Position
	power       float64
	bestGateway int32
}

// A link is what lasts for a run between a sender and a receiver.
type link struct {
	gain     float64 // power, distance, walls and shadowing
	fades    stream
	channels stream

	// The loops over frames find here all that they need of the sender.
	frameTime int64
	factor    int32
	ceiling   uint64 // a fade with a word above this is audible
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
	n.pathGains = resized(n.pathGains, len(n.pathKnown)*len(n.sensors))
}

func (n *network) placeSensors(seed uint64, run int) {
	n.key = stream(seed).fork(0).fork(run)
	keys := n.key.fork(forSensors)
	for k := range n.cohorts {
		c := &n.cohorts[k]
		for i := range c.Count {
			s := &n.sensors[c.first+i]
			key := keys.fork(c.first + i)
			s.timing, s.channels = key.fork(sensorTiming), key.fork(sensorChannels)
			place := key.fork(sensorPlace)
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
	// The links that led to these choices were drawn before them.
	for gateway := 0; gateway < len(n.Gateways) && n.linked[gateway]; gateway++ {
		n.tune(n.linksTo(gateway), n.senders)
	}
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
		p.frameTime = n.relayFrameTime[n.sharedRecords()]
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

// load is how many sensors' frames are on air at a time, on average.
func (n *network) load() (frames float64) {
	for i := range n.sensors {
		frames += float64(n.sensors[i].frameTime) / float64(n.sensors[i].period)
	}
	return frames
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
	gains, sensors := n.pathGainsTo(receiver, to), n.sensors
	for i := range sensors {
		s, l := &sensors[i], &row[i]
		l.gain, l.fades, l.channels = gains[i]*s.power, keys.fork(i), s.channels
	}
	n.finishLinks(row[:len(sensors)], sensors, receiver)
	if relay < 0 || n.shared {
		for k := range n.relays {
			row[len(n.sensors)+k] = n.relayLink(k, receiver)
		}
	}
	n.linked[receiver] = true
}

func (n *network) relayLink(relay, receiver int) link {
	key := n.key.fork(forRelayFrames).fork(relay)
	from, to := n.relays[relay], n.placeOf(receiver)
	links := [...]link{{gain: n.Propagation.DistanceGain(from, to) * n.wallGain(from, to), fades: key.fork(receiver + 1), channels: key.fork(0)}}
	n.finishLinks(links[:], n.senders[len(n.sensors)+relay:], receiver)
	return links[0]
}

func (n *network) placeOf(receiver int) scenario.Position {
	if relay := receiver - len(n.Gateways); relay >= 0 {
		return n.relays[relay]
	}
	return n.Gateways[receiver]
}

func (n *network) pathGainsTo(receiver int, at scenario.Position) []float64 {
	gains := n.pathGains[receiver*len(n.sensors):][:len(n.sensors)]
	if n.pathKnown[receiver] {
		return gains
	}
	for i := range gains {
		gains[i] = n.Propagation.DistanceGain(n.sensors[i].position, at)
	}
	for i := 0; len(n.Walls) > 0 && i < len(gains); i++ {
		gains[i] *= n.wallGain(n.sensors[i].position, at)
	}
	n.pathKnown[receiver] = n.fixed && (receiver < len(n.Gateways) || n.Relays.Placement.Fixed != nil)
	return gains
}

func (r *rules) wallGain(from, to scenario.Position) float64 {
	if len(r.Walls) == 0 {
		return 1
	}
	return math.Exp(-math.Ln10 / 10 * r.Walls.LossDB(from, to))
}

// drawsOwnChannels is false for the first receiver under either channel draw,
// so that the draws agree where it is the only one.
func (r *rules) drawsOwnChannels(receiver int) bool {
	return receiver > 0 && r.Radio.ChannelDraw == scenario.PerReceiver
}

// finishLinks draws the rest of some links from the key of each, which is its fades.
func (r *rules) finishLinks(links []link, from []sender, receiver int) {
	for i := 0; r.drawsOwnChannels(receiver) && i < len(links); i++ {
		links[i].channels = links[i].fades.fork(0)
	}
	for i, spread := 0, r.Propagation.ShadowingDB; spread > 0 && i < len(links); i++ {
		links[i].gain *= math.Exp(math.Ln10 / 10 * spread * normal(links[i].fades.fork(1).at(0)))
	}
	r.tune(links, from)
}

// tune fills in what links take from their senders' profiles.
func (r *rules) tune(links []link, from []sender) {
	for i := range links {
		l, s := &links[i], &from[i]
		l.frameTime, l.factor, l.ceiling = s.frameTime, s.factor, r.fading.ceiling(r.highestFloor[s.factor]/l.gain)
	}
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

// lengthened is resized, but keeps the contents.
func lengthened[T any](buffer []T, n int) []T { return slices.Grow(buffer, max(0, n-len(buffer)))[:n] }

// resized returns a slice of length n with any contents, reusing buffer's memory.
func resized[T any](buffer []T, n int) []T {
	if n > cap(buffer) {
		return make([]T, n, n+n/4)
	}
	return buffer[:n]
}
