package model

import (
	"errors"
	"math"
	"testing"
	"time"

	"lorarelay/model/scenario"
)

func TestRefinedRefuses(t *testing.T) {
	summed, busy := paperWith(60, 2, 3), paperWith(2, 0, 0)
	summed.Receiver.Interference = scenario.Sum
	busy.Radio.DutyCycle, busy.Sensors.Period = 1, 300*time.Millisecond
	crowded := paperWith(40_000, 0, 3)
	crowded.Sensors.Traffic = scenario.Poisson
	crowded.Gateways = make([]scenario.Position, 100)
	for reason, s := range map[string]scenario.Scenario{
		"summed interference":                                summed,
		"sensors that are on air more than half of the time": busy,
		"this many overlapping frames at this many gateways": crowded,
	} {
		mlp, err := Refined(s)
		var notCovered *NotCoveredError
		if !math.IsNaN(mlp) || !errors.As(err, &notCovered) || *notCovered != (NotCoveredError{"refined", reason}) || RefinedCovers(s) == nil {
			t.Errorf("%s: got %v, %v", reason, mlp, err)
		}
	}
	var violations scenario.Violations
	if mlp, err := Refined(paperWith(0, 0, 0)); !math.IsNaN(mlp) || !errors.As(err, &violations) {
		t.Errorf("no sensors: got %v, %v", mlp, err)
	}
}
