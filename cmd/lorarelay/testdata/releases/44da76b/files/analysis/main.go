package main

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"lorarelay/pipeline/lab"
	"lorarelay/sim"
)

func main() {
	var losses, frames []int
	for run := 1; run <= 5; run++ {
		lost, counted := missed(lab.Trace("../floor.yaml", run))
		losses, frames = append(losses, lost), append(frames, counted)
	}
	fmt.Println(losses, frames)
	fmt.Printf("%.4f\n", sim.LossRate(losses, frames, 30))
	fmt.Println(len(lab.TraceTable("../floor.yaml", 1).Texts("outcome")))

	sensors := lab.Sensors("../hall.yaml")
	lab.Save("sensors", sensors)
	lab.Save("breakdown", lab.Breakdown("../hall.yaml"))
	lab.SaveLaTeX("sensors", sensors.Select("name", "mlr"))
	rates := mat.NewVecDense(5, sensors.Numbers("mlr"))
	fmt.Printf("%.6f\n", mat.Sum(rates))
}
