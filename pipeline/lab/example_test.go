package lab_test

import (
	"fmt"

	"lorarelay/pipeline/lab"
)

// The empty path is the paper's setup, and each further argument is a --set.
func ExampleRun() {
	results := lab.Run("", "sweep.sensors.jitter=[0s, 2s]", "stop.precision=10%")
	for _, point := range results.GroupBy("sensors.jitter") {
		fmt.Printf("%s s of jitter: %.3f\n", point.Values[0], point.Table.Number("mlr"))
	}
	// Output:
	// 0 s of jitter: 0.014
	// 2 s of jitter: 0.002
}

// The models take milliseconds, so they suit a first look over many points.
func ExampleModel() {
	results := lab.Model("", "sweep.relays.count={from: 0, to: 16}")
	loss := results.Numbers("mlp_refined")
	enough := results.Filter(func(row int) bool { return loss[row] < 0.01 })
	fmt.Println(enough.Row(0).Number("relays.count"), "relays keep the loss under 1 %")
	// Output: 3 relays keep the loss under 1 %
}

// A scenario is a plain value, so a script can build networks that no sweep describes.
func ExampleSimulate() {
	s := lab.Scenario("", "sensors.redundancy=0")
	s.Sensors.Count *= 2
	fmt.Printf("%d sensors lose %.1f\n", s.Sensors.Count, lab.Simulate(s).Number("mlr"))
	// Output: 120 sensors lose 0.3
}
