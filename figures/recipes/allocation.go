//go:build ignore

// The redundancy that Algorithm 1 picks with each model: r* above, and r̃ below.
package main

import (
	"gonum.org/v1/plot/vg"

	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	chart := figures.Chart{
		X: "relays.count", Y: "redundancy_min", YLabel: "Least redundancy, r*",
		By: []string{"sensors.redundancy"}, Panels: "radio.channel_draw",
	}
	figure := chart.Draw(lab.Results())
	chart.Y, chart.YLabel = "redundancy", "Redundancy used"
	figure.Panels = append(figure.Panels, chart.Draw(lab.Results()).Panels...)
	for _, panel := range figure.Panels {
		figures.LinearAxis(&panel.Y, 0, lab.Results().Row(0).Number("redundancy_max"))
	}
	figure.PanelHeight = 56 * vg.Millimeter
	lab.Show("allocation", figure)
}
