package sim

import (
	"testing"
	"time"

	"lorarelay/internal/testkit"
	"lorarelay/model/scenario"
)

// releasedScenario is row i of testdata/released.csv: the benchmarks' scenarios, then random ones.
func releasedScenario(i int) scenario.Scenario {
	jitter, poisson := paperWith(60, 2, 3), paperWith(120, 2, 3)
	jitter.Sensors.Jitter, poisson.Sensors.Traffic = 2*time.Second, scenario.Poisson
	if fixed := []scenario.Scenario{paperWith(60, 8, 3), paperWith(160, 8, 3), jitter, poisson}; i < len(fixed) {
		return fixed[i]
	}
	return testkit.RandomScenario(uint64(i))
}

// The file holds what the first release simulated. It must never be regenerated.
func TestASeedKeepsItsNumbers(t *testing.T) {
	t.Parallel()
	w := new(Worker)
	for i, row := range testkit.ReadCSV(t, "testdata/released.csv") {
		s := releasedScenario(i)
		tallies, err := w.Run(t.Context(), s, Batch{Seed: 7, First: 2, Runs: 20})
		if err != nil {
			t.Fatal(err)
		}
		last := tallies[s.Relays.Count]
		got := [...]uint64{tallies[0].Losses, last.Losses, last.Squares[1], last.WorstSensorLosses}
		for k, column := range []string{"losses_without_relays", "losses", "squares", "worst_sensor"} {
			if int(got[k]) != row.Int(column) {
				t.Errorf("scenario %d: %s is %d, and was %d", i, column, got[k], row.Int(column))
			}
		}
	}
}
