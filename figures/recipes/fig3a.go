//go:build ignore

// Figure 3a: the loss rate against the number of sensors.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	chart := figures.Chart{
		X: "sensors.count", Y: "mlr",
		By: []string{"relays.count"}, Panels: "radio.channel_draw",
	}
	lab.Show("fig3a", chart.Draw(lab.Results()))
}
