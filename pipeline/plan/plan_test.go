package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"lorarelay/internal/input/problem"
	"lorarelay/pipeline"
	"lorarelay/pipeline/experiment"
)

func load(t *testing.T, sets ...string) *experiment.Experiment {
	t.Helper()
	e, err := experiment.Load("", append([]string{"duration=20m", "stop.precision=0.1"}, sets...)...)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

type choice struct{ relays, frameMS, jitter float64 }

// exhaustive simulates every design of the small space, with no model and no
// early stop, and picks the unbeaten by the definition.
func exhaustive(t *testing.T, target float64, sets ...string) []choice {
	e := load(t, append(sets, "stages=[simulate]", "sweep={relays.count: {from: 0, to: 4}, sensors.redundancy: {from: 0, to: 6}, sensors.jitter: [0, 0.5, 2]}")...)
	results, err := new(pipeline.Runner).Evaluate(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	var meeting []choice
	for i := range results.Table.Len() {
		if row := results.Table.Row(i); row.Number("mlr_high") <= target {
			meeting = append(meeting, choice{row.Number("relays.count"), row.Number("frame_ms"), row.Number("sensors.jitter")})
		}
	}
	var best []choice
	for _, c := range meeting {
		beaten := slices.ContainsFunc(meeting, func(o choice) bool {
			return o != c && o.relays <= c.relays && o.frameMS <= c.frameMS && o.jitter <= c.jitter
		})
		if !beaten && !slices.Contains(best, c) {
			best = append(best, c)
		}
	}
	slices.SortFunc(best, func(a, b choice) int {
		return cmp.Or(cmp.Compare(a.relays, b.relays), cmp.Compare(a.frameMS, b.frameMS))
	})
	return best
}

func TestSearchEqualsExhaustiveSearch(t *testing.T) {
	space := DefaultSpace()
	space.MaxRelays, space.Jitters = 4, []time.Duration{0, 500 * time.Millisecond, 2 * time.Second}
	for _, c := range []struct {
		target float64
		set    string
	}{
		{0.01, "receiver.interference=strongest"},
		{0.003, "receiver.interference=strongest"},
		{0.01, "receiver.interference=sum"}, // no model applies
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			plan, err := Search(t.Context(), new(pipeline.Runner), load(t, c.set), c.target, space)
			if err != nil {
				t.Fatal(err)
			}
			var got []choice
			for _, d := range plan.Designs {
				s := d.Scenario
				got = append(got, choice{float64(s.Relays.Count), float64(s.FrameTime()) / 1e6, s.Sensors.Jitter.Seconds()})
			}
			if want := exhaustive(t, c.target, c.set); len(want) < 2 || !slices.Equal(got, want) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func TestUnreachableTargetNamesItsLimit(t *testing.T) {
	space := DefaultSpace()
	space.MaxRelays, space.MaxJitter = 1, 0
	for want, c := range map[string]struct {
		target float64
		set    string
	}{
		"Collisions":     {1e-4, "seed=1"},
		"Range":          {1e-4, "radio.power_dbm=-2"},
		"cannot confirm": {1e-12, "seed=1"},
	} {
		plan, err := Search(t.Context(), new(pipeline.Runner), load(t, c.set), c.target, space)
		if err != nil {
			t.Fatal(err)
		}
		limits := strings.Join(plan.Limits, "\n")
		if s := plan.Closest.Scenario; plan.Designs != nil || s.Relays.Count != 1 || s.Sensors.Redundancy != 6 ||
			!strings.Contains(limits, want) || !strings.Contains(limits, "r_max = 6") || !strings.Contains(limits, "--max-relays") {
			t.Errorf("%s: got\n%v\n%s", want, plan.Table(), limits)
		}
	}
}

// With neither capture nor fading, and r = 0, n sensors lose 1 − (1 − 2w/3t)^(n−1).
// That is 0.1 at 26.96 sensors, and the upper limit must be under it too.
func TestMaxSensorsAgainstClosedForm(t *testing.T) {
	for _, interference := range []string{"strongest", "sum"} {
		e := load(t, "sensors.redundancy=0", "receiver={capture_db: none, interference: "+interference+"}", "propagation.fading=none", "stop.precision=0.01")
		plan, err := MaxSensors(t.Context(), new(pipeline.Runner), e, 0.1)
		if err != nil {
			t.Fatal(err)
		}
		if got := plan.Designs[0].Scenario.Sensors.Count; got != 26 {
			t.Errorf("%s: %d sensors, want 26", interference, got)
		}
	}
}

func TestLastPassing(t *testing.T) {
	const most = 20
	for limit := 0; limit <= most; limit++ {
		for guess := 1; guess <= most; guess++ {
			if got := lastPassing(guess, most, func(n int) bool { return n <= limit }); got != limit {
				t.Fatalf("from %d: got %d, want %d", guess, got, limit)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	pinned := DefaultSpace()
	pinned.MinRedundancy = 7
	for want, search := range map[string]func() (*Plan, error){
		"below 1":   func() (*Plan, error) { return Search(t.Context(), nil, load(t), 1, DefaultSpace()) },
		"above 0":   func() (*Plan, error) { return MaxSensors(t.Context(), nil, load(t), 0) },
		"r_max = 6": func() (*Plan, error) { return Search(t.Context(), nil, load(t), 0.1, pinned) },
		"sweeps": func() (*Plan, error) {
			return Search(t.Context(), nil, load(t, "sweep.seed=[1, 2]"), 0.1, DefaultSpace())
		},
	} {
		if _, err := search(); !problem.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
