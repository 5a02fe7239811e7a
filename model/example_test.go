package model_test

import (
	"fmt"
	"log"

	"lorarelay/model"
	"lorarelay/model/scenario"
)

func ExamplePaper() {
	s := scenario.Paper()
	terms, err := model.Paper(s, model.PlacementDistances(s))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1e\n", terms.MLP)
	// Output: 1.8e-04
}

// Where a model does not apply, it says why and gives no number.
func ExampleRefined() {
	s := scenario.Paper()
	mlp, err := model.Refined(s)
	fmt.Printf("%.3f %v\n", mlp, err)

	s.Receiver.Interference = scenario.Sum
	fmt.Println(model.Refined(s))
	// Output:
	// 0.015 <nil>
	// NaN the refined model does not cover summed interference
}

// Two repeats meet the target by the paper's model, and a third fits in the same frame.
func ExampleAllocate() {
	s := scenario.Paper()
	allocation, err := model.Allocate(s, 0.01, model.PaperMLP(model.PlacementDistances(s)))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", allocation)
	// Output: {Least:2 Used:3 Met:true}
}
