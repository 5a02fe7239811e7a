//go:build ignore

// What does redundancy cost in battery life, and which amounts come free? A frame
// grows by whole blocks of symbols, so some further bytes take no more time on air.
//
//	lorarelay script examples/scripts/battery.go [EXPERIMENT.yaml]
package main

import (
	"fmt"
	"os"
	"time"

	"lorarelay/figures"
	"lorarelay/figures/table"
	"lorarelay/pipeline/lab"
)

// The part of a battery that is left for sending.
const budgetMAh = 2000

func main() {
	experiment := "" // the paper's setup
	if len(os.Args) > 1 {
		experiment = os.Args[1]
	}
	s := lab.Scenario(experiment)
	results := lab.Run(experiment, fmt.Sprintf("sweep.sensors.redundancy={from: 0, to: %d}", s.MaxRedundancy()))

	budgetMJ := budgetMAh * time.Hour.Seconds() * s.Radio.SupplyV
	var days []float64
	for r := range results.Len() {
		frames := budgetMJ / s.WithRedundancy(r).FrameEnergyMJ()
		days = append(days, frames*s.Sensors.Period.Hours()/24)
	}
	results = results.With(table.Numbers("battery_days", days))
	lab.Table(results.Select("redundancy", "frame_ms", "battery_days", "mlr"))

	for _, group := range results.GroupBy("frame_ms") {
		best := group.Table.SortBy("mlr").Row(0)
		fmt.Printf("For %.0f days of battery, take redundancy %.0f: it loses %s.\n",
			best.Number("battery_days"), best.Number("redundancy"), table.Short(best.Number("mlr")))
	}

	loss := figures.Chart{X: "redundancy", Y: "mlr"}.Draw(results)
	life := figures.Chart{X: "redundancy", Y: "battery_days", YLabel: "Battery life (days)"}.Draw(results)
	lab.Show("battery", figures.Of(loss.Panels[0], life.Panels[0]))
}
