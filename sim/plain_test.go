package sim

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"lorarelay/model/scenario"
)

// The plain simulator is the engine's oracle and the benchmarks' baseline. It
// uses ordinary generators and none of the engine's code: it lists all frames,
// sorts them, and draws every fade at every receiver.
type plain struct {
	scenario.Scenario
	random    *rand.Rand
	at1m      []float64 // mW by channel
	counted   int
	sensors   []scenario.Position
	frames    []plainFrame
	delivered [][]bool // by sensor and measurement
}

type plainFrame struct {
	start           float64
	sensor, channel int
	number          int
}

// plainMLR returns the loss rate over some runs, and its standard error.
func plainMLR(s scenario.Scenario, seed uint64, runs int) (mlr, standardError float64) {
	p := plain{Scenario: s, random: rand.New(rand.NewPCG(seed, 7)), counted: int(s.Duration / s.Sensors.Period)}
	for _, mhz := range s.Radio.ChannelsMHz {
		loss := 10 * s.Propagation.Exponent * math.Log10(4*math.Pi*mhz/299.792458)
		if reference := s.Propagation.Reference; reference.DistanceM > 0 {
			loss = reference.LossDB - 10*s.Propagation.Exponent*math.Log10(reference.DistanceM)
		}
		p.at1m = append(p.at1m, math.Pow(10, (s.Radio.PowerDBm-loss)/10))
	}
	rates := make([]float64, runs)
	for i := range rates {
		rates[i] = p.run()
	}
	mean, deviation := stat.MeanStdDev(rates, nil)
	return mean, deviation / math.Sqrt(float64(runs))
}

func (p *plain) run() float64 {
	p.sensors = p.place(p.Sensors.Placement, p.Sensors.Count, 0)
	p.send()
	p.delivered = make([][]bool, len(p.sensors))
	for i := range p.delivered {
		p.delivered[i] = make([]bool, p.counted)
	}
	for _, gateway := range p.Gateways {
		for _, f := range p.receive(gateway) {
			for age := range p.Sensors.Redundancy + 1 {
				p.deliver(f.sensor, f.number-age)
			}
		}
	}
	origin := p.random.Float64() * p.Relays.Cycle().Seconds()
	for k, relay := range p.place(p.Relays.Placement, p.Relays.Count, p.Relays.MinSeparationM) {
		p.relay(relay, origin+float64(k)*p.Relays.TransmitWindow.Seconds())
	}
	lost := 0
	for _, measurements := range p.delivered {
		for _, arrived := range measurements {
			if !arrived {
				lost++
			}
		}
	}
	return float64(lost) / float64(p.counted*len(p.sensors))
}

func (p *plain) deliver(sensor, measurement int) {
	if measurement >= 0 && measurement < p.counted {
		p.delivered[sensor][measurement] = true
	}
}

func (p *plain) place(area scenario.Placement, count int, apart float64) []scenario.Position {
	if area.Fixed != nil {
		return area.Fixed[:count]
	}
	between := func(low, high float64) float64 { return low + p.random.Float64()*(high-low) }
	var placed []scenario.Position
	for len(placed) < count {
		var next scenario.Position
		if disc := area.Disc; disc != nil {
			x, y := between(-1, 1), between(-1, 1)
			if x*x+y*y > 1 {
				continue
			}
			next = scenario.Position{X: disc.Centre.X + x*disc.RadiusM, Y: disc.Centre.Y + y*disc.RadiusM}
		} else {
			next = scenario.Position{X: between(area.Box.X.Min, area.Box.X.Max), Y: between(area.Box.Y.Min, area.Box.Y.Max)}
		}
		if apart == 0 || !slices.ContainsFunc(placed, func(q scenario.Position) bool { return math.Hypot(q.X-next.X, q.Y-next.Y) < apart }) {
			placed = append(placed, next)
		}
	}
	return placed
}

// send lists every frame, with enough before and after the counted ones for steady state.
func (p *plain) send() {
	period, airtime, jitter := p.Sensors.Period.Seconds(), p.FrameTime().Seconds(), p.Sensors.Jitter.Seconds()
	extra := 3 + int(p.Relays.ReceiveWindow/p.Sensors.Period)
	needed := p.counted + p.Sensors.Redundancy
	p.frames = p.frames[:0]
	add := func(start float64, sensor, number int) {
		p.frames = append(p.frames, plainFrame{start, sensor, p.random.IntN(len(p.at1m)), number})
	}
	for sensor := range p.sensors {
		if p.Sensors.Traffic == scenario.Periodic {
			phase := p.random.Float64() * period
			for number := -extra; number < needed+extra; number++ {
				add(phase+float64(number)*period+p.random.Float64()*jitter, sensor, number)
			}
			continue
		}
		end := (float64(needed+extra) + 6*math.Sqrt(float64(needed)) + 10) * (period + airtime)
		for start, number := -float64(extra+10)*period, 0; start < end; start += airtime + period*p.random.ExpFloat64() {
			if start < 0 {
				add(start, sensor, -1)
			} else {
				add(start, sensor, number)
				number++
			}
		}
	}
	slices.SortFunc(p.frames, func(a, b plainFrame) int { return cmp.Compare(a.start, b.start) })
}

