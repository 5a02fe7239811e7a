//go:build ignore

// Each spreading factor's loss: against energy as the redundancy grows, and against distance.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	byDistance := figures.Chart{
		X: "gateways.1.x", Y: "mlr", XLabel: "Distance to the gateway (m)",
		By: []string{"sensors.spreading_factor"},
	}.Draw(lab.Run("../../experiments/distance.yaml"))

	byEnergy := figures.NewPlot("", "Energy per delivered measurement (mJ)", "Measurement loss rate")
	figures.Grid(byEnergy)
	figure := figures.Of(byEnergy, byDistance.Panels[0])
	for i, factor := range lab.Results().GroupBy("sensors.spreading_factor") {
		rows, style := factor.Table.SortBy("redundancy"), figures.StyleOf(i)
		byEnergy.Add(figures.Series{
			X: rows.Numbers("energy_mj"), Y: rows.Numbers("mlr"),
			Low: rows.Numbers("mlr_low"), High: rows.Numbers("mlr_high"), Style: style,
		})
		figure.Legend("SF"+factor.Values[0], style)
	}
	figures.LinearAxis(&byEnergy.X, append(lab.Results().Numbers("energy_mj"), 0)...)
	figures.LogAxis(&byEnergy.Y, lab.Results().Numbers("mlr")...)
	lab.Show("spreading", figure)
}
