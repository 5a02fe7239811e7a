package sim

import (
	"math"
	"slices"

	"lorarelay/model/scenario"
)

// rules are the numbers that a scenario fixes for all of its runs. Times are in
// nanoseconds, so comparing them is exact.
type rules struct {
	scenario.Scenario
	period, jitter     int64
	frameTime, overlap int64
	listen, cycle      int64
	measurements       int // per sensor
	capacity           int
	mayDiscard         bool
	channels           int64
	tolerance          float64
	memory             float64 // 1 if interference adds up, otherwise 0
	fading             *fadingTable

	// The least distance gain × fading that is decoded, by channel. Colliding
	// frames share a channel, so its wavelength matters here alone.
	sensorFloor, relayFloor []float64
	highestFloor            float64
}

func newRules(s scenario.Scenario) rules {
	r := rules{
		Scenario: s,
		period:   int64(s.Sensors.Period), jitter: int64(s.Sensors.Jitter),
		frameTime: int64(s.FrameTime()), overlap: int64(s.CollisionWindow()),
		listen: int64(s.Relays.ReceiveWindow), cycle: int64(s.Relays.Cycle()),
		measurements: s.MeasurementsPerSensor(), capacity: s.RelayCapacity(),
		channels:  int64(len(s.Radio.ChannelsMHz)),
		tolerance: s.Receiver.Capture.Tolerance(),
		memory:    float64(one(s.Receiver.Interference == scenario.Sum)),
		fading:    fadingTableFor(s.Propagation.Fading.NakagamiM),

		sensorFloor: floors(s, s.Sensors.SpreadingFactor), relayFloor: floors(s, s.Relays.SpreadingFactor),
	}
	r.highestFloor = slices.Max(r.sensorFloor)
	shortestGap := r.period
	if s.Sensors.Traffic == scenario.Poisson {
		shortestGap = r.frameTime
	}
	perSensor := (r.listen-r.frameTime+r.jitter)/shortestGap + 1
	r.mayDiscard = s.Relays.Count > 0 && perSensor*int64(s.Sensors.Count) > int64(r.capacity)
	return r
}

func floors(s scenario.Scenario, spreadingFactor int) []float64 {
	dBm, _ := s.SensitivityDBm(spreadingFactor)
	byChannel := make([]float64, len(s.Radio.ChannelsMHz))
	for i, channel := range s.Radio.ChannelsMHz {
		byChannel[i] = scenario.FromDB(dBm) / s.PowerAt1mMW(channel)
	}
	return byChannel
}

// A link is what lasts for a run between a sender and a receiver.
type link struct {
	gain     float64 // distance and shadowing
	fades    stream
	channels stream
}

type sensor struct {
	position scenario.Position
	key      stream
	timing   stream
	phase    int64
}

// A network is the outcome of the draws that last for one run. Receivers are
// numbered with the gateways first, then the relays.
type network struct {
	rules
	key         stream
	sensors     []sensor
	relays      []scenario.Position
	relayOrigin int64
	links       []link // receiver-major
	linked      []bool // by receiver: rows of links are drawn when first needed
	uplinks     []link // relay-major, to each gateway
}

// Streams forked from a sensor's key.
const (
	sensorPlace = iota
	sensorTiming
	sensorChannels
)

func (n *network) placeSensors(seed uint64, run int) {
	n.key = stream(seed).fork(0).fork(run)
	n.sensors = resized(n.sensors, n.Sensors.Count)
	keys, placement := n.key.fork(forSensors), n.Sensors.Placement
	for i := range n.sensors {
		s := &n.sensors[i]
		s.key = keys.fork(i)
		s.timing = s.key.fork(sensorTiming)
		place := s.key.fork(sensorPlace)
		s.phase = below(place.at(0), n.period)
		if placement.Fixed != nil {
			s.position = placement.Fixed[i]
		} else {
			s.position = placement.At(uniform(place.at(1)), uniform(place.at(2)))
		}
	}
}

// placeRelays may place fewer than the scenario has, if the area jams.
func (n *network) placeRelays(attempt int) {
	places, drawn := n.key.fork(forRelayPlaces).fork(attempt), int64(0)
	n.relays = n.Relays.Place(n.relays[:0], func() float64 {
		drawn++
		return uniform(places.at(drawn))
	})
	n.relayOrigin = below(n.key.fork(forRelayOrigin).at(0), n.cycle)

	receivers := len(n.Gateways) + len(n.relays)
	n.links = resized(n.links, receivers*len(n.sensors))
	n.linked = resized(n.linked, receivers)
	clear(n.linked)

	n.uplinks = n.uplinks[:0]
	for relay, from := range n.relays {
		key := n.key.fork(forRelayFrames).fork(relay)
		for gateway, to := range n.Gateways {
			n.uplinks = append(n.uplinks, n.newLink(from, to, key.fork(gateway+1), key.fork(0), gateway))
		}
	}
}

// linksTo returns each sensor's link to a receiver.
func (n *network) linksTo(receiver int) []link {
	row := n.links[receiver*len(n.sensors):][:len(n.sensors)]
	if !n.linked[receiver] {
		n.drawLinks(receiver, row)
	}
	return row
}

func (n *network) drawLinks(receiver int, row []link) {
	var to scenario.Position
	var keys stream
	if relay := receiver - len(n.Gateways); relay < 0 {
		to, keys = n.Gateways[receiver], n.key.fork(forGateways).fork(receiver)
	} else {
		to, keys = n.relays[relay], n.key.fork(forRelays).fork(relay)
	}
	for i := range row {
		s := &n.sensors[i]
		row[i] = n.newLink(s.position, to, keys.fork(i), s.key.fork(sensorChannels), receiver)
	}
	n.linked[receiver] = true
}

// newLink draws a link from its own key. The first receiver sees the sender's
// channels under either channel draw, so the draws agree where it is the only one.
func (n *network) newLink(from, to scenario.Position, key, senderChannels stream, receiver int) link {
	l := link{gain: n.Propagation.DistanceGain(from, to), fades: key, channels: senderChannels}
	if receiver > 0 && n.Radio.ChannelDraw == scenario.PerReceiver {
		l.channels = key.fork(0)
	}
	if spread := n.Propagation.ShadowingDB; spread > 0 {
		l.gain *= math.Exp(math.Ln10 / 10 * spread * normal(key.fork(1).at(0)))
	}
	return l
}

func (r *rules) channel(l *link, number int64) int64 {
	return below(l.channels.at(number), r.channels)
}

func (r *rules) level(l *link, number int64) float64 {
	return l.gain * r.fading.gain(l.fades.at(number))
}

// priority orders the frames that a relay heard; it keeps the lowest.
func (l *link) priority(number int64) uint64 { return (^l.fades).at(number) }

// Layout returns where the sensors and relays stand in one run of a scenario.
func Layout(s scenario.Scenario, seed uint64, run int) (sensors, relays []scenario.Position, err error) {
	if err := s.Validate(); err != nil {
		return nil, nil, err
	}
	n := network{rules: newRules(s)}
	n.placeSensors(seed, run)
	for _, sensor := range n.sensors {
		sensors = append(sensors, sensor.position)
	}
	for attempt := range placementAttempts {
		if n.placeRelays(attempt); len(n.relays) == s.Relays.Count {
			return sensors, n.relays, nil
		}
	}
	return nil, nil, errJammed
}

// resized returns a slice of length n with any contents, reusing buffer's memory.
func resized[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }
