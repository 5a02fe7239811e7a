// Package coverage tells the networks that both models start from, with equal
// sensors and ideal receivers, from those that only simulation can judge.
package coverage

import (
	"reflect"
	"slices"

	"lorarelay/model/scenario"
)

// Plain returns a scenario without its list or groups, if they make no sensor
// differ. The text names the first feature that neither model has a term for,
// and is empty if there is none.
func Plain(s scenario.Scenario) (plain scenario.Scenario, lacking string) {
	if s.Mixed() {
		if s, lacking = equalised(s); lacking != "" {
			return s, lacking
		}
	}
	switch power := s.Sensors.PowerDBm; {
	case power != nil && *power != s.Radio.PowerDBm:
		return s, "a sensors' power other than radio.power_dbm"
	case len(s.Walls) > 0:
		return s, "walls"
	case s.Receiver.Interference == scenario.Energy:
		return s, "interference by energy"
	case s.Receiver.WeakFrames == scenario.Interfere:
		return s, "weak frames that interfere"
	case s.Receiver.Demodulators > 0:
		return s, "a limit on demodulators"
	case s.Relays.Count > 0:
		lacking = Relays(s.Relays)
	}
	s.Sensors.PowerDBm = nil
	return s, lacking
}

// Relays names what sets relays apart from the paper's, or is empty.
func Relays(r scenario.Relays) string {
	switch {
	case r.Listens == scenario.OneChannel:
		return "one-channel relays"
	case r.Frames == scenario.Shared:
		return "relays' frames that collide"
	}
	return ""
}

func equalised(s scenario.Scenario) (scenario.Scenario, string) {
	const unequal = "unequal sensors"
	cohorts := s.Cohorts()
	if len(cohorts) == 0 {
		return s, "groups without sensors"
	}
	if slices.ContainsFunc(cohorts, func(c scenario.Cohort) bool { return len(c.Choices) > 1 || c.Choices[0] != cohorts[0].Choices[0] }) {
		return s, unequal
	}
	placement := cohorts[0].Placement
	if positions := s.SensorPositions(); positions != nil {
		placement = scenario.Placement{Fixed: positions}
	} else if slices.ContainsFunc(cohorts, func(c scenario.Cohort) bool { return !reflect.DeepEqual(c.Placement, placement) }) {
		return s, "groups with placements of their own"
	}
	s = s.For(cohorts[0].Choices[0])
	s.Sensors.Placement = placement
	return s, ""
}
