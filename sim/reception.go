package sim

import "iter"

// An Outcome is what becomes of a frame at a receiver.
type Outcome uint8

// Where several reasons for a loss hold, the outcome is the last in this list.
const (
	Received     Outcome = iota
	Collided             // its rivals were too strong
	Busy                 // no demodulator was free
	Weak                 // it was below the sensitivity
	NotListening         // the relay was sending, or tuned to something else
)

// String is the outcome in lower case, such as "not-listening".
func (o Outcome) String() string {
	return [...]string{"received", "collided", "busy", "weak", "not-listening"}[o]
}

// outcome is the rule of reception, for air[i] at one receiver. air is sorted
// by start and holds all that overlaps air[i]. busy is whether the receiver's
// demodulators were all taken when it started.
//
// The engine reaches the same answers by three shortcuts, which tests hold to
// this rule: hear for any frames of a timeline, partitionMissed for one of
// equal periodic sensors, and hearAll for a whole receive window of those.
func (n *network) outcome(air []frame, i, receiver int, busy bool) Outcome {
	own, s := air[i], &n.senders[air[i].sender]
	l := &n.linksTo(receiver)[own.sender]
	channel, level := n.channel(l, int64(own.number)), n.level(l, int64(own.number))
	switch relay := receiver - len(n.Gateways); {
	case relay >= 0 && !(n.tuned(relay, s.factor, channel) && n.listensThroughout(relay, own.start, s.frameTime)):
		return NotListening
	case level < n.floor[s.factor][channel]:
		return Weak
	case busy:
		return Busy
	}
	var interference [factors]float64
	for j, harm := range n.rivals(air, i, receiver) {
		factor := n.senders[air[j].sender].factor
		if interference[factor] = n.joined(interference[factor], harm); level*n.tolerance[s.factor][factor] < interference[factor] {
			return Collided
		}
	}
	return Received
}

// rivals yields each rival of air[i] at a receiver, and what it adds to the
// interference of its spreading factor.
func (n *network) rivals(air []frame, i, receiver int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		own, links := air[i], n.linksTo(receiver)
		s, channel := &n.senders[own.sender], n.channel(&links[own.sender], int64(own.number))
		for step := -1; step <= 1; step += 2 {
			for j := i + step; uint(j) < uint(len(air)) && air[j].start > own.start-n.longest && air[j].start < own.start+s.frameTime; j += step {
				other, l := air[j], &links[air[j].sender]
				if other.sender == own.sender || n.channel(l, int64(other.number)) != channel || !n.overlap(air[min(i, j)], air[max(i, j)]) {
					continue
				}
				rival := &n.senders[other.sender]
				level := n.level(l, int64(other.number))
				if level >= n.rivalFloor[rival.factor][channel] && !yield(j, level*n.weight(own.start, s.frameTime, other.start, rival.frameTime)) {
					return
				}
			}
		}
	}
}

// overlap reports whether one frame is still on air after a later one's grace.
func (n *network) overlap(earlier, later frame) bool {
	return earlier.start+n.senders[earlier.sender].frameTime > later.start+n.senders[later.sender].grace
}

// weight is the share of a rival's level that counts against a frame.
func (r *rules) weight(start, duration, rivalStart, rivalDuration int64) float64 {
	if !r.byEnergy {
		return 1
	}
	return float64(min(start+duration, rivalStart+rivalDuration)-max(start, rivalStart)) / float64(duration)
}

// joined is the interference with one more rival. A frame is tested after each,
// so the latest rival alone serves for the strongest.
func (r *rules) joined(interference, rival float64) float64 { return interference*r.memory + rival }

func (r *rules) tuned(relay int, factor, channel int32) bool {
	return !r.oneChannel || factor == r.listenFactor && channel == r.channelOf(relay)
}

// channelOf is the channel of a one-channel relay.
func (r *rules) channelOf(relay int) int32 { return int32(relay) % int32(r.channels) }

func (n *network) listensThroughout(relay int, start, duration int64) bool {
	return start+duration <= n.windowAt(relay, start).opens+n.listen
}
