//go:build ignore

// Figure 4a: the loss rate of four redundancy schemes against the number of relays.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	chart := figures.Chart{
		X: "relays.count", Y: "mlr",
		By: []string{"sensors.redundancy"}, Panels: "radio.channel_draw",
		Names: map[string]string{
			"0":                             "no redundancy",
			"max":                           "maximum",
			"{target: 0.01, model: paper}":  "allocated for 0.01",
			"{target: 0.001, model: paper}": "allocated for 0.001",
		},
		Targets: []float64{0.01, 0.001},
	}
	lab.Show("fig4a", chart.Draw(lab.Results()))
}
