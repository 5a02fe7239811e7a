package lora

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// Transmitter names a table of supply currents. The zero value is LoRaSimCurrent.
type Transmitter string

// The known tables of supply currents.
const (
	LoRaSimCurrent Transmitter = "lorasim"
	SX1261         Transmitter = "sx1261"
	SX1262         Transmitter = "sx1262"
)

// The transmit powers whose supply current LoRaSim gives.
const (
	MinPowerDBm = -2
	MaxPowerDBm = 20
)

type currentTable struct{ dBm, mA []float64 }

var sx126xPowersDBm = []float64{0, 2, 4, 6, 8, 10, 12, 13, 14, 15, 17, 20, 22}

// From LoRaSim 0.2.1, and from Semtech's LoRa Basics Modem with the DC-DC
// regulator. The SX1262 is set up for 22 dBm and turned down.
var currentTables = map[Transmitter]currentTable{
	LoRaSimCurrent: {
		[]float64{-2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20},
		[]float64{22, 22, 22, 23, 24, 24, 24, 25, 25, 25, 25, 26, 31, 32, 34, 35, 44, 82, 85, 90, 105, 115, 125},
	},
	SX1261: {sx126xPowersDBm[:10], []float64{9.8, 11.4, 12.9, 14.7, 16.6, 18.5, 21.9, 23.5, 25.5, 32.5}},
	SX1262: {sx126xPowersDBm, []float64{40.6, 46.2, 51.8, 57, 63.5, 70.5, 78.4, 83.5, 89.3, 92.4, 95.4, 103.8, 117.9}},
}

// PowerRangeDBm is the least and the greatest power whose current is known.
// Both are NaN for an unknown transmitter.
func (t Transmitter) PowerRangeDBm() (least, most float64) {
	powers := currentTables[cmp.Or(t, LoRaSimCurrent)].dBm
	if powers == nil {
		return math.NaN(), math.NaN()
	}
	return powers[0], powers[len(powers)-1]
}

// SupplyCurrentMA is the current drawn while sending, interpolated between the
// table's powers. It is NaN outside PowerRangeDBm.
func (t Transmitter) SupplyCurrentMA(powerDBm float64) float64 {
	least, most := t.PowerRangeDBm()
	if !(powerDBm >= least && powerDBm <= most) {
		return math.NaN()
	}
	table := currentTables[cmp.Or(t, LoRaSimCurrent)]
	above, listed := slices.BinarySearch(table.dBm, powerDBm)
	if listed {
		return table.mA[above]
	}
	below := above - 1
	share := ((powerDBm - least) - (table.dBm[below] - least)) / (table.dBm[above] - table.dBm[below])
	return table.mA[below] + (table.mA[above]-table.mA[below])*share
}

// SupplyCurrentMA is the current of LoRaSim's transmitter. It is NaN outside
// MinPowerDBm to MaxPowerDBm.
func SupplyCurrentMA(powerDBm float64) float64 { return LoRaSimCurrent.SupplyCurrentMA(powerDBm) }

// EnergyMJ is the energy that LoRaSim's transmitter takes from the supply to
// send for timeOnAir.
func EnergyMJ(timeOnAir time.Duration, powerDBm, supplyV float64) float64 {
	return timeOnAir.Seconds() * SupplyCurrentMA(powerDBm) * supplyV
}
