package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"lorarelay/figures"
	"lorarelay/sim"
)

const mostMaps = 12

// maps draws the floor for the first points whose sensors stand at fixed places.
// Random places get one map, if there is a single point or a floor plan to check.
func (r *Results) maps() ([]Drawing, error) {
	var drawings []Drawing
	for i := range r.outcomes {
		o := &r.outcomes[i]
		if len(o.sensors) == 0 && (drawings != nil || len(r.outcomes) > 1 && o.Scenario.Walls == nil && !o.Scenario.Mixed()) {
			continue
		}
		if len(drawings) == mostMaps {
			r.Notes = append(r.Notes, fmt.Sprintf("Only the first %d points have a map; sensors.csv has all.", mostMaps))
			break
		}
		floor, err := o.floor(r.experiment.SweepKeys)
		if err != nil {
			return nil, err
		}
		drawings = append(drawings, Drawing{"map", floor.Draw()})
	}
	return drawings, nil
}

func (o *outcome) floor(sweepKeys []string) (floor figures.Floor, err error) {
	s := o.Scenario
	floor = figures.Floor{Gateways: s.Gateways, Walls: s.Walls, SensorNames: o.SensorNames()}
	floor.Sensors, floor.Relays, err = sim.Layout(s, o.Seed, 0)
	for _, sensor := range o.sensors {
		floor.SensorMLR = append(floor.SensorMLR, sensor.mlr.Value)
	}
	for _, cohort := range s.Cohorts() {
		floor.SensorGroups = append(floor.SensorGroups, slices.Repeat([]string{cohort.Group}, cohort.Count)...)
	}
	var title []string
	for i, key := range sweepKeys {
		const longest = 40
		value := []rune(o.SweepValues[i])
		if len(value) > longest {
			value = append(value[:longest], '…')
		}
		title = append(title, key+" = "+string(value))
	}
	floor.Title = strings.Join(title, ", ")
	if s.SensorPositions() == nil || s.Relays.Count > 0 && s.Relays.Placement.Fixed == nil {
		floor.Title = strings.TrimSpace(floor.Title + "\nRandom places are those of the first run")
	}
	return floor, err
}
