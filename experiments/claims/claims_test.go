package claims

import (
	"math"
	"strconv"
	"testing"

	"lorarelay/figures/table"
)

// A world gives the loss rate at a point, with limits a fixed fraction away.
type world struct {
	loss   func(sensors, relays, r float64) float64
	spread float64
	tightR float64 // what the tight target allocates with under three relays
}

func (w world) table(points [][3]float64, schemes []string) table.Table {
	columns, draws := map[string][]float64{}, []string{}
	for _, draw := range []string{"per-receiver", "per-frame"} {
		for _, p := range points {
			draws = append(draws, draw)
			cells := map[string]float64{"sensors.count": p[0], "relays.count": p[1], "redundancy": p[2], "relay_capacity": 93, "redundancy_max": 6}
			for suffix, factor := range map[string]float64{"": 1, "_low": 1 - w.spread, "_high": 1 + w.spread} {
				mlr := factor * w.loss(p[0], p[1], p[2])
				cells["mlr"+suffix], cells["energy_mj"+suffix] = mlr, (27+5*math.Floor(p[2]/4))/(1-mlr)
			}
			for name, value := range cells {
				columns[name] = append(columns[name], value)
			}
		}
	}
	t := table.New(table.Texts("radio.channel_draw", draws), table.Texts("sensors.redundancy", append(schemes, schemes...)))
	for name, values := range columns {
		t = t.With(table.Numbers(name, values))
	}
	return t
}

func (w world) judge() table.Table {
	var fig3, fig4 [][3]float64
	var schemes3, schemes4 []string
	for sensors := 20.0; sensors <= 160; sensors += 20 {
		for _, relays := range []float64{0, 1, 2, 4, 8} {
			fig3, schemes3 = append(fig3, [3]float64{sensors, relays, 3}), append(schemes3, "3")
		}
	}
	for relays := range 17 {
		for scheme, r := range map[string]float64{none: 0, maximum: 6, loose: 3, tight: map[bool]float64{true: w.tightR, false: 3}[relays < 3]} {
			fig4, schemes4 = append(fig4, [3]float64{60, float64(relays), r}), append(schemes4, scheme)
		}
	}
	drops := table.New(table.Numbers("sensors.count", []float64{93, 94}), table.Numbers("p_drop", []float64{0, 1e-9}))
	return Judge(w.table(fig3, schemes3), w.table(fig4, schemes4), drops).Where("channel_draw", "per-frame")
}

// asClaimed halves the loss with each relay and with each repeat.
func asClaimed(sensors, relays, r float64) float64 { return sensors / 200 * math.Pow(0.5, relays+r) }

func TestVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		world world
		// Every claim not listed is reproduced.
		want map[string]verdict
	}{
		"all as claimed": {world{asClaimed, 0.01, 6}, map[string]verdict{"five-relays-suffice": notReproduced}}, // 0.3/256 = 0.00117
		"wide intervals": {world{asClaimed, 0.45, 6}, map[string]verdict{
			"one-relay-halves": inconclusive, "redundancy-two-orders": inconclusive, "tight-target-needs-three": inconclusive,
			"five-relays-suffice": inconclusive, "max-redundancy-costs-most": inconclusive,
		}},
		"relays do harm": {world{func(sensors, relays, r float64) float64 { return asClaimed(sensors, 0, r) * (1 + relays/100) }, 0.001, 3}, map[string]verdict{
			"loss-falls-with-relays": notReproduced, "one-relay-halves": notReproduced, "eight-relays-two-orders": notReproduced,
			"energy-follows-loss": notReproduced, "loose-target-mostly-met": notReproduced, "few-relays-get-max": notReproduced,
			"five-relays-suffice": notReproduced, "max-redundancy-costs-most": notReproduced,
		}},
	} {
		judged := c.world.judge()
		if judged.Len() != 16 {
			t.Fatalf("%d claims", judged.Len())
		}
		for i, id := range judged.Texts("id") {
			want, listed := c.want[id]
			if !listed {
				want = reproduced
			}
			if got := judged.Row(i).Text("verdict"); got != want.String() {
				t.Errorf("%s: %s is %s, want %v", name, id, got, want)
			}
		}
	}
}

func TestMeasuredValues(t *testing.T) {
	judged := world{asClaimed, 0.01, 6}.judge()
	for id, want := range map[string]string{
		"loss-rises-with-sensors": "8", "one-relay-halves": "50", "eight-relays-two-orders": "256", "redundancy-two-orders": "64",
		"loose-target-mostly-met": "15", "max-redundancy-costs-most": "16", "max-redundancy-loses-least": "0",
	} {
		if got := strconv.FormatFloat(judged.Where("id", id).Number("measured"), 'g', 6, 64); got != want {
			t.Errorf("%s measured %s, want %s", id, got, want)
		}
	}
}
