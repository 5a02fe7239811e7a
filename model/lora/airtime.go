// Package lora holds the arithmetic of LoRa radios: time on air, receiver
// sensitivity, transmit energy and regional limits.
package lora

import (
	"fmt"
	"time"
)

// Limits of the LoRa physical layer.
const (
	MinSpreadingFactor = 7
	MaxSpreadingFactor = 12
	MaxFrameBytes      = 255
	MinPreambleSymbols = 6
	MaxPreambleSymbols = 65535
)

// CodingRate is the denominator of the code rate: 5 stands for 4/5, 8 for 4/8.
type CodingRate int

// ParseCodingRate reads "4/5" to "4/8".
func ParseCodingRate(text string) (CodingRate, error) {
	for rate := CodingRate(5); rate <= 8; rate++ {
		if text == rate.String() {
			return rate, nil
		}
	}
	return 0, fmt.Errorf("coding rate %q does not exist; use 4/5, 4/6, 4/7 or 4/8", text)
}

func (c CodingRate) String() string { return fmt.Sprintf("4/%d", int(c)) }

// LowDataRate says when the low-data-rate optimisation is in use.
type LowDataRate int

// LowDataRateAuto turns the optimisation on for symbols longer than 16 ms, as
// Semtech's data sheets require.
const (
	LowDataRateAuto LowDataRate = iota
	LowDataRateOn
	LowDataRateOff
)

// Modulation is everything besides its length that sets a frame's time on air.
// The zero values of the last three fields are the usual choices.
type Modulation struct {
	SpreadingFactor int
	BandwidthKHz    int
	CodingRate      CodingRate
	PreambleSymbols int
	ImplicitHeader  bool
	NoCRC           bool
	LowDataRate     LowDataRate
}

// Validate reports the first setting that a scenario cannot use.
func (m Modulation) Validate() error {
	switch {
	case m.SpreadingFactor < MinSpreadingFactor || m.SpreadingFactor > MaxSpreadingFactor:
		return fmt.Errorf("spreading factor %d is out of range; use %d to %d", m.SpreadingFactor, MinSpreadingFactor, MaxSpreadingFactor)
	case m.BandwidthKHz != 125 && m.BandwidthKHz != 250 && m.BandwidthKHz != 500:
		return fmt.Errorf("bandwidth %d kHz is not offered; use 125, 250 or 500", m.BandwidthKHz)
	}
	return m.validateFraming()
}

func (m Modulation) validateFraming() error {
	switch {
	case m.PreambleSymbols < MinPreambleSymbols || m.PreambleSymbols > MaxPreambleSymbols:
		return fmt.Errorf("a preamble of %d symbols is out of range; use %d to %d", m.PreambleSymbols, MinPreambleSymbols, MaxPreambleSymbols)
	case m.CodingRate < 5 || m.CodingRate > 8:
		_, err := ParseCodingRate(m.CodingRate.String())
		return err
	}
	return nil
}

// SymbolTime is t_sym = 2^s / w. It is a whole number of microseconds.
func (m Modulation) SymbolTime() time.Duration {
	return time.Millisecond << m.SpreadingFactor / time.Duration(m.BandwidthKHz)
}

// TimeOnAir is the duration of a frame of b bytes (Semtech AN1200.13):
//
//	t_fr = (n_pr + 4.25 + 8 + max(⌈(8b − 4s + 28 + 16·crc − 20h) / 4(s − 2l)⌉, 0)·(c + 4)) · t_sym
//
// Here h = 1 for an implicit header. The paper prints h the other way round,
// which would give a relay capacity of 94 where the paper itself says 93.
func (m Modulation) TimeOnAir(bytes int) time.Duration { return m.timeOnAir(bytes, m.SymbolTime()) }

func (m Modulation) timeOnAir(bytes int, symbol time.Duration) time.Duration {
	bits, bitsPerBlock, symbols := 8*bytes-4*m.SpreadingFactor+28, 4*m.SpreadingFactor, m.PreambleSymbols+8
	if !m.NoCRC {
		bits += 16
	}
	if m.ImplicitHeader {
		bits -= 20
	}
	switch {
	case m.SpreadingFactor < MinSpreadingFactor:
		// As in Semtech's SX126x driver: two more symbols synchronise, and the first block holds a byte more.
		bits, symbols = bits-8, symbols+2
	case m.LowDataRate == LowDataRateOn, m.LowDataRate == LowDataRateAuto && symbol > 16*time.Millisecond:
		bitsPerBlock -= 8
	}
	blocks := (max(bits, 0) + bitsPerBlock - 1) / bitsPerBlock
	quarterSymbols := 4*(symbols+blocks*int(m.CodingRate)) + 17
	return time.Duration(quarterSymbols) * symbol / 4
}
