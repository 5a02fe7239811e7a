package lora

import (
	"fmt"
	"math"
	"time"
)

// Every LoRa bandwidth is 500 kHz over one of these, from 7.8 to 500 kHz.
var bandwidthDivisors = []time.Duration{64, 48, 32, 24, 16, 12, 8, 4, 2, 1}

// TimeOnAirAt is [Modulation.TimeOnAir] for all that an SX126x sends, which is
// more than a scenario may use: SF5 to SF12, and any of the ten bandwidths,
// given as data sheets round it. m.BandwidthKHz is not used.
func (m Modulation) TimeOnAirAt(bandwidthKHz float64, bytes int) (time.Duration, error) {
	const leastSpreadingFactor, rounding = 5, 0.005
	if m.SpreadingFactor < leastSpreadingFactor || m.SpreadingFactor > MaxSpreadingFactor {
		return 0, fmt.Errorf("spreading factor %d is out of range; use %d to %d", m.SpreadingFactor, leastSpreadingFactor, MaxSpreadingFactor)
	}
	if err := m.validateFraming(); err != nil {
		return 0, err
	}
	for _, divisor := range bandwidthDivisors {
		// 125, 250 and 500 are exact, so a near miss of one is a slip.
		if off := math.Abs(bandwidthKHz*float64(divisor)/500 - 1); off == 0 || divisor > 8 && off <= rounding {
			return m.timeOnAir(bytes, divisor*2*time.Microsecond<<m.SpreadingFactor), nil
		}
	}
	return 0, fmt.Errorf("bandwidth %g kHz is not offered; use 7.8, 10.4, 15.6, 20.8, 31.25, 41.7, 62.5, 125, 250 or 500", bandwidthKHz)
}
