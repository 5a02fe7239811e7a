//go:build ignore

// The loss rate against jitter, simulated and by the refined model.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	chart := figures.Chart{X: "sensors.jitter", Y: "mlr", By: []string{"relays.count"}, Models: []string{"mlp_refined"}}
	lab.Show("jitter", chart.Draw(lab.Results()))
}
