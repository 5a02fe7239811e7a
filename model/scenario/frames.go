package scenario

import (
	"sort"
	"time"

	"lorarelay/model/lora"
)

func (s Scenario) modulation(spreadingFactor int) lora.Modulation {
	return lora.Modulation{
		SpreadingFactor: spreadingFactor, BandwidthKHz: s.Radio.BandwidthKHz,
		CodingRate: s.Radio.CodingRate, PreambleSymbols: s.Radio.PreambleSymbols,
	}
}

// WithRedundancy returns the scenario with r past measurements in each frame.
func (s Scenario) WithRedundancy(r int) Scenario {
	s.Sensors.Redundancy = r
	return s
}

func (s Scenario) payloadBytes() int {
	return (s.Sensors.Redundancy + 1) * s.Sensors.MeasurementBytes
}

// FrameTime is t_f, the time on air of a sensor's frame.
func (s Scenario) FrameTime() time.Duration {
	return s.modulation(s.Sensors.SpreadingFactor).TimeOnAir(s.payloadBytes() + s.Radio.OverheadBytes)
}

// CollisionWindow is w, the frame time less the preamble grace. Two frames
// overlap harmfully when their starts are less than w apart.
func (s Scenario) CollisionWindow() time.Duration {
	grace := time.Duration(s.Receiver.PreambleGraceSymbols) * s.modulation(s.Sensors.SpreadingFactor).SymbolTime()
	return s.FrameTime() - grace
}

// SensorDutyCycle is f = t_f / t.
func (s Scenario) SensorDutyCycle() float64 {
	return float64(s.FrameTime()) / float64(s.Sensors.Period)
}

// FrameEnergyMJ is the energy that a sensor spends on one frame.
func (s Scenario) FrameEnergyMJ() float64 {
	return lora.EnergyMJ(s.FrameTime(), s.Radio.PowerDBm, s.Radio.SupplyV)
}

// MeasurementsPerSensor is how many measurements of each sensor one run counts.
func (s Scenario) MeasurementsPerSensor() int {
	return int(s.Duration / s.Sensors.Period)
}

// Cycle is t_rx + t_tx.
func (r Relays) Cycle() time.Duration { return r.ReceiveWindow + r.TransmitWindow }

// RelayCapacity is v, the most measurements that fit in a relay's frame, given
// the transmit window and the limits on a frame's length.
func (s Scenario) RelayCapacity() int {
	entryBytes := s.Sensors.MeasurementBytes + s.Relays.IDBytes
	modulation := s.modulation(s.Relays.SpreadingFactor)
	most := s.maxPayloadBytes(s.Relays.SpreadingFactor) / entryBytes
	return sort.Search(most, func(v int) bool {
		return modulation.TimeOnAir((v+1)*entryBytes+s.Radio.OverheadBytes) > s.Relays.TransmitWindow
	})
}

func (s Scenario) maxPayloadBytes(spreadingFactor int) int {
	return min(lora.MaxFrameBytes-s.Radio.OverheadBytes, s.Radio.Region.MaxPayloadBytes(spreadingFactor))
}

// MaxRedundancy is r_max, the largest r within the storage, the delay, the duty
// cycle and the limits on a frame's length. It is -1 if even r = 0 breaks one.
func (s Scenario) MaxRedundancy() int {
	return sort.Search(lora.MaxFrameBytes, func(r int) bool { return s.WithRedundancy(r).brokenFrameLimit() != noLimit }) - 1
}

type frameLimit int

const (
	noLimit frameLimit = iota
	lengthLimit
	dutyCycleLimit
	storageLimit
	delayLimit
)

func (s Scenario) brokenFrameLimit() frameLimit {
	sensors := s.Sensors
	switch {
	case s.payloadBytes() > s.maxPayloadBytes(sensors.SpreadingFactor):
		return lengthLimit
	case s.Radio.dutyCycleLimit().exceededBy(s.SensorDutyCycle()):
		return dutyCycleLimit
	case sensors.Redundancy > sensors.StorageBytes/sensors.MeasurementBytes:
		return storageLimit
	case sensors.Redundancy > int(sensors.MaxDelay/sensors.Period):
		return delayLimit
	}
	return noLimit
}
