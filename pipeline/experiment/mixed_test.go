package experiment

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"lorarelay/internal/output"
	"lorarelay/model/lora"
	"lorarelay/model/scenario"
	"lorarelay/sim"
)

const everyMixedKey = `
sensors:
  power_dbm: 10
  spreading_factor: {margin_db: 8}
  redundancy: max
  current: sx1261
  battery: {capacity_mah: 1000, usable: 90%, self_discharge: 0%, sleep_ua: 2, wake_mc: 1}
  groups:
    Vibration: {count: 40, period: 1m, jitter: 0s, redundancy: 0, placement: {disc: {radius: 30}}, battery: none}
    "climate, east": {placement: {file: at.csv}, traffic: poisson, spreading_factor: 9, measurement_bytes: 2, storage_bytes: 4, max_delay: 1h, power_dbm: 20, current: sx1262}
relays: {count: 2, listens: one-channel, listen_spreading_factor: 9, frames: shared}
radio: {region: us915}
receiver: {interference: energy, other_spreading_factors: croce, weak_frames: interfere, demodulators: 8}
propagation:
  walls:
    - {from: [60, 0], to: [60, 90], material: brick}
    - {from: [0, 12], to: [15, 12], loss_db: 15}
`

func TestEveryMixedKeyReachesTheScenario(t *testing.T) {
	inFolder(t, map[string]string{"e.yaml": everyMixedKey, "at.csv": "name,x,y\noven,1,2\n"})
	want := scenario.Paper().WithGroups([]scenario.Group{
		{Name: "Vibration", Count: 40, Placement: scenario.Placement{Disc: &scenario.Disc{RadiusM: 30}},
			Settings: scenario.Settings{Period: time.Minute, Jitter: new(time.Duration), Redundancy: new(0), Battery: &scenario.Battery{}}},
		{Name: "climate, east", Count: 1, Placement: scenario.Placement{Fixed: []scenario.Position{{X: 1, Y: 2}}}, Settings: scenario.Settings{
			Traffic: scenario.Poisson, SpreadingFactor: 9, MeasurementBytes: 2, StorageBytes: new(4), MaxDelay: new(time.Hour), PowerDBm: new(20.0), Current: lora.SX1262,
		}},
	})
	sensors, relays, radio, receiver := &want.Sensors, &want.Relays, &want.Radio, &want.Receiver
	sensors.PowerDBm, sensors.MarginDB, sensors.Redundancy, sensors.MostRedundancy, sensors.Current = new(10.0), new(8.0), 0, true, lora.SX1261
	sensors.Battery = scenario.Battery{CapacityMAh: 1000, Usable: 0.9, SleepUA: 2, WakeMC: 1}
	relays.Count, relays.Listens, relays.ListenSpreadingFactor, relays.Frames = 2, scenario.OneChannel, 9, scenario.Shared
	radio.Region, radio.DutyCycle, radio.ChannelsMHz = lora.US915, 1, []float64{903.9, 904.1, 904.3, 904.5, 904.7, 904.9, 905.1, 905.3}
	receiver.Interference, receiver.OtherSpreadingFactors, receiver.WeakFrames, receiver.Demodulators = scenario.Energy, lora.Croce, scenario.Interfere, 8
	want.Walls = scenario.Walls{
		{From: scenario.Position{X: 60}, To: scenario.Position{X: 60, Y: 90}, LossDB: 9.7},
		{From: scenario.Position{Y: 12}, To: scenario.Position{X: 15, Y: 12}, LossDB: 15},
	}
	e := mustLoad(t, "e.yaml")
	resolved, _ := e.Resolved()
	for _, text := range []string{everyMixedKey, string(resolved)} {
		if err := validator(t)([]byte(text)); err != nil {
			t.Error(err)
		}
	}
	for _, e := range []*Experiment{e, reloaded(t, e), reloaded(t, FromScenario(want))} {
		if got := e.Points[0].Scenario; !reflect.DeepEqual(got, want) {
			t.Errorf("got  %+v\nwant %+v", got, want)
		}
	}
	if names := reloaded(t, e).Points[0].SensorNames(); len(names) != 41 || names[40] != "oven" {
		t.Errorf("the names are %q", names)
	}
}

// reloaded loads the resolved file of an experiment from another folder.
func reloaded(t *testing.T, e *Experiment, sets ...string) *Experiment {
	t.Helper()
	text, files := e.Resolved()
	files["resolved.yaml"] = text
	folder := t.TempDir()
	if err := output.Files(files).WriteTo(folder); err != nil {
		t.Fatal(err)
	}
	return mustLoad(t, folder+"/resolved.yaml", sets...)
}

// withoutOrigins leaves out where listed sensors were written.
func withoutOrigins(s scenario.Scenario) scenario.Scenario {
	s.Sensors.List = slices.Clone(s.Sensors.List)
	for i := range s.Sensors.List {
		s.Sensors.List[i].Origin = ""
	}
	return s
}

