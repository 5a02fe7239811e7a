//go:build ignore

// Where should a single relay stand? This moves it along the line from the gateway
// through a far cluster of sensors, and draws with gonum/plot directly.
//
//	lorarelay script examples/scripts/relay.go
package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"lorarelay/figures"
	"lorarelay/figures/table"
	"lorarelay/model/scenario"
	"lorarelay/pipeline/lab"
)

func main() {
	s := lab.Scenario("", "sensors.count=20", "sensors.placement={box: {x: [90, 100], y: [-5, 5]}}")
	alone := lab.Simulate(s).Number("mlr")

	curve := figures.Series{Style: figures.StyleOf(0)}
	for x := 10.0; x <= 100; x += 10 {
		s.Relays.Count = 1
		s.Relays.Placement = scenario.Placement{Fixed: []scenario.Position{{X: x, Y: 0}}}
		result := lab.Simulate(s)
		curve.X = append(curve.X, x)
		curve.Y = append(curve.Y, result.Number("mlr"))
		curve.Low = append(curve.Low, result.Number("mlr_low"))
		curve.High = append(curve.High, result.Number("mlr_high"))
	}
	best := floats.MinIdx(curve.Y)
	fmt.Printf("The best place is %.0f m from the gateway. There the relay cuts the loss from %s to %s.\n",
		curve.X[best], table.Short(alone), table.Short(curve.Y[best]))

	p := figures.NewPlot("Sensors 90 to 100 m from the gateway", "Relay's distance from the gateway (m)", "Measurement loss rate")
	figures.Grid(p)
	p.Add(figures.Level{Y: alone, Line: figures.StyleOf(1).Line}, curve)
	figures.LinearAxis(&p.X, curve.X...)
	figures.LinearAxis(&p.Y, 0, math.Max(alone, floats.Max(curve.High)))
	figure := figures.Of(p)
	figure.Legend("one relay", curve.Style)
	figure.Legend("no relay", figures.StyleOf(1).LineOnly())
	lab.Show("relay", figure)
}