func (p *plain) meanGain(from, to scenario.Position) float64 {
	distance := max(math.Hypot(from.X-to.X, from.Y-to.Y), 1)
	return math.Pow(distance, -p.Propagation.Exponent) * math.Pow(10, p.Propagation.ShadowingDB*p.random.NormFloat64()/10)
}

func (p *plain) fade() float64 {
	m := p.Propagation.Fading.NakagamiM
	if m == 0 {
		return 1
	}
	return distuv.Gamma{Alpha: m, Beta: m, Src: p.random}.Rand()
}

func (p *plain) channelAtReceiver(sent int) int {
	if p.Radio.ChannelDraw == scenario.PerReceiver {
		return p.random.IntN(len(p.at1m))
	}
	return sent
}

func (p *plain) sensitivityMW(spreadingFactor int) float64 {
	dBm, _ := p.SensitivityDBm(spreadingFactor)
	return math.Pow(10, dBm/10)
}

// receive returns the frames that a receiver decodes, in time order.
func (p *plain) receive(at scenario.Position) []plainFrame {
	gains := make([]float64, len(p.sensors))
	for i, sensor := range p.sensors {
		gains[i] = p.meanGain(sensor, at)
	}
	type signal struct {
		frame               *plainFrame
		channel             int
		power, interference float64
	}
	sensitivity := p.sensitivityMW(p.Sensors.SpreadingFactor)
	audible := make([]signal, 0, len(p.frames))
	for i := range p.frames {
		f := &p.frames[i]
		channel := p.channelAtReceiver(f.channel)
		if power := p.at1m[channel] * gains[f.sensor] * p.fade(); power >= sensitivity {
			audible = append(audible, signal{f, channel, power, 0})
		}
	}
	airtime := p.FrameTime().Seconds()
	grace := float64(p.Receiver.PreambleGraceSymbols<<p.Sensors.SpreadingFactor) / float64(1000*p.Radio.BandwidthKHz)
	ratio, summed := math.Pow(10, p.Receiver.Capture.DB/10), p.Receiver.Interference == scenario.Sum
	decoded := make([]plainFrame, 0, len(audible))
	for i := range audible {
		a := &audible[i]
		for j := i + 1; j < len(audible) && a.frame.start+airtime > audible[j].frame.start+grace; j++ {
			switch b := &audible[j]; {
			case a.channel != b.channel || a.frame.sensor == b.frame.sensor:
			case summed:
				a.interference, b.interference = a.interference+b.power, b.interference+a.power
			default:
				a.interference, b.interference = max(a.interference, b.power), max(b.interference, a.power)
			}
		}
		if a.interference == 0 || !p.Receiver.Capture.None && a.power >= ratio*a.interference {
			decoded = append(decoded, *a.frame)
		}
	}
	return decoded
}

func (p *plain) relay(at scenario.Position, origin float64) {
	cycle, listen, airtime := p.Relays.Cycle().Seconds(), p.Relays.ReceiveWindow.Seconds(), p.FrameTime().Seconds()
	capacity, sensitivity := p.RelayCapacity(), p.sensitivityMW(p.Relays.SpreadingFactor)
	var uplinks []float64
	for _, gateway := range p.Gateways {
		uplinks = append(uplinks, p.meanGain(at, gateway))
	}
	var buffer []plainFrame
	for heard := p.receive(at); len(heard) > 0; {
		opens := origin + cycle*math.Floor((heard[0].start-origin)/cycle)
		for buffer = buffer[:0]; len(heard) > 0 && heard[0].start < opens+cycle; heard = heard[1:] {
			if heard[0].start+airtime <= opens+listen {
				buffer = append(buffer, heard[0])
			}
		}
		if len(buffer) > capacity {
			p.random.Shuffle(len(buffer), func(i, j int) { buffer[i], buffer[j] = buffer[j], buffer[i] })
			buffer = buffer[:capacity]
		}
		channel := p.random.IntN(len(p.at1m))
		for _, gain := range uplinks {
			if p.at1m[p.channelAtReceiver(channel)]*gain*p.fade() >= sensitivity {
				for _, f := range buffer {
					p.deliver(f.sensor, f.number)
				}
			}
		}
	}
}
