package scenario

import "math"

// FrameChargeMC is the charge that a sensor draws to send one frame.
func (s Scenario) FrameChargeMC() float64 {
	return s.FrameTime().Seconds() * s.Sensors.Current.SupplyCurrentMA(s.sensorPowerDBm())
}

// FrameEnergyMJ is the energy that a sensor spends on one frame.
func (s Scenario) FrameEnergyMJ() float64 { return s.FrameChargeMC() * s.Radio.SupplyV }

// MeanCurrentUA is a sensor's mean current:
//
//	I = sleep + (send current × time on air + wake) / period
//
// Without a battery, sleep and wake count as zero.
func (s Scenario) MeanCurrentUA() float64 {
	battery := s.Sensors.Battery
	return battery.SleepUA + 1000*(s.FrameChargeMC()+battery.WakeMC)/s.Sensors.Period.Seconds()
}

// BatteryYears is how long a sensor's battery lasts, or NaN if it has none:
//
//	usable × capacity / (8766 h × I + self-discharge × capacity)
func (s Scenario) BatteryYears() float64 {
	const hoursPerYear = 8766
	b := s.Sensors.Battery
	if b == (Battery{}) {
		return math.NaN()
	}
	return b.Usable * b.CapacityMAh / (hoursPerYear*s.MeanCurrentUA()/1000 + b.SelfDischarge*b.CapacityMAh)
}
