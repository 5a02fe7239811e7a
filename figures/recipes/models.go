//go:build ignore

// Both models against simulation, on the points of Figure 3 with no relay and with two.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	results := lab.Results()
	relays := results.Numbers("relays.count")
	shown := results.Filter(func(row int) bool { return relays[row] == 0 || relays[row] == 2 })
	chart := figures.Chart{
		X: "sensors.count", Y: "mlr", YLabel: "Loss rate or probability",
		By: []string{"relays.count"}, Panels: "radio.channel_draw",
		Models: []string{"mlp_refined", "mlp_paper"},
		Names:  map[string]string{"0": "simulated, no relay", "2": "simulated, 2 relays"},
	}
	lab.Show("models", chart.Draw(shown))
}