func TestMixedKeysAreSweptAndSet(t *testing.T) {
	const groups = "sensors: {groups: {fast: {count: 4}, Climate: {count: 10, period: 5m, redundancy: 0}}}\n"
	for sweep, want := range map[string][]string{
		"sensors.groups.climate.count: [0, 20]":                                       {"0", "20"},
		"sensors.groups.climate.period: [1m, 90s]":                                    {"60", "90"},
		"sensors.groups.fast.battery.capacity_mah: [1, 2]":                            {"1", "2"},
		"sensors.spreading_factor: [7, {margin_db: -20}]":                             {"7", "{margin_db: -20}"},
		"sensors.spreading_factor.margin_db: {from: -21, to: -20}":                    {"-21", "-20"},
		"sensors.power_dbm: [auto, 0]":                                                {"auto", "0"},
		"receiver.demodulators: [8, unlimited]":                                       {"8", "unlimited"},
		"region: [none, us915]":                                                       {"none", "us915"},
		"propagation.walls: [none, [], [{from: [0, 1], to: [1, 1], material: wood}]]": {"none", "none", "[{from: [0, 1], to: [1, 1], loss_db: 2.6}]"},
	} {
		e := loadText(t, groups+"sweep: {"+sweep+"}")
		again := reloaded(t, e)
		if !slices.Equal(sweepCells(e), want) || !slices.EqualFunc(e.Points, again.Points, func(a, b Point) bool { return reflect.DeepEqual(a.Scenario, b.Scenario) }) {
			t.Errorf("%s gives %q, and %q when resolved", sweep, sweepCells(e), sweepCells(again))
		}
	}
	s := reloaded(t, loadText(t, groups), "sensors.groups.CLIMATE.count=7").Points[0].Scenario.Sensors
	if s.Count != 11 || s.Groups[1].Name != "Climate" || s.Groups[1].Settings.Period != 5*time.Minute {
		t.Errorf("got %+v", s)
	}
	if _, err := Load("e.yaml", "sensors.groups.climat.count=7"); err == nil || !strings.Contains(err.Error(), `did you mean "climate"`) {
		t.Errorf("a misspelt group gives %v", err)
	}
}

func TestARegionSuppliesOnlyWhatIsNotGiven(t *testing.T) {
	radio := loadText(t, "region: as923").Points[0].Scenario.Radio
	if !slices.Equal(radio.ChannelsMHz, []float64{923.2, 923.4}) || radio.DutyCycle != 0.01 {
		t.Errorf("got %+v", radio)
	}
	radio = loadText(t, "radio: {region: in865, channels_mhz: [866], duty_cycle: 2%}").Points[0].Scenario.Radio
	if !slices.Equal(radio.ChannelsMHz, []float64{866}) || radio.DutyCycle != 0.02 {
		t.Errorf("got %+v", radio)
	}
}

func TestADesignIsWrittenWithItsOwnList(t *testing.T) {
	inFolder(t, map[string]string{"e.yaml": "sensors: {list: s.csv}", "s.csv": "name,x,y\n=a,1,2\n# b,3,4\nc,5,6"})
	e := mustLoad(t, "e.yaml")
	design := withoutOrigins(e.Points[0].Scenario)
	design.Sensors.List[1].Name = "# d"
	design.Sensors.List[0].Settings = scenario.Settings{SpreadingFactor: 7, Jitter: new(1500 * time.Millisecond), PowerDBm: new(-1.5)}
	design.Sensors.List[1].Settings = scenario.Settings{MarginDB: new(1.0), MostRedundancy: true, Period: time.Hour}
	design.Relays.Count, design.Relays.Placement = 1, scenario.Placement{Fixed: []scenario.Position{{X: 9}}}
	if got := withoutOrigins(reloaded(t, e.With("best", design, sim.DefaultStop())).Points[0].Scenario); !reflect.DeepEqual(got, design) {
		t.Errorf("got  %+v\nwant %+v", got, design)
	}
	if got := reloaded(t, e).Points[0].Scenario.Sensors.List[0]; got.Name != "=a" || got.Settings != (scenario.Settings{}) {
		t.Errorf("the experiment's own list has become %+v", got)
	}
}

func TestAnEntryOfAListIsSweptAndSet(t *testing.T) {
	const floor = "gateways: [[0, 0], [5, 6]]\nrelays: {placement: {points: [[1, 2]]}}\npropagation: {walls: [{from: [0, 9], to: [9, 0], material: wood}]}\n"
	e := loadText(t, floor+"sweep: {gateways.2.x: [10, 2e1], gateways.2.y: [7], propagation.walls.1.loss_db: [3], relays.placement.points.1.y: [4]}")
	for _, e := range []*Experiment{e, reloaded(t, e)} {
		p := e.Points[1]
		s := p.Scenario
		if !slices.Equal(p.SweepValues, []string{"20", "7", "3", "4"}) || !slices.Equal(s.Gateways, []scenario.Position{{}, {X: 20, Y: 7}}) ||
			s.Walls[0].LossDB != 3 || s.Relays.Placement.Fixed[0] != (scenario.Position{X: 1, Y: 4}) {
			t.Errorf("%q gives %+v", p.SweepValues, s)
		}
	}
	if s := reloaded(t, loadText(t, floor), "propagation.walls.1.material=stone", "gateways.1=[3, 4]").Points[0].Scenario; s.Walls[0].LossDB != 12 || s.Gateways[0].Y != 4 {
		t.Errorf("got %+v", s)
	}
}
