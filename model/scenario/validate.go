package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"lorarelay/model/lora"
)

// Limits on the size of a scenario, well above real use. They bound the time
// and memory of one run.
const (
	MaxSensors      = 100_000
	MaxRelays       = 200
	MaxGateways     = 100
	MaxChannels     = 256
	MaxLinks        = 4_000_000 // sensors × (gateways + relays)
	MaxFramesPerRun = 1_000_000_000
	MaxPeriod       = 7 * 24 * time.Hour
	MaxDuration     = 10 * 365 * 24 * time.Hour

	maxFramesPerWindow = 1_000_000
)

// A Violation is one reason why a network cannot exist.
type Violation struct {
	// Keys are the experiment keys involved, the likeliest culprit first.
	Keys []string
	// Message names the limit and what would fit.
	Message string
}

// Violations is the error that Validate returns.
type Violations []Violation

func (v Violations) Error() string {
	lines := make([]string, len(v))
	for i, violation := range v {
		lines[i] = violation.Keys[0] + ": " + violation.Message
	}
	return strings.Join(lines, "\n")
}

// Validate returns nil, or Violations with every limit that the network breaks.
func (s Scenario) Validate() error {
	c := checker{Scenario: s}
	if c.wellFormed(); c.found == nil {
		c.size()
		c.channels()
		c.traffic()
		c.sensorFrame()
		c.sensitivity("sensors", s.Sensors.SpreadingFactor)
		c.enoughPositions("sensors", s.Sensors.Count, s.Sensors.Placement)
		c.relays()
	}
	if c.found == nil {
		return nil
	}
	return c.found
}

type checker struct {
	Scenario
	found Violations
}

func (c *checker) fail(keys, format string, args ...any) {
	c.found = append(c.found, Violation{strings.Fields(keys), fmt.Sprintf(format, args...)})
}

// wellFormed catches what would make the arithmetic meaningless. An experiment
// file cannot get this far with such values, but a program can.
func (c *checker) wellFormed() {
	require := func(ok bool, key, want string) {
		if !ok {
			c.fail(key, "must be %s", want)
		}
	}
	sensors, relays, radio, p := c.Sensors, c.Relays, c.Radio, c.Propagation
	for _, spreadingFactor := range []int{sensors.SpreadingFactor, relays.SpreadingFactor} {
		if err := c.modulation(spreadingFactor).Validate(); err != nil {
			c.fail("radio", "%v", err)
		}
	}
	require(within(c.Duration, 1, MaxDuration), "duration", "positive and at most 10 years")
	require(within(sensors.Count, 1, MaxSensors), "sensors.count", "1 to 100000")
	require(sensors.Placement.wellFormed(), "sensors.placement", "one of a box, a disc and fixed positions")
	require(sensors.Traffic == Periodic || sensors.Traffic == Poisson, "sensors.traffic", "periodic or poisson")
	require(within(sensors.Period, 1, MaxPeriod), "sensors.period", "positive and at most a week")
	require(sensors.Jitter >= 0, "sensors.jitter", "zero or more")
	require(within(sensors.MeasurementBytes, 1, lora.MaxFrameBytes), "sensors.measurement_bytes", "1 to 255")
	require(within(sensors.Redundancy, 0, lora.MaxFrameBytes), "sensors.redundancy", "0 to r_max")
	require(within(relays.Count, 0, MaxRelays), "relays.count", "0 to 200")
	require(relays.Placement.wellFormed(), "relays.placement", "one of a box, a disc and fixed positions")
	require(relays.MinSeparationM >= 0, "relays.min_separation_m", "zero or more")
	require(within(relays.ReceiveWindow, 1, MaxPeriod), "relays.receive_window", "positive and at most a week")
	require(within(relays.TransmitWindow, 1, MaxPeriod), "relays.transmit_window", "positive and at most a week")
	require(within(relays.IDBytes, 0, lora.MaxFrameBytes), "relays.id_bytes", "0 to 255")
	require(within(len(c.Gateways), 1, MaxGateways) && allFinite(c.Gateways...), "gateways", "1 to 100 positions")
	require(within(radio.PowerDBm, lora.MinPowerDBm, lora.MaxPowerDBm), "radio.power_dbm", "-2 to 20")
	require(within(radio.OverheadBytes, 0, lora.MaxFrameBytes-1), "radio.overhead_bytes", "0 to 254")
	require(within(len(radio.ChannelsMHz), 1, MaxChannels) && slices.Min(radio.ChannelsMHz) > 0, "radio.channels_mhz", "1 to 256 frequencies")
	require(radio.ChannelDraw == PerFrame || radio.ChannelDraw == PerReceiver, "radio.channel_draw", "per-frame or per-receiver")
	require(radio.DutyCycle > 0 && radio.DutyCycle <= 1, "radio.duty_cycle", "above 0 and at most 1")
	require(radio.SupplyV > 0, "radio.supply_v", "positive")
	require(radio.Region == lora.NoRegion || radio.Region == lora.EU868, "radio.region", "none or eu868")
	require(c.Receiver.Capture.DB >= 0, "receiver.capture_db", "zero or more")
	require(c.Receiver.Interference == Strongest || c.Receiver.Interference == Sum, "receiver.interference", "strongest or sum")
	require(c.Receiver.PreambleGraceSymbols >= 0, "receiver.preamble_grace_symbols", "zero or more")
	require(p.Exponent > 0 && p.Exponent <= 10, "propagation.exponent", "above 0 and at most 10")
	require(p.Reference.DistanceM >= 0 && !math.IsNaN(p.Reference.LossDB), "propagation.reference", "a distance and a loss")
	require(within(p.ShadowingDB, 0, 50), "propagation.shadowing_db", "0 to 50")
	require(p.Fading.None() || within(p.Fading.NakagamiM, 0.5, 100), "propagation.fading", "none, or Nakagami m from 0.5 to 100")
}

