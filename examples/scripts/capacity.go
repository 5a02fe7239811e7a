//go:build ignore

// How many sensors can one gateway serve within a loss target? The refined model
// finds the limit for each redundancy, and a simulation checks it.
//
//	lorarelay script examples/scripts/capacity.go -target 0.01
package main

import (
	"flag"
	"fmt"
	"sort"

	"lorarelay/figures/table"
	"lorarelay/model"
	"lorarelay/model/scenario"
	"lorarelay/pipeline/lab"
)

const mostSensors = 1000

// capacity is the most sensors whose modelled loss is within the target.
func capacity(s scenario.Scenario, target float64) int {
	return sort.Search(mostSensors, func(count int) bool {
		s.Sensors.Count = count + 1
		loss, err := model.Refined(s)
		if err != nil {
			panic(err)
		}
		return loss > target
	})
}

func main() {
	target := flag.Float64("target", 0.01, "the highest acceptable loss rate")
	flag.Parse()

	var redundancies, counts, losses []float64
	for _, r := range []int{1, 3, 6} {
		s := scenario.Paper().WithRedundancy(r)
		s.Sensors.Count = capacity(s, *target)
		if s.Sensors.Count == 0 {
			fmt.Printf("With redundancy %d, even one sensor misses the target.\n", r)
			continue
		}
		redundancies = append(redundancies, float64(r))
		counts = append(counts, float64(s.Sensors.Count))
		losses = append(losses, lab.Simulate(s).Number("mlr"))
	}

	answer := table.New(table.Numbers("redundancy", redundancies), table.Numbers("most_sensors", counts), table.Numbers("simulated_mlr", losses))
	lab.Table(answer)
	lab.Save("capacity", answer)
}
