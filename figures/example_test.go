package figures_test

import (
	"fmt"
	"log"
	"maps"
	"slices"

	"lorarelay/figures"
	"lorarelay/figures/table"
)

// A chart takes its labels, its scale and its error bars from the columns' names.
// In a script, lab.Show writes the files.
func ExampleChart() {
	results := table.New(
		table.Numbers("relays.count", []float64{0, 1, 8}),
		table.Numbers("mlr", []float64{0.014, 0.012, 0.006}))
	figure := figures.Chart{X: "relays.count", Y: "mlr", Targets: []float64{0.01}}.Draw(results)
	files, err := figure.Files("loss")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(figure.Panels[0].Y.Label.Text, "against", figure.Panels[0].X.Label.Text)
	fmt.Println(slices.Sorted(maps.Keys(files)))
	// Output:
	// Measurement loss rate against Number of relays
	// [loss.pdf loss.png loss.svg]
}

// Any other figure starts from an empty plot. Set the axes after adding the data.
func ExampleOf() {
	curve := figures.Series{X: []float64{0, 1, 2}, Y: []float64{0.15, 0.0225, 0.0034}, Style: figures.StyleOf(0)}
	p := figures.NewPlot("Independent frames", "Redundancy", "Loss")
	p.Add(curve)
	figures.LinearAxis(&p.X, curve.X...)
	figures.LogAxis(&p.Y, curve.Y...)
	figure := figures.Of(p)
	figure.Legend("15 % of frames lost", curve.Style)
	fmt.Println("the loss axis runs from", p.Y.Min, "to", p.Y.Max)
	// Output: the loss axis runs from 0.002 to 0.2
}
