package sim

import (
	"math"

	"lorarelay/model/scenario"
)

// A link is what lasts for a run between a sender and a receiver.
type link struct {
	gain     float64 // power, distance, walls and shadowing
	fades    stream
	channels stream

	// The loops over frames find here all that they need of the sender.
	frameTime int64
	perFrame  float64 // 1 / frameTime
	factor    int32
	ceiling   uint64 // a fade with a word above this is audible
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
		l.frameTime, l.perFrame, l.factor, l.ceiling = s.frameTime, 1/float64(s.frameTime), s.factor, r.fading.ceiling(r.highestFloor[s.factor]/l.gain)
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
func (l *link) priority(number int32) uint64 { return l.priorities().at(int64(number)) }

func (l *link) priorities() stream { return ^l.fades }
