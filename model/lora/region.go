package lora

// Region names a set of regulatory limits.
type Region string

// The known regions.
const (
	NoRegion Region = "none"
	EU868    Region = "eu868"
)

// SubBand is a frequency range with one duty-cycle limit for all its channels.
type SubBand struct {
	FromMHz, ToMHz float64
	DutyCycle      float64
}

// Holds reports whether a channel lies wholly inside the sub-band.
func (b SubBand) Holds(centreMHz float64, bandwidthKHz int) bool {
	const roundingMHz = 1e-9
	halfMHz := float64(bandwidthKHz)/2000 - roundingMHz
	return centreMHz-halfMHz >= b.FromMHz && centreMHz+halfMHz <= b.ToMHz
}

// SubBands lists where the region allows sending. It is empty for NoRegion.
func (r Region) SubBands() []SubBand {
	if r != EU868 {
		return nil
	}
	return []SubBand{
		{863, 865, 0.001},
		{865, 868, 0.01},
		{868, 868.6, 0.01},
		{868.7, 869.2, 0.001},
		{869.4, 869.65, 0.1},
		{869.7, 870, 0.01},
	}
}

// MaxPayloadBytes is the most that LoRaWAN lets a frame carry in the region,
// not counting its own overhead.
func (r Region) MaxPayloadBytes(spreadingFactor int) int {
	switch {
	case r != EU868:
		return MaxFrameBytes
	case spreadingFactor >= 10:
		return 51
	case spreadingFactor == 9:
		return 115
	default:
		return 242
	}
}
