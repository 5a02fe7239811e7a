//go:build ignore

package main

import (
	"context"
	"fmt"
	"os"

	"gonum.org/v1/gonum/stat"

	"lorarelay/figures"
	"lorarelay/figures/table"
	"lorarelay/model"
	"lorarelay/model/lora"
	"lorarelay/model/scenario"
	"lorarelay/pipeline/lab"
	"lorarelay/sim"
)

func main() {
	results := lab.Run(os.Args[1], "sweep.sensors.count=[20, 40]")
	lab.Save("counts", results)
	fmt.Printf("mean %.6g\n", stat.Mean(results.Numbers("mlr"), nil))
	stored := lab.Load("stored/results.csv")
	fmt.Println("stored", stored.At("relays.count", 1).Numbers("losses"))

	s := lab.Scenario("base.yaml")
	s.Sensors.SpreadingFactor, s.Receiver.Sensitivity = 10, scenario.Sensitivity{Table: lora.SX1276}
	fmt.Println("frame", s.FrameTime(), s.RelayCapacity(), s.MaxRedundancy(), lab.Simulate(s).Number("losses"))
	estimate, err := sim.Simulate(context.Background(), s, 3, sim.Stop{Runs: 50})
	fmt.Println("engine", estimate.Losses, estimate.Measurements, err)
	terms, err := model.Paper(s, model.PlacementDistances(s))
	fmt.Printf("paper %.6g %v\n", terms.MLP, err)
	allocation, err := model.Allocate(s, 0.02, model.Refined)
	fmt.Println("allocation", allocation.Least, allocation.Used, err)

	sensors, relays, err := sim.Layout(s, 3, 0)
	fmt.Printf("first sensor %.6g %v\n", sensors[0].X, err)
	lab.Show("floor", figures.Floor{Sensors: sensors, Relays: relays, Gateways: s.Gateways}.Draw())
	lab.Save("own", table.New(table.Texts("name", []string{"=a"}), table.Numbers("rate", []float64{1.7e-7})))
}
