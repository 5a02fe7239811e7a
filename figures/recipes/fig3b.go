//go:build ignore

// Figure 3b: the energy per delivered measurement against the number of sensors.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	chart := figures.Chart{
		X: "sensors.count", Y: "energy_mj",
		By: []string{"relays.count"}, Panels: "radio.channel_draw",
	}
	lab.Show("fig3b", chart.Draw(lab.Results()))
}
