//go:build ignore

// Each spreading factor's loss against its energy, as the redundancy grows.
package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	results := lab.Results()
	p := figures.NewPlot("", "Energy per delivered measurement (mJ)", "Measurement loss rate")
	figures.Grid(p)
	figure := figures.Of(p)
	// A Chart would join the points by their energy, which does not rise with r.
	for i, factor := range results.GroupBy("sensors.spreading_factor") {
		rows, style := factor.Table.SortBy("sensors.redundancy"), figures.StyleOf(i)
		p.Add(figures.Series{
			X: rows.Numbers("energy_mj"), Y: rows.Numbers("mlr"),
			Low: rows.Numbers("mlr_low"), High: rows.Numbers("mlr_high"), Style: style,
		})
		figure.Legend("SF"+factor.Values[0], style)
	}
	figures.LinearAxis(&p.X, append(results.Numbers("energy_mj"), 0)...)
	figures.LogAxis(&p.Y, results.Numbers("mlr")...)
	lab.Show("spreading", figure)
}