func within[T int | float64 | time.Duration](value, least, most T) bool {
	return value >= least && value <= most
}

func allFinite(positions ...Position) bool {
	return !slices.ContainsFunc(positions, func(p Position) bool { return !(p.squaredDistance(Position{}) < 1e20) })
}

func (p Placement) wellFormed() bool {
	switch {
	case p.Box != nil:
		x, y := p.Box.X, p.Box.Y
		return p.Disc == nil && p.Fixed == nil && x.Min <= x.Max && y.Min <= y.Max && allFinite(Position{x.Min, y.Min}, Position{x.Max, y.Max})
	case p.Disc != nil:
		return p.Fixed == nil && p.Disc.RadiusM >= 0 && allFinite(p.Disc.Centre, Position{X: p.Disc.RadiusM})
	}
	return len(p.Fixed) > 0 && allFinite(p.Fixed...)
}

func (c *checker) size() {
	sensors, receivers := c.Sensors.Count, len(c.Gateways)+c.Relays.Count
	if sensors*receivers > MaxLinks {
		c.fail("sensors.count relays.count gateways", "%d sensors and %d receivers make more than the limit of %d links; at most %d sensors fit",
			sensors, receivers, MaxLinks, MaxLinks/receivers)
	}
	switch most := MaxFramesPerRun / sensors; {
	case c.MeasurementsPerSensor() < 1:
		c.fail("duration sensors.period", "a run of %v is shorter than the period of %v, so it counts nothing; make it at least one period", c.Duration, c.Sensors.Period)
	case c.MeasurementsPerSensor() > most:
		c.fail("duration sensors.count sensors.period", "one run would hold more than the limit of %d frames; shorten it to %v and use more runs",
			MaxFramesPerRun, time.Duration(most)*c.Sensors.Period)
	}
}

