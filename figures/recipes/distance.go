//go:build ignore

// Each spreading factor's loss against the distance to the gateway.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	chart := figures.Chart{
		X: "gateways.1.x", Y: "mlr", XLabel: "Distance to the gateway (m)",
		By: []string{"sensors.spreading_factor"},
	}
	lab.Show("distance", chart.Draw(lab.Results()))
}
