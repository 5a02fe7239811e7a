//go:build ignore

// Figure 1: the network, as the simulator places it in its first run.
package main

import (
	"gonum.org/v1/plot/vg/draw"

	"lorarelay/figures"
	"lorarelay/model/scenario"
	"lorarelay/pipeline/lab"
	"lorarelay/sim"
)

func main() {
	network := scenario.Paper()
	network.Relays.Count = 4
	sensors, relays, err := sim.Layout(network, 1, 0)
	if err != nil {
		panic(err)
	}
	figure := figures.Floor{Sensors: sensors, Relays: relays, Gateways: network.Gateways}.Draw()

	// Follow the measurement of the sensor that stands most in the clear.
	sensor := sensors[0]
	for _, s := range sensors {
		if s.Y-2*s.X > sensor.Y-2*sensor.X {
			sensor = s
		}
	}
	path := func(label string, line draw.LineStyle, from, to scenario.Position) {
		figure.Panels[0].Add(figures.Arrow{FromX: from.X, FromY: from.Y, ToX: to.X, ToY: to.Y, Line: line})
		figure.Legend(label, figures.Style{Line: line})
	}
	path("direct", figures.StyleOf(0).Line, sensor, network.Gateways[0])
	for _, relay := range relays {
		path("overheard", figures.StyleOf(1).Line, sensor, relay)
		path("forwarded", figures.StyleOf(2).Line, relay, network.Gateways[0])
	}
	lab.Show("fig1", figure)
}
