//go:build ignore

// Figure 4b: the energy of four redundancy schemes against the number of relays.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	chart := figures.Chart{
		X: "relays.count", Y: "energy_mj",
		By: []string{"sensors.redundancy"}, Panels: "radio.channel_draw",
	}
	lab.Show("fig4b", chart.Draw(lab.Results()))
}
