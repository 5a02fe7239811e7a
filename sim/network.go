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
	// Gains by distance and walls, by receiver and sensor. A row is known from
	// run to run where both stand still.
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
