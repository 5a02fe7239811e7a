package sim

import (
	"math"
	"slices"
	"testing"
)

func TestOwnCountsGiveTheEnginesInterval(t *testing.T) {
	const runs = 40
	s, w := paperWith(60, 0, 3), new(Worker)
	var losses []int
	var total Tally
	for run := range runs {
		tallies, err := w.Run(t.Context(), s, Batch{Seed: 1, First: run, Runs: 1})
		if err != nil {
			t.Fatal(err)
		}
		total.Add(tallies[0])
		losses = append(losses, int(tallies[0].Losses))
	}
	got, want := LossRate(losses, slices.Repeat([]int{s.MeasurementsPerRun()}, runs), 60), total.Estimate(s).MLR
	if got.Value != want.Value || math.Abs(got.Low/want.Low-1) > 1e-9 || math.Abs(got.High/want.High-1) > 1e-9 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOwnCountsWithNoLossHaveAnUpperBound(t *testing.T) {
	if got := LossRate([]int{0, 0, 0}, []int{100, 200, 300}, 10); got.Value != 0 || got.Low != 0 || !(got.High > 0 && got.High < 1) {
		t.Error(got)
	}
}

func TestImpossibleCountsAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		losses, measurements []int
		sensors              int
	}{
		"no run": {nil, nil, 1}, "unequal lengths": {[]int{1}, []int{5, 5}, 1}, "swapped": {[]int{5}, []int{1}, 1},
		"negative": {[]int{-1}, []int{5}, 1}, "no sensor": {[]int{1}, []int{5}, 0}, "nothing counted": {[]int{0}, []int{0}, 1},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if _, refused := recover().(error); !refused {
					t.Error("the counts were taken")
				}
			}()
			LossRate(c.losses, c.measurements, c.sensors)
		})
	}
}
