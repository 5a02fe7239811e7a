package scenario_test

import (
	"errors"
	"fmt"

	"lorarelay/model/scenario"
)

// Start from the paper's network, and change what differs.
func Example() {
	s := scenario.Paper()
	fmt.Println(s.FrameTime(), s.RelayCapacity(), s.MaxRedundancy())

	s.Sensors.Redundancy = 6
	fmt.Println(s.FrameTime(), s.Validate())
	// Output:
	// 206.848ms 93 6
	// 247.808ms <nil>
}

// Each violation names the settings that could mend it.
func ExampleScenario_Validate() {
	s := scenario.Paper()
	s.Sensors.Jitter = 2 * s.Sensors.Period
	if violations, ok := errors.AsType[scenario.Violations](s.Validate()); ok {
		fmt.Println(violations[0].Keys[0])
	}
	// Output: sensors.jitter
}
