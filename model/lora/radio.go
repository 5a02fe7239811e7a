package lora

import (
	"math"
	"time"
)

// Receiver names a table of sensitivities.
type Receiver string

// The known sensitivity tables.
const (
	LoRaSim Receiver = "lorasim"
	SX1272  Receiver = "sx1272"
	SX1276  Receiver = "sx1276"
)

// Measured by Bor and Voigt for LoRaSim 0.2.1, SF7 to SF12 by bandwidth. SF12
// really is worse than SF11 at 125 kHz.
var measuredSensitivityDBm = map[int][6]float64{
	125: {-126.5, -127.25, -131.25, -132.75, -134.5, -133.25},
	250: {-124.25, -126.75, -128.25, -130.25, -132.75, -132.25},
	500: {-120.75, -124, -127.5, -128.75, -128.75, -132.25},
}

// From Semtech's data sheets, SF7 to SF12 at 125 kHz.
var dataSheetSensitivityDBm = map[Receiver][6]float64{
	SX1272: {-124, -127, -130, -133, -135, -137},
	SX1276: {-123, -126, -129, -132, -133, -136},
}

// The SX1272's data sheet gives 7 to 8 dB less at 500 kHz, not the 6 dB of two doublings.
var sx1272At500KHzDBm = [6]float64{-116, -119, -122, -125, -128, -129}

// SensitivityDBm is the weakest signal that the receiver decodes, ψ. Data-sheet
// values lose 3 dB for each doubling of the bandwidth, but for the SX1272 at
// 500 kHz. The result is false for an unknown receiver, spreading factor or bandwidth.
func (r Receiver) SensitivityDBm(spreadingFactor, bandwidthKHz int) (float64, bool) {
	measured, ok := measuredSensitivityDBm[bandwidthKHz]
	if !ok || spreadingFactor < MinSpreadingFactor || spreadingFactor > MaxSpreadingFactor {
		return 0, false
	}
	column := spreadingFactor - MinSpreadingFactor
	if r == LoRaSim {
		return measured[column], true
	}
	if r == SX1272 && bandwidthKHz == 500 {
		return sx1272At500KHzDBm[column], true
	}
	sheet, ok := dataSheetSensitivityDBm[r]
	return sheet[column] + 3*math.Log2(float64(bandwidthKHz)/125), ok
}

// The transmit powers whose supply current is known.
const (
	MinPowerDBm = -2
	MaxPowerDBm = 20
)

// From LoRaSim 0.2.1, one value per dBm from MinPowerDBm up.
var supplyCurrentMA = [...]float64{22, 22, 22, 23, 24, 24, 24, 25, 25, 25, 25, 26, 31, 32, 34, 35, 44, 82, 85, 90, 105, 115, 125}

// SupplyCurrentMA is the current drawn while sending, interpolated between
// whole dBm. It is NaN outside MinPowerDBm to MaxPowerDBm.
func SupplyCurrentMA(powerDBm float64) float64 {
	if !(powerDBm >= MinPowerDBm && powerDBm <= MaxPowerDBm) {
		return math.NaN()
	}
	steps := powerDBm - MinPowerDBm
	below, above := supplyCurrentMA[int(steps)], supplyCurrentMA[int(math.Ceil(steps))]
	return below + (above-below)*(steps-math.Floor(steps))
}

// EnergyMJ is the energy that sending for timeOnAir takes from the supply.
func EnergyMJ(timeOnAir time.Duration, powerDBm, supplyV float64) float64 {
	return timeOnAir.Seconds() * SupplyCurrentMA(powerDBm) * supplyV
}
