package sim_test

import (
	"context"
	"fmt"
	"log"

	"lorarelay/model/scenario"
	"lorarelay/sim"
)

func ExampleSimulate() {
	estimate, err := sim.Simulate(context.Background(), scenario.Paper(), 1, sim.DefaultStop())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f, from %.3f to %.3f\n", estimate.MLR.Value, estimate.MLR.Low, estimate.MLR.High)
	// Output: 0.015, from 0.014 to 0.016
}

// One batch gives every smaller relay count too.
func ExampleWorker_Run() {
	s := scenario.Paper()
	s.Relays.Count = 2
	tallies, err := new(sim.Worker).Run(context.Background(), s, sim.Batch{Seed: 1, Runs: 500})
	if err != nil {
		log.Fatal(err)
	}
	for relays, tally := range tallies {
		fmt.Printf("%d relays: %.3f\n", relays, tally.Estimate(s).MLR.Value)
	}
	// Output:
	// 0 relays: 0.015
	// 1 relays: 0.012
	// 2 relays: 0.011
}
