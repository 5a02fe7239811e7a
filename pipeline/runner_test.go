package pipeline_test

import (
	"bytes"
	"context"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lorarelay/figures/table"
	"lorarelay/pipeline"
	"lorarelay/pipeline/experiment"
)

var smallSweep = []string{"duration=30m", "stop.precision=0.15", "sweep.sensors.count=[40, 120]", "sweep.relays.count=[0, 3]", "sweep.sensors.jitter=[0, 1s]", "stages=[simulate]"}

func load(tb testing.TB, path string, sets ...string) *experiment.Experiment {
	tb.Helper()
	e, err := experiment.Load(path, sets...)
	if err != nil {
		tb.Fatal(err)
	}
	return e
}

func evaluate(tb testing.TB, r pipeline.Runner, path string, sets ...string) *pipeline.Results {
	tb.Helper()
	results, err := r.Evaluate(tb.Context(), load(tb, path, sets...))
	if err != nil {
		tb.Fatal(err)
	}
	return results
}

func states(t *testing.T, r pipeline.Runner, sets ...string) []string {
	t.Helper()
	dry, err := r.DryRun(t.Context(), load(t, "", sets...))
	if err != nil {
		t.Fatal(err)
	}
	return slices.Compact(slices.Sorted(slices.Values(dry.Texts("state"))))
}

func TestWorkersAndCacheDoNotChangeTheBytes(t *testing.T) {
	want := evaluate(t, pipeline.Runner{Workers: 1}, "", smallSweep...).Table.CSV()
	cache := t.TempDir()
	for _, r := range []pipeline.Runner{{Workers: 2}, {Workers: 13}, {Workers: 5, CacheDir: cache}, {Workers: 1, CacheDir: cache}} {
		if got := evaluate(t, r, "", smallSweep...).Table.CSV(); !bytes.Equal(got, want) {
			t.Errorf("%+v gives\n%s\nwant\n%s", r, got, want)
		}
	}
}

func TestAPointDoesNotDependOnItsNeighbours(t *testing.T) {
	among := evaluate(t, pipeline.Runner{}, "", smallSweep...).Table.At("sensors.count", 120).At("relays.count", 0).At("sensors.jitter", 0)
	alone := evaluate(t, pipeline.Runner{}, "", append(smallSweep, "sensors.count=120", "relays.count=0", "sensors.jitter=0")...).Table
	if !bytes.Equal(among.CSV(), alone.CSV()) {
		t.Errorf("in a sweep:\n%s\nalone:\n%s", among.CSV(), alone.CSV())
	}
}

