package scenario_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"lorarelay/model/lora"
	"lorarelay/model/scenario"
)

type change = func(*scenario.Scenario)

func changed(edit change) scenario.Scenario {
	s := scenario.Paper()
	edit(&s)
	return s
}

func eu868(s *scenario.Scenario) {
	s.Radio.Region, s.Radio.ChannelsMHz = lora.EU868, []float64{868.1, 868.3, 868.5}
}

func TestCapacityAndMaxRedundancy(t *testing.T) {
	for name, c := range map[string]struct {
		edit    change
		v, rMax int
	}{
		"paper":            {func(*scenario.Scenario) {}, 93, 6},
		"LoRaWAN overhead": {func(s *scenario.Scenario) { s.Radio.OverheadBytes = 13 }, 87, 0},
		"storage binds":    {func(s *scenario.Scenario) { s.Sensors.StorageBytes = 2 }, 93, 2},
		"255 bytes bind":   {func(s *scenario.Scenario) { s.Relays.TransmitWindow = time.Second }, 127, 6},
		"242 bytes bind":   {func(s *scenario.Scenario) { eu868(s); s.Relays.TransmitWindow = time.Second }, 121, 6},
		"nothing fits":     {func(s *scenario.Scenario) { s.Sensors.SpreadingFactor = 12 }, 93, -1},
	} {
		s := changed(c.edit)
		if v, rMax := s.RelayCapacity(), s.MaxRedundancy(); v != c.v || rMax != c.rMax {
			t.Errorf("%s: v = %d and r_max = %d, want %d and %d", name, v, rMax, c.v, c.rMax)
		}
	}
}

func TestValidateNamesTheLimit(t *testing.T) {
	for want, edit := range map[string]change{
		"r_max = 6":                func(s *scenario.Scenario) { s.Sensors.Redundancy = 7 },
		"a period of 1m22.8s fits": func(s *scenario.Scenario) { s.Sensors.SpreadingFactor = 12 },
		"LoRa's 255 bytes":         func(s *scenario.Scenario) { s.Sensors.MeasurementBytes, s.Radio.OverheadBytes = 250, 13 },
		"the 51 bytes that eu868":  func(s *scenario.Scenario) { eu868(s); s.Sensors.MeasurementBytes = 52 },
		"at most 101 relays":       func(s *scenario.Scenario) { s.Relays.Count = 102 },
		"cannot keep a separation": func(s *scenario.Scenario) { s.Relays.Count, s.Relays.MinSeparationM = 8, 9 },
		"at 860 or 868 MHz":        func(s *scenario.Scenario) { s.Radio.Region = lora.EU868 },
		"863 to 865 MHz":           func(s *scenario.Scenario) { eu868(s); s.Radio.ChannelsMHz = []float64{864, 868.1} },
		"window of 101ms fits":     func(s *scenario.Scenario) { s.Relays.Count, s.Relays.ReceiveWindow = 1, 10*time.Second },
		"longer than the period":   func(s *scenario.Scenario) { s.Sensors.Jitter = time.Minute },
		"1000000000 frames":        func(s *scenario.Scenario) { s.Sensors.Count, s.Duration = 100_000, 1000*time.Hour },
		"no value for SF10":        func(s *scenario.Scenario) { s.Receiver.Sensitivity = scenario.Sensitivity{} },
		"sensors.period: must be":  func(s *scenario.Scenario) { *s = scenario.Scenario{} },
		"than the 1 given": func(s *scenario.Scenario) {
			s.Sensors.Placement = scenario.Placement{Fixed: []scenario.Position{{X: 1}}}
		},
	} {
		err := changed(edit).Validate()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestValidateAcceptsWhatFits(t *testing.T) {
	for _, edit := range []change{
		eu868,
		func(s *scenario.Scenario) { s.Relays.Count = 60 },
		// Each sub-band bears half of the 1.4 %.
		func(s *scenario.Scenario) {
			eu868(s)
			s.Radio.ChannelsMHz, s.Radio.DutyCycle, s.Sensors.Period = []float64{867.1, 868.1}, 1, 15*time.Second
		},
	} {
		if err := changed(edit).Validate(); err != nil {
			t.Error(err)
		}
	}
}

func TestDistanceRange(t *testing.T) {
	s := scenario.Paper()
	disc := scenario.Placement{Disc: &scenario.Disc{Centre: scenario.Position{X: 3, Y: 4}, RadiusM: 2}}
	for _, c := range []struct{ got, want scenario.Range }{
		{s.Sensors.Placement.DistanceRange(s.Relays.Placement), scenario.Range{Min: 10 * math.Sqrt2, Max: 32 * math.Sqrt2}},
		{disc.DistanceRange(scenario.Placement{Fixed: s.Gateways}), scenario.Range{Min: 3, Max: 7}},
	} {
		if math.Abs(c.got.Min-c.want.Min)+math.Abs(c.got.Max-c.want.Max) > 1e-9 {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}

func TestDistanceZeroIsFloored(t *testing.T) {
	p := scenario.Propagation{Exponent: 2.5}
	if got := p.DistanceGain(scenario.Position{}, scenario.Position{}); got != 1 {
		t.Errorf("gain at distance zero is %v, want that at 1 m", got)
	}
}
