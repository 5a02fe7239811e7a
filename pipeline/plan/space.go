package plan

import (
	"cmp"
	"slices"
	"time"

	"lorarelay/internal/input/problem"
	"lorarelay/model/lora"
	"lorarelay/model/scenario"
)

// A Space bounds the designs to search. Those that the network cannot hold, such
// as a redundancy over r_max, are left out.
type Space struct {
	MinRelays, MaxRelays         int
	MinRedundancy, MaxRedundancy int
	// Jitters lists the values to try. If it is empty, they are 0 and steps of
	// 1, 2 and 5 from two frame times up, within MinJitter and MaxJitter.
	Jitters              []time.Duration
	MinJitter, MaxJitter time.Duration
}

// DefaultSpace has up to 16 relays, and any redundancy and jitter.
func DefaultSpace() Space {
	return Space{MaxRelays: 16, MaxRedundancy: lora.MaxFrameBytes, MaxJitter: scenario.MaxPeriod}
}

func (sp Space) designs(network scenario.Scenario) ([]*Design, error) {
	if min(sp.MinRelays, sp.MinRedundancy, int(sp.MinJitter)) < 0 || sp.MinRelays > sp.MaxRelays || sp.MinRedundancy > sp.MaxRedundancy || sp.MinJitter > sp.MaxJitter {
		return nil, problem.New("the bounds leave nothing to search; each must be zero or more, and each least at most its greatest")
	}
	jitters := sp.jitters(network)
	// What the user insists on must exist.
	for _, jitter := range jitters {
		network = withJitter(network.WithRedundancy(sp.MinRedundancy), jitter)
		network.Relays.Count = sp.MinRelays
		if err := network.Validate(); err != nil {
			return nil, problem.New("the search is bound to a network that cannot exist:\n%v", err)
		}
	}
	mostRelays := sp.MinRelays
	for network.Relays.Count++; network.Relays.Count <= sp.MaxRelays && network.Validate() == nil; network.Relays.Count++ {
		mostRelays++
	}

	var designs []*Design
	profiles, mostRedundancy := network.Profiles(), sp.MaxRedundancy
	for _, profile := range profiles {
		mostRedundancy = min(mostRedundancy, network.For(profile).MaxRedundancy())
	}
	for r := sp.MinRedundancy; r <= mostRedundancy; r++ {
		// More redundancy in a frame of the same length is never worse.
		grows := func(p scenario.Profile) bool {
			return network.For(p).WithRedundancy(r+1).FrameTime() > network.For(p).WithRedundancy(r).FrameTime()
		}
		if r < mostRedundancy && !slices.ContainsFunc(profiles, grows) {
			continue
		}
		for _, jitter := range jitters {
			for network.Relays.Count = sp.MinRelays; network.Relays.Count <= mostRelays; network.Relays.Count++ {
				if s := withJitter(network.WithRedundancy(r), jitter); s.Validate() == nil {
					designs = append(designs, newDesign(s))
				}
			}
		}
	}
	return designs, nil
}

// withJitter gives all sensors one jitter.
func withJitter(s scenario.Scenario, jitter time.Duration) scenario.Scenario {
	sensors := &s.Sensors
	sensors.Jitter, sensors.Groups, sensors.List = jitter, slices.Clone(sensors.Groups), slices.Clone(sensors.List)
	for i := range sensors.Groups {
		sensors.Groups[i].Settings.Jitter = nil
	}
	for i := range sensors.List {
		sensors.List[i].Settings.Jitter = nil
	}
	return s
}

// busiest is the scenario of the sensor with the shortest period.
func busiest(s scenario.Scenario) scenario.Scenario {
	return s.For(slices.MinFunc(s.Profiles(), func(a, b scenario.Profile) int { return cmp.Compare(a.Period, b.Period) }))
}

func (sp Space) jitters(network scenario.Scenario) []time.Duration {
	s := busiest(network)
	const mostSteps = 8 // beyond a few hundred frame times, more jitter changes nothing
	jitters := slices.Clone(sp.Jitters)
	if len(jitters) == 0 {
		jitters = append(jitters, sp.MinJitter)
		most, least := min(sp.MaxJitter, s.Sensors.Period), max(2*s.WithRedundancy(0).FrameTime(), sp.MinJitter+1)
		for decade := time.Millisecond; s.Sensors.Traffic == scenario.Periodic && decade <= 10*most; decade *= 10 {
			for _, step := range []time.Duration{decade, 2 * decade, 5 * decade} {
				if step >= min(least, most) && most > sp.MinJitter && len(jitters) <= mostSteps {
					jitters = append(jitters, min(step, most))
				}
			}
		}
	}
	slices.Sort(jitters)
	return slices.Compact(jitters)
}
