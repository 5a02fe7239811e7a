package sim

import (
	"math"
	"slices"

	"lorarelay/model/lora"
	"lorarelay/model/scenario"
)

// The engine numbers spreading factors from 0.
const factors = lora.MaxSpreadingFactor - lora.MinSpreadingFactor + 1

func factorOf(spreadingFactor int) int32 { return int32(spreadingFactor - lora.MinSpreadingFactor) }

// rules are the numbers that a scenario fixes for all of its runs. Times are in
// nanoseconds, so comparing them is exact.
type rules struct {
	scenario.Scenario
	cohorts  []cohort
	equal    bool // whether the sensors differ in place and power at most
	fixed    bool // whether they stand in the same places in every run
	channels int64
	at1mMW   []float64 // what Radio.PowerDBm gives at 1 m, by channel
	fading   *fadingTable

	listen, cycle  int64
	capacity       int
	mayDiscard     bool
	oneChannel     bool
	shared         bool
	listenFactor   int32
	relayFactor    int32
	relayFrameTime []int64 // by the number of records

	// floor is the least level that is audible, and rivalFloor the least that
	// does harm, by spreading factor and channel. Rivals share a channel, so its
	// wavelength matters here alone.
	floor, rivalFloor [factors][]float64
	highestFloor      [factors]float64
	// tolerance is the most interference that a frame survives, as a fraction of
	// its level, by its spreading factor and the rivals'.
	tolerance [factors][factors]float64
	grace     [factors]int64
	memory    float64 // 1 if interference adds up, otherwise 0
	byEnergy  bool
}

// A cohort is consecutive sensors that choose among the same profiles.
type cohort struct {
	scenario.Cohort
	first    int
	power    float64 // as a multiple of Radio.PowerDBm
	profiles []profile
}

// A profile is how a sender sends.
type profile struct {
	frameTime      int64
	period, jitter int64
	factor         int32
	redundancy     int32
	measurements   int32 // that a run counts
	poisson        bool
	chargePC       float64 // of one frame
}

// lastFrame is the last that carries a counted measurement.
func (p *profile) lastFrame() int32 { return p.measurements + p.redundancy - 1 }

func newRules(s scenario.Scenario) rules {
	r := rules{
		Scenario: s,
		channels: int64(len(s.Radio.ChannelsMHz)), fading: fadingTableFor(s.Propagation.Fading.NakagamiM),
		listen: int64(s.Relays.ReceiveWindow), cycle: int64(s.Relays.Cycle()), capacity: s.RelayCapacity(),
		oneChannel:   s.Relays.Count > 0 && s.Relays.Listens == scenario.OneChannel,
		shared:       s.Relays.Count > 0 && s.Relays.Frames == scenario.Shared,
		listenFactor: factorOf(s.ListenSpreadingFactor()), relayFactor: factorOf(s.Relays.SpreadingFactor),
		memory:   float64(one(s.Receiver.Interference != scenario.Strongest)),
		byEnergy: s.Receiver.Interference == scenario.Energy,
	}
	if s.Relays.Count > 0 {
		for _, time := range s.RelayFrameTimes() {
			r.relayFrameTime = append(r.relayFrameTime, int64(time))
		}
	}
	r.setCohorts()
	r.setThresholds()
	return r
}

func (r *rules) setCohorts() {
	given := r.Cohorts()
	r.cohorts, r.equal, r.fixed = make([]cohort, len(given)), true, true
	known := map[*scenario.Profile][]profile{} // cohorts with the same settings share their choices
	first, perWindow := 0, int64(0)
	for i, c := range given {
		profiles := known[&c.Choices[0]]
		if profiles == nil {
			for _, choice := range c.Choices {
				profiles = append(profiles, newProfile(r.For(choice)))
			}
			known[&c.Choices[0]] = profiles
		}
		r.cohorts[i] = cohort{c, first, scenario.FromDB(c.Choices[0].PowerDBm - r.Radio.PowerDBm), profiles}
		first += c.Count
		r.equal = r.equal && len(profiles) == 1 && profiles[0].sendsLike(r.cohorts[0].profiles[0])
		r.fixed = r.fixed && c.Placement.Fixed != nil
		most := int64(0)
		for i := range profiles {
			most = max(most, profiles[i].mostFramesWithin(r.listen))
		}
		perWindow += most * int64(c.Count)
	}
	r.mayDiscard = r.Relays.Count > 0 && perWindow > int64(r.capacity)
}

func newProfile(s scenario.Scenario) profile {
	return profile{
		frameTime: int64(s.FrameTime()),
		period:    int64(s.Sensors.Period), jitter: int64(s.Sensors.Jitter),
		factor: factorOf(s.Sensors.SpreadingFactor), redundancy: int32(s.Sensors.Redundancy), measurements: int32(s.MeasurementsPerSensor()),
		poisson: s.Sensors.Traffic == scenario.Poisson, chargePC: s.FrameChargeMC() * 1e9,
	}
}

func (p profile) sendsLike(other profile) bool {
	p.chargePC = other.chargePC
	return p == other
}

func (p *profile) mostFramesWithin(window int64) int64 {
	shortestGap := p.period
	if p.poisson {
		shortestGap = p.frameTime
	}
	return (window-p.frameTime+p.jitter)/shortestGap + 1
}

func (r *rules) setThresholds() {
	at1m, anyLevel := make([]float64, r.channels), make([]float64, r.channels)
	for i, channel := range r.Radio.ChannelsMHz {
		at1m[i] = r.PowerAt1mMW(channel)
	}
	r.at1mMW = at1m
	for factor := range factors {
		r.grace[factor] = int64(r.PreambleGrace(lora.MinSpreadingFactor + factor))
		dBm, _ := r.SensitivityDBm(lora.MinSpreadingFactor + factor)
		floor, sensitivity := make([]float64, r.channels), scenario.FromDB(dBm)
		for i := range floor {
			floor[i] = sensitivity / at1m[i]
		}
		r.floor[factor], r.rivalFloor[factor], r.highestFloor[factor] = floor, floor, slices.Max(floor)
		if r.Receiver.WeakFrames == scenario.Interfere {
			r.rivalFloor[factor] = anyLevel
		}
		for rival := range factors {
			dB := r.Receiver.OtherSpreadingFactors.ThresholdDB(lora.MinSpreadingFactor+factor, lora.MinSpreadingFactor+rival)
			r.tolerance[factor][rival] = math.Exp(-math.Ln10 / 10 * dB)
		}
		r.tolerance[factor][factor] = r.Receiver.Capture.Tolerance()
	}
}
