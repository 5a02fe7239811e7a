//go:build ignore

// A recipe draws an experiment's results. It is interpreted, so a change needs no
// build. This one sets the simulated loss rate against the refined model.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	chart := figures.Chart{
		X:       "sensors.count",
		Y:       "mlr",
		By:      []string{"relays.count"},
		Models:  []string{"mlp_refined"},
		Targets: []float64{1e-3},
	}
	figure := chart.Draw(lab.Results())

	// Each panel is a plot of gonum/plot, to change or add to.
	figure.Panels[0].Title.Text = "Simulation and model"

	lab.Show("model", figure)
}
