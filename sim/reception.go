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
// by start and holds all that overlaps air[i]. channels has its frames'
// channels, or is nil if they are yet to be drawn. busy is whether the
// receiver's demodulators were all taken when the frame started.
//
// The engine reaches the same answers by three shortcuts, which tests hold to
// this rule: hear for many frames of a timeline, hearPairs for a whole run, and
// partitionMissed for the frames of one among equal periodic sensors.
func (n *network) outcome(air []frame, channels []uint8, i, receiver int, busy bool) Outcome {
	own, links := air[i], n.linksTo(receiver)
	l := &links[own.sender]
	channel, level := n.channel(l, int64(own.number)), l.gain*n.fading.gain(l.fades.at(int64(own.number)))
	switch relay := receiver - len(n.Gateways); {
	case relay >= 0 && (!n.tuned(relay, l.factor, channel) || !n.listensThroughout(relay, own.start, l.frameTime)):
		return NotListening
	case level < n.floor[l.factor][channel]:
		return Weak
	case busy:
		return Busy
	}
	var interference [factors]float64
	for j, harm := range n.rivals(air, channels, i, links, channel) {
		factor := links[air[j].sender].factor
		if interference[factor] = n.joined(interference[factor], harm); level*n.tolerance[l.factor][factor] < interference[factor] {
			return Collided
		}
	}
	return Received
}

// audible draws the gain and the channel only where they can matter.
func (r *rules) audible(l *link, number int64) bool {
	word := l.fades.at(number)
	if word > l.ceiling {
		return true
	}
	level := l.gain * r.fading.gain(word)
	return level >= r.highestFloor[l.factor] || level >= r.floor[l.factor][r.channel(l, number)]
}

// rivals yields each rival of air[i], which is on some channel, over the links
// to one receiver, and what it adds to the interference of its spreading factor.
func (n *network) rivals(air []frame, channels []uint8, i int, links []link, channel int32) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		own, duration := air[i], links[air[i].sender].frameTime
		earliest, span := own.start-n.longest, uint64(n.longest+duration)
		for step := -1; step <= 1; step += 2 {
			for j := i + step; uint(j) < uint(len(air)) && uint64(air[j].start-earliest) < span; j += step {
				if channels != nil && int32(channels[j]) != channel {
					continue
				}
				other, l := air[j], &links[air[j].sender]
				if channels == nil && n.channel(l, int64(other.number)) != channel || !n.meet(air[min(i, j)], air[max(i, j)], links) {
					continue
				}
				level := l.gain * n.fading.gain(l.fades.at(int64(other.number)))
				weight, _ := n.weights(own.start, other.start, &links[own.sender], l)
				if level >= n.rivalFloor[l.factor][channel] && !yield(j, level*weight) {
					return
				}
			}
		}
	}
}

// meet reports whether two frames on one channel can harm each other: whether
// one is still on air after the grace of another sender's later one.
func (r *rules) meet(earlier, later frame, links []link) bool {
	return earlier.sender != later.sender && earlier.start+links[earlier.sender].frameTime > later.start+r.grace[links[later.sender].factor]
}

// weights are the shares of each other's level that count against two rivals.
func (r *rules) weights(startA, startB int64, a, b *link) (onA, onB float64) {
	if !r.byEnergy {
		return 1, 1
	}
	overlap := float64(min(startA+a.frameTime, startB+b.frameTime) - max(startA, startB))
	return overlap * a.perFrame, overlap * b.perFrame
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
