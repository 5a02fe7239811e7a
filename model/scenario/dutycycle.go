package scenario

import (
	"fmt"
	"slices"
	"strings"

	"lorarelay/model/lora"
)

// A dutyLimit is the share of time that a node may send, and the sub-band that
// sets it, if one does.
type dutyLimit struct {
	share   float64
	subBand lora.SubBand
}

func (l dutyLimit) exceededBy(share float64) bool {
	const rounding = 1 + 1e-12
	return share > l.share*rounding
}

func (l dutyLimit) String() string {
	if l.subBand == (lora.SubBand{}) {
		return fmt.Sprintf("the duty cycle of %s (radio.duty_cycle)", percent(l.share))
	}
	return fmt.Sprintf("the %s that these channels allow (the sub-band %v to %v MHz has a duty cycle of %s)",
		percent(l.share), l.subBand.FromMHz, l.subBand.ToMHz, percent(l.subBand.DutyCycle))
}

// dutyCycleLimit is the tightest of the user's limit and the region's. A node
// spreads its frames evenly over the channels, so a sub-band bears only its
// channels' part of the load.
func (r *Radio) dutyCycleLimit() dutyLimit {
	limit := dutyLimit{share: r.DutyCycle}
	for _, band := range r.Region.SubBands() {
		inside := 0.0
		for _, channel := range r.ChannelsMHz {
			if band.Holds(channel, r.BandwidthKHz) {
				inside++
			}
		}
		if share := band.DutyCycle * float64(len(r.ChannelsMHz)) / inside; share < limit.share {
			limit = dutyLimit{share, band}
		}
	}
	return limit
}

func (c *checker) channels() {
	radio := c.Radio
	bands := radio.Region.SubBands()
	var outside, allowed []string
	for i, channel := range radio.ChannelsMHz {
		if slices.Contains(radio.ChannelsMHz[:i], channel) {
			c.fail("radio.channels_mhz", "%v MHz is listed twice; list each channel once", channel)
		}
		if !slices.ContainsFunc(bands, func(b lora.SubBand) bool { return b.Holds(channel, radio.BandwidthKHz) }) {
			outside = append(outside, fmt.Sprint(channel))
		}
	}
	for _, band := range bands {
		allowed = append(allowed, fmt.Sprintf("%v-%v", band.FromMHz, band.ToMHz))
	}
	if len(bands) > 0 && len(outside) > 0 {
		c.fail("radio.channels_mhz radio.region radio.bandwidth_khz",
			"a %d kHz channel at %s MHz lies in no single sub-band of %s (%s MHz); LoRaWAN's default channels are %s",
			radio.BandwidthKHz, strings.Join(outside, " or "), radio.Region, strings.Join(allowed, ", "),
			strings.ReplaceAll(fmt.Sprint(radio.Region.ChannelsMHz()), " ", ", "))
	}
}

func percent(share float64) string { return fmt.Sprintf("%.4g %%", 100*share) }