func (c *checker) traffic() {
	switch sensors := c.Sensors; {
	case sensors.Jitter > sensors.Period:
		c.fail("sensors.jitter sensors.period", "a jitter of %v is longer than the period; use at most %v", sensors.Jitter, sensors.Period)
	case sensors.Jitter > 0 && sensors.Traffic == Poisson:
		c.fail("sensors.jitter sensors.traffic", "jitter applies to periodic traffic only; with poisson, set it to 0s")
	}
	if grace, preamble := c.Receiver.PreambleGraceSymbols, c.Radio.PreambleSymbols; grace > preamble {
		c.fail("receiver.preamble_grace_symbols radio.preamble_symbols", "a grace of %d symbols is longer than the preamble; use at most %d", grace, preamble)
	}
}

func (c *checker) sensorFrame() {
	limit := c.brokenFrameLimit()
	if limit == noLimit {
		return
	}
	sensors, most := c.Sensors, c.MaxRedundancy()
	if most < 0 {
		bare := c.WithRedundancy(0)
		keys, cause := bare.explain(bare.brokenFrameLimit())
		c.fail(keys, "even with no redundancy, %s", cause)
		return
	}
	keys, cause := c.explain(limit)
	c.fail("sensors.redundancy "+keys, "redundancy %d is over r_max = %d: %s; or set sensors.redundancy to at most %d", sensors.Redundancy, most, cause, most)
}

// explain names the keys behind a broken limit, and says what would meet it.
func (s Scenario) explain(limit frameLimit) (keys, cause string) {
	sensors, r := s.Sensors, s.Sensors.Redundancy
	switch limit {
	case lengthLimit:
		rule := fmt.Sprintf("LoRa's %d bytes less %d of overhead", lora.MaxFrameBytes, s.Radio.OverheadBytes)
		most := s.maxPayloadBytes(sensors.SpreadingFactor)
		if most < lora.MaxFrameBytes-s.Radio.OverheadBytes {
			rule = fmt.Sprintf("the %d bytes that %s allows at SF%d", most, s.Radio.Region, sensors.SpreadingFactor)
		}
		return "sensors.measurement_bytes radio.overhead_bytes radio.region",
			fmt.Sprintf("a payload of %d bytes is over %s; measurements of up to %d bytes fit", s.payloadBytes(), rule, most/(r+1))
	case dutyCycleLimit:
		allowed := s.Radio.dutyCycleLimit()
		period := time.Duration(math.Ceil(s.FrameTime().Seconds()/allowed.share*10)) * time.Second / 10
		return "sensors.period sensors.spreading_factor sensors.measurement_bytes radio.overhead_bytes radio.duty_cycle radio.channels_mhz radio.region radio.coding_rate radio.preamble_symbols",
			fmt.Sprintf("a frame of %v every %v is on air %s of the time, over %v; a period of %v fits",
				s.FrameTime(), sensors.Period, percent(s.SensorDutyCycle()), allowed, period)
	case storageLimit:
		return "sensors.storage_bytes sensors.measurement_bytes",
			fmt.Sprintf("the past measurements do not fit in sensors.storage_bytes = %d; raise it to %d", sensors.StorageBytes, r*sensors.MeasurementBytes)
	default:
		return "sensors.max_delay sensors.period",
			fmt.Sprintf("the oldest measurement would be older than sensors.max_delay = %v; raise it to %v", sensors.MaxDelay, time.Duration(r)*sensors.Period)
	}
}

func (c *checker) sensitivity(nodes string, spreadingFactor int) {
	if dBm, ok := c.SensitivityDBm(spreadingFactor); !ok || math.IsNaN(dBm) {
		c.fail("receiver.sensitivity "+nodes+".spreading_factor", "the sensitivity table has no value for SF%d, which the %s use; add one in dBm", spreadingFactor, nodes)
	}
}

func (c *checker) enoughPositions(nodes string, count int, placement Placement) bool {
	if rows := len(placement.Fixed); rows > 0 && count > rows {
		c.fail(nodes+".count "+nodes+".placement", "%d %s need more positions than the %d given; use at most %d, or add positions", count, nodes, rows, rows)
		return false
	}
	return true
}