func TestADamagedCacheIsRecomputed(t *testing.T) {
	for name, damage := range map[string]func([]byte) []byte{
		"cut short": func(content []byte) []byte { return content[:len(content)*2/3] },
		"a bit off": func(content []byte) []byte { content[len(content)/2] ^= 1; return content },
	} {
		r := pipeline.Runner{CacheDir: t.TempDir(), Workers: 1}
		want := evaluate(t, r, "", smallSweep...).Table.CSV()
		err := filepath.WalkDir(r.CacheDir, func(path string, entry fs.DirEntry, err error) error {
			if content, _ := os.ReadFile(path); err == nil && !entry.IsDir() && len(content) > 0 {
				err = os.WriteFile(path, damage(content), 0o666)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		if slices.Equal(states(t, r, smallSweep...), []string{"cached"}) {
			t.Errorf("%s: the damage went unseen", name)
		}
		if got := evaluate(t, r, "", smallSweep...).Table.CSV(); !bytes.Equal(got, want) {
			t.Errorf("%s: the results changed", name)
		}
		if got := states(t, r, smallSweep...); !slices.Equal(got, []string{"cached"}) {
			t.Errorf("%s: after the rerun, points are %q", name, got)
		}
	}
}

func TestCacheServesOnlyTheSameRuns(t *testing.T) {
	r := pipeline.Runner{CacheDir: t.TempDir()}
	base := []string{"duration=30m", "stop.precision=0.2", "stages=[simulate]"}
	evaluate(t, r, "", base...)
	for set, want := range map[string]string{
		"name=other": "cached", "radio.supply_v=5": "cached", "stop.precision=0.01": "resume",
		"seed=2": "run", "radio.power_dbm=13": "run", "relays.count=1": "run",
	} {
		if got := states(t, r, append(base, set)...); !slices.Equal(got, []string{want}) {
			t.Errorf("with %s the point is %q, want %s", set, got, want)
		}
	}
}

func TestCancellingStopsALongSimulation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := pipeline.Runner{Terminal: true, Progress: onWrite(cancel)}
	if _, err := r.Evaluate(ctx, load(t, "", "stop.runs=1e9", "stages=[simulate]")); err == nil {
		t.Error("a billion runs were said to be done")
	}
}

type onWrite func()

func (f onWrite) Write(text []byte) (int, error) { f(); return len(text), nil }

// The values are those of LoRaSim 0.2.1 over 20 runs, with their standard errors.
func TestAgreesWithLoRaSim(t *testing.T) {
	results := evaluate(t, pipeline.Runner{}, "../experiments/lorasim.yaml").Table
	for i, want := range []struct{ der, standardError float64 }{{0.8135, 0.0009}, {0.7690, 0.0013}} {
		row := results.Row(i)
		ours := (row.Number("mlr_high") - row.Number("mlr_low")) / (2 * 1.96)
		if der := 1 - row.Number("mlr"); math.Abs(der-want.der) > 4*math.Hypot(ours, want.standardError) {
			t.Errorf("row %d has a DER of %.4f, want %.4f", i, der, want.der)
		}
	}
}

// One sensor under Rayleigh fading loses a frame with probability 1 − exp(−ψ/p).
// At 10.98 dB over the sensitivity, six in a row are lost at a rate of 2e-7.
func TestATinyRateSurvivesToTableAndFigure(t *testing.T) {
	sets := []string{
		"sensors.count=1", "sensors.placement={points: [[1, 0]]}", "propagation.fading=rayleigh", "receiver.sensitivity={7: -120, 10: -120}",
		"propagation.reference={distance_m: 1, loss_db: 123.02}", "sweep.sensors.redundancy=[4, 5]", "duration=300d", "stop.runs=300",
	}
	results := evaluate(t, pipeline.Runner{}, "", sets...)
	folder := t.TempDir()
	if _, err := new(pipeline.Runner).Write(t.Context(), results, folder); err != nil {
		t.Fatal(err)
	}
	saved, err := table.Read(filepath.Join(folder, "results.csv"))
	if err != nil {
		t.Fatal(err)
	}
	row, want := saved.Row(1), math.Pow(-math.Expm1(-math.Pow(10, -1.098)), 6)
	if row.Number("mlr") != row.Number("losses")/row.Number("measurements") || math.Abs(row.Number("mlr")/want-1) > 0.5 {
		t.Errorf("want about %g:\n%s", want, row.CSV())
	}
	if svg, _ := os.ReadFile(filepath.Join(folder, "mlr.svg")); !strings.Contains(string(svg), "10⁻⁷") {
		t.Error("the figure's axis does not reach 10⁻⁷")
	}
}

func TestUncoveredScenariosHaveEmptyCellsAndAReason(t *testing.T) {
	for _, c := range []struct{ set, empty, filled, reason string }{
		{"sensors.jitter=1s", "mlp_paper", "mlp_refined", "jitter"},
		{"gateways=[[0, 0], [9, 9]]", "p_direct", "mlp_refined", "gateway"},
		{"receiver.interference=sum", "mlp_refined", "frame_ms", "summed interference"},
		{"relays.receive_window=45s", "p_drop", "p_direct", "whole"},
	} {
		results := evaluate(t, pipeline.Runner{}, "", c.set, "relays.count=1", "stages=[model]")
		if results.Table.Texts(c.empty)[0] != "" || results.Table.Texts(c.filled)[0] == "" || !strings.Contains(strings.Join(results.Notes, " "), c.reason) {
			t.Errorf("%s gives %q and\n%s", c.set, results.Notes, results.Table.CSV())
		}
	}
}
