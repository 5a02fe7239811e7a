package experiment

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"lorarelay/internal/output"
	"lorarelay/model/scenario"
)

// inFolder makes a new folder with these files the working folder.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := output.Write(name, []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
}

func mustLoad(t *testing.T, path string, sets ...string) *Experiment {
	t.Helper()
	e, err := Load(path, sets...)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func loadText(t *testing.T, text string, sets ...string) *Experiment {
	t.Helper()
	inFolder(t, map[string]string{"e.yaml": text})
	return mustLoad(t, "e.yaml", sets...)
}

func sweepCells(e *Experiment) (rows []string) {
	for _, p := range e.Points {
		rows = append(rows, strings.Join(p.SweepValues, " "))
	}
	return rows
}

func TestAnEmptyFileIsThePapersSetup(t *testing.T) {
	for _, text := range []string{"", "# nothing\n", "---\n", "{}"} {
		e := loadText(t, text)
		if len(e.Points) != 1 || !reflect.DeepEqual(e.Points[0].Scenario, scenario.Paper()) || e.Name != "e" {
			t.Errorf("%q gives %+v", text, e)
		}
	}
}

func TestSpellingsOfOneValue(t *testing.T) {
	for _, text := range []string{"60", "60s", "60 s", "1m", "1 min", "6e1", "060", "60000ms", "0.5m 30s", `"60S"`} {
		if got := loadText(t, "sensors:\n  period: "+text).Points[0].Scenario.Sensors.Period; got != time.Minute {
			t.Errorf("a period of %s is read as %v", text, got)
		}
	}
	for text, want := range map[string]int{"100": 100, "1e2": 100, "100.0": 100, "010": 10, "+10": 10, "1_000": 1000, `"10"`: 10} {
		if got := loadText(t, "sensors:\n  count: "+text).Points[0].Scenario.Sensors.Count; got != want {
			t.Errorf("a count of %s is read as %d", text, got)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "description: Halle Süd – 5 °C\nsensors:\n  count: 7 # µ\n"
	for name, encoding := range map[string]encoding.Encoding{
		"BOM":             unicode.UTF8BOM,
		"UTF-16 LE":       unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":       unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 LE, bare": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"Windows-1252":    charmap.Windows1252,
	} {
		for _, text := range []string{clean, strings.ReplaceAll(clean, "\n", "\r\n"), strings.Replace(clean, "count", "Count", 1)} {
			saved, err := encoding.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			if e := loadText(t, saved); e.Description != "Halle Süd – 5 °C" || e.Points[0].Scenario.Sensors.Count != 7 {
				t.Errorf("%s of %q gives %q and %d sensors", name, text, e.Description, e.Points[0].Scenario.Sensors.Count)
			}
		}
	}
}

func TestSweeps(t *testing.T) {
	for _, c := range []struct {
		text string
		sets []string
		want []string
	}{
		{"sweep: {sensors.count: {from: 20, to: 50, step: 20}, relays.count: [0, 2]}", nil, []string{"20 0", "20 2", "40 0", "40 2"}},
		{"sweep: {sensors.jitter: {from: 0.1, to: 300ms, step: 0.1}}", nil, []string{"0.1", "0.2", "0.3"}},
		{"sweep: {sensors: {count: [5, 6]}}", nil, []string{"5", "6"}},
		{"sweep: {sensors: [{count: 5}], sensors.jitter: [0, 1]}", nil, []string{"{count: 5} 0", "{count: 5} 1"}},
		{"sweep: {sensors.redundancy: [0, max, {target: 1e-2}]}", nil, []string{"0", "max", "{target: 0.01, model: paper}"}},
		{"sweep: {propagation.fading.nakagami: [1, 2]}", nil, []string{"1", "2"}},
		{"sweep: {seed: [1, 2], relays.count: [0, 1]}", []string{"relays.count=3"}, []string{"1 3", "2 3"}},
		{"sweep: {seed: [1, 2]}", []string{"sweep.seed=[7]", "sweep.relays.count=[0, 1]"}, []string{"7 0", "7 1"}},
		{
			"sweep: {sensors: [{count: 5, redundancy: 0}, {count: 6, redundancy: 0}, {count: 6, redundancy: 1}]}", []string{"sensors.count=9"},
			[]string{"{count: 9, redundancy: 0}", "{count: 9, redundancy: 1}"},
		},
	} {
		if got := sweepCells(loadText(t, c.text, c.sets...)); !slices.Equal(got, c.want) {
			t.Errorf("%s with %q gives %q, want %q", c.text, c.sets, got, c.want)
		}
	}
}

func TestLaterLayersWinAndPathsFollowTheirFile(t *testing.T) {
	inFolder(t, map[string]string{
		"site/base.yaml": "name: base\nseed: 4\nsensors: {period: 1m, jitter: 1s, placement: {file: at.csv}}",
		"site/at.csv":    "Y;X\r\n1,5;30\r\n2,5;40\r\n",
		"e.yaml":         "extends: site/base.yaml\nsensors: {period: 2m, redundancy: 1}",
	})
	e := mustLoad(t, "e.yaml", "sensors.jitter=3s")
	p := e.Points[0]
	s := p.Scenario.Sensors
	if e.Name != "e" || p.Seed != 4 || s.Period != 2*time.Minute || s.Jitter != 3*time.Second || s.Count != 2 ||
		!slices.Equal(s.Placement.Fixed, []scenario.Position{{X: 30, Y: 1.5}, {X: 40, Y: 2.5}}) {
		t.Errorf("got %s with %+v", e.Name, p)
	}
}

func shippedExperiments(t *testing.T) []string {
	paths, err := filepath.Glob("../../experiments/*.yaml")
	if err != nil || len(paths) == 0 {
		t.Fatal("no experiments found", err)
	}
	return paths
}

func TestResolvedFileGivesTheSamePointsElsewhere(t *testing.T) {
	for _, path := range shippedExperiments(t) {
		e := mustLoad(t, path, `description=a "b": #c`)
		text, _ := e.Resolved()
		again := reloaded(t, e)
		same := slices.EqualFunc(e.Points, again.Points, func(a, b Point) bool {
			return reflect.DeepEqual(withoutOrigins(a.Scenario), withoutOrigins(b.Scenario)) && a.Allocation == b.Allocation && a.Distances == b.Distances && a.Seed == b.Seed && a.Stop == b.Stop
		})
		if textAgain, _ := again.Resolved(); !same || string(textAgain) != string(text) || again.Description != e.Description {
			t.Errorf("%s changes when resolved:\n%s\n%s", path, text, textAgain)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add("sensors: {count: 5, placement: {disc: {radius: 9}}}\nrelays: {count: 2}\nsweep: {sensors.jitter: {from: 0, to: 2s}}")
	f.Add("a: &a {count: 1}\nsensors: {<<: *a}\nfigures: [{x: redundancy, y: mlr}]\nregion: eu868")
	f.Add("sweep: {receiver: [{capture_db: none}], propagation.fading.nakagami: [1], sensors.redundancy: [{target: 0.1}]}")
	f.Add("sensors: {groups: {A: {count: 2, spreading_factor: {margin_db: 1}}}, battery: {capacity_mah: 9}}\nsweep: {sensors.groups.a.period: [1m]}")
	f.Add("propagation: {walls: [{from: [0, 1], to: [2, 3], material: wood}]}\nrelays: {listens: one-channel}\nregion: us915")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, `/\`) {
			t.Skip("it could name a file outside the test's folder")
		}
		path := filepath.Join(t.TempDir(), "e.yaml")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		e, err := Load(path)
		if err != nil {
			if !strings.HasPrefix(err.Error(), path+":") {
				t.Fatalf("the error names no file: %v", err)
			}
			return
		}
		resolved, _ := e.Resolved()
		if err := os.WriteFile(path, resolved, 0o666); err != nil {
			t.Fatal(err)
		}
		if again := mustLoad(t, path); !slices.Equal(sweepCells(e), sweepCells(again)) {
			t.Fatalf("the points change when resolved:\n%s", resolved)
		}
	})
}
