package sim

import (
	"math"
	"testing"

	"lorarelay/model/scenario"
)

func paperWith(sensors, relays, redundancy int) scenario.Scenario {
	s := scenario.Paper()
	s.Sensors.Count, s.Relays.Count, s.Sensors.Redundancy = sensors, relays, redundancy
	return s
}

func mustRun(t testing.TB, s scenario.Scenario, batch Batch) []Tally {
	t.Helper()
	tallies, err := new(Worker).Run(t.Context(), s, batch)
	if err != nil {
		t.Fatal(err)
	}
	return tallies
}

// engineMLR returns the loss rate over some runs, and its standard error.
func engineMLR(t testing.TB, s scenario.Scenario, runs int) (mlr, standardError float64) {
	t.Helper()
	tally := mustRun(t, s, Batch{Seed: 1, Runs: runs})[s.Relays.Count]
	n, perRun := float64(runs), float64(s.MeasurementsPerRun())
	mean := float64(tally.Losses) / n
	return mean / perRun, math.Sqrt(max(0, float64(tally.Squares[1])/n-mean*mean)/(n-1)) / perRun
}

// expectMLR fails unless the engine is within 4 combined standard errors of want.
func expectMLR(t *testing.T, s scenario.Scenario, runs int, want, wantError float64) {
	t.Helper()
	got, gotError := engineMLR(t, s, runs)
	if combined := math.Hypot(gotError, wantError); math.Abs(got-want) > 4*combined {
		t.Errorf("MLR %.5g ± %.2g, want %.5g ± %.2g\n%+v", got, gotError, want, wantError, s)
	}
}
