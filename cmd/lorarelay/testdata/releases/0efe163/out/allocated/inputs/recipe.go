//go:build ignore

package main

import (
	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

func main() {
	results := lab.Results().Where("radio.channel_draw", "per-frame")
	figure := figures.Chart{X: "relays.count", Y: "energy_mj", By: []string{"sensors.redundancy"}}.Draw(results)
	figure.Panels[0].Title.Text = "Energy"
	lab.Show("energy", figure)
}
