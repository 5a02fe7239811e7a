package pipeline_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"lorarelay/figures/table"
	"lorarelay/internal/testkit"
	"lorarelay/pipeline"
)

// agrees allows four combined standard errors, and some share of the value.
func agrees(row table.Table, want, standardError, share float64) bool {
	ours := (row.Number("mlr_high") - row.Number("mlr_low")) / (2 * 1.96)
	return math.Abs(row.Number("mlr")-want) <= 4*math.Hypot(ours, standardError)+share*want
}

// The values are those that the experiment quotes from ns-3, with their standard errors.
func TestAgreesWithNS3(t *testing.T) {
	results := evaluate(t, pipeline.Runner{}, "../experiments/ns3.yaml", "stop.runs=300")
	if !agrees(results.Table, 0.0520, 0.0002, 0.005) {
		t.Errorf("over all sensors:\n%s", results.Summary())
	}
	for factor, want := range map[string][2]float64{
		"7": {0.0054, 0.0001}, "8": {0.0054, 0.0002}, "9": {0.0082, 0.0003}, "10": {0.0215, 0.0005}, "11": {0.0607, 0.0006}, "12": {0.1533, 0.0008},
	} {
		if row := results.Breakdown().Where("value", factor); !agrees(row, want[0], want[1], 0.005) {
			t.Errorf("want %v:\n%s", want[0], row)
		}
	}
}

// Sensors at orthogonal spreading factors never collide, so under Rayleigh fading
// each loses a frame with probability 1 − exp(−ψ/p), and a measurement r + 1 times that.
func TestEachSensorHasItsOwnRow(t *testing.T) {
	list := testkit.Saved(t, "list.csv", "name,group,x,y,sf,period,r,power\nnear,a,10,0,7,30,0,14\nwalled,b,0,10,8,60,1,14\nlost,b,-1000,0,9,120,0,4\n")
	results := evaluate(t, pipeline.Runner{}, "", "sensors.list="+list, "sensors.battery={capacity_mah: 2400}", "stop.runs=200",
		"receiver.sensitivity={7: -120, 8: -123, 9: -126}", "propagation={exponent: 3, reference: {distance_m: 10, loss_db: 124}, fading: rayleigh}",
		"propagation.walls=[{from: [-1, 5], to: [1, 5], loss_db: 10}]")
	sensors, measured, lost := results.Sensors(), 0.0, 0.0
	for i, want := range []struct{ marginDB, copies, counted float64 }{{10, 1, 360}, {3, 2, 180}, {-54, 1, 90}} {
		row, weak := sensors.Row(i), -math.Expm1(-math.Pow(10, -want.marginDB/10))
		if math.Abs(row.Number("margin_db")-want.marginDB) > 1e-9 || !agrees(row, math.Pow(weak, want.copies), 0, 0) ||
			math.Abs(row.Number("lost_too_weak")-weak) > 0.015 || row.Number("lost_to_rivals")+row.Number("lost_no_demodulator") != 0 {
			t.Errorf("want a margin of %v dB, and %.3f too weak:\n%s", want.marginDB, weak, row)
		}
		measured, lost = measured+want.counted, lost+want.counted*row.Number("mlr")
	}
	if all := results.Table; math.Abs(all.Number("mlr")-lost/measured) > 1e-12 || all.Number("battery_years") != slices.Min(sensors.Numbers("battery_years")) || all.Text("frame_ms") != "" {
		t.Errorf("want a loss of %v:\n%s", lost/measured, all.CSV())
	}
	if got := results.Table.Number("mlr_weakest_sensor"); got != 1 {
		t.Errorf("the weakest sensor loses %v, and none of its frames can arrive", got)
	}
	group := results.Breakdown().Where("by", "group").Where("value", "b")
	if mlr := sensors.Numbers("mlr"); group.Number("sensors") != 2 || math.Abs(group.Number("mlr")-(2*mlr[1]+mlr[2])/3) > 1e-12 {
		t.Errorf("got\n%s", results.Breakdown())
	}
	if got := results.Weakest(2).Texts("name"); !slices.Equal(got, []string{"lost", "walled"}) {
		t.Errorf("the weakest are %q", got)
	}
	if notes := strings.Join(results.Notes, "\n"); !strings.Contains(notes, "1 sensor is under the sensitivity") || !strings.Contains(notes, "does not cover unequal sensors") {
		t.Errorf("the notes are\n%s", notes)
	}
}
