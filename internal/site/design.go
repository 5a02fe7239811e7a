package site

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"lorarelay/internal/site/search"
	"lorarelay/model/scenario"
	"lorarelay/sim"
)

// A Design is a network, and what one simulation says of it.
type Design struct {
	Scenario scenario.Scenario
	// Added are the last of the scenario's gateways and relays.
	Added search.Hardware
	Cost  float64
	// BatteryYears is the shortest life, or NaN without batteries.
	BatteryYears, MeanCurrentUA float64

	Seed     uint64
	Runs     int
	MLR      sim.Interval
	EnergyMJ float64 // per delivered measurement
	// Sensors has each one's loss rate, if all stand at fixed places. If not,
	// Groups has each group's, where there are groups.
	Sensors []sim.Interval
	Groups  map[string]sim.Interval
	// WorstMLR is that of the worst sensor or, with random places, of each run's worst.
	WorstMLR float64
}

// Judged lists the loss rates that a target is for: each sensor's, or the mean.
func (d *Design) Judged(everySensor bool) []sim.Interval {
	if everySensor {
		return d.Sensors
	}
	return []sim.Interval{d.MLR}
}

// Worst has the greatest value and the greatest limits of some intervals.
func Worst(rates []sim.Interval) (worst sim.Interval) {
	for _, rate := range rates {
		worst = sim.Interval{Value: max(worst.Value, rate.Value), Low: max(worst.Low, rate.Low), High: max(worst.High, rate.High)}
	}
	return worst
}

// A Sensor is one sensor of a design.
type Sensor struct {
	Name, Group  string
	Position     scenario.Position
	Profile      scenario.Profile
	MLR          sim.Interval
	BatteryYears float64
	CurrentUA    float64
}

// List has the design's sensors. Those placed at random stand where they do in
// the first run, and have their group's loss rate.
func (d *Design) List(names []string) ([]Sensor, error) {
	s := d.Scenario
	positions, _, err := sim.Layout(s, d.Seed, 0)
	if err != nil {
		return nil, err
	}
	var list []Sensor
	for _, cohort := range s.Cohorts() {
		for range cohort.Count {
			i, profile := len(list), cohort.Choices[0]
			if len(cohort.Choices) > 1 {
				lossDB := math.Inf(1)
				for _, gateway := range s.Gateways {
					lossDB = min(lossDB, s.PathLossDB(positions[i], gateway))
				}
				profile = cohort.Choices[s.Choose(&cohort, lossDB)]
			}
			rate := cmp.Or(d.Groups[cohort.Group], d.MLR)
			if d.Sensors != nil {
				rate = d.Sensors[i]
			}
			list = append(list, Sensor{
				Name: cmp.Or(names[i], "sensor "+strconv.Itoa(i+1)), Group: cohort.Group, Position: positions[i], Profile: profile, MLR: rate,
				BatteryYears: s.For(profile).BatteryYears(), CurrentUA: s.For(profile).MeanCurrentUA(),
			})
		}
	}
	return list, nil
}

func shortestLife(s scenario.Scenario) float64 {
	var lives []float64
	for _, profile := range s.Profiles() {
		if years := s.For(profile).BatteryYears(); !math.IsNaN(years) {
			lives = append(lives, years)
		}
	}
	if lives == nil {
		return math.NaN()
	}
	return slices.Min(lives)
}

func valid(s scenario.Scenario) bool { return s.Validate() == nil }
