// Package claims judges the paper's 16 claims from the result tables.
//
// The tests were fixed before there were results. A claim is inconclusive where
// the 95 % intervals leave its test open.
package claims

import (
	"math"
	"slices"

	"lorarelay/figures/table"
)

// The redundancy schemes of Figure 4, as its table names them.
const (
	none    = "0"
	maximum = "max"
	loose   = "{target: 0.01, model: paper}"
	tight   = "{target: 0.001, model: paper}"
)

// A ratio is two orders of magnitude when its logarithm rounds to 2 or more.
var twoOrders = math.Pow(10, 1.5)

// results are the tables under one channel draw.
type results struct{ fig3, fig4, drops table.Table }

type claim struct {
	id, statement, measure string
	judge                  func(results) (verdict, float64)
}

var claims = []claim{
	{"relay-capacity", "A relay's frame holds 93 measurements", "v", func(r results) (verdict, float64) {
		v := r.fig3.Row(0).Number("relay_capacity")
		return certainly(v == 93), v
	}},
	{"max-redundancy", "The most redundancy that fits is 6", "r_max", func(r results) (verdict, float64) {
		most := r.fig3.Row(0).Number("redundancy_max")
		return certainly(most == 6), most
	}},
	{"loss-rises-with-sensors", "More sensors, more loss", "least rise along a curve, factor", func(r results) (verdict, float64) {
		return allRise(r.alongSensors("mlr"))
	}},
	{"loss-falls-with-relays", "More relays, less loss", "least fall along a curve, factor", func(r results) (verdict, float64) {
		return allRise(append(r.againstRelays("mlr"), reversed(r.scheme(none, "mlr")), reversed(r.scheme(maximum, "mlr"))))
	}},
	{"one-relay-halves", "One relay saves up to half of the loss", "best reduction, % (45 needed)", func(r results) (verdict, float64) {
		judged, best := bestRatio(r.withRelays(0), r.withRelays(1), 1/(1-0.45))
		return judged, 100 * (1 - 1/best)
	}},
	{"eight-relays-two-orders", "Eight relays gain up to two orders of magnitude", "best ratio (31.6 needed)", func(r results) (verdict, float64) {
		return bestRatio(r.withRelays(0), r.withRelays(8), twoOrders)
	}},
	{"drops-above-capacity", "Relays discard only above 93 sensors", "modelled drop probability at 94", func(r results) (verdict, float64) {
		drop := func(sensors float64) float64 { return r.drops.At("sensors.count", sensors).Number("p_drop") }
		return certainly(drop(93) == 0 && drop(94) > 0), drop(94)
	}},
	{"energy-follows-loss", "Energy rises with sensors and falls with relays", "least change along a curve, factor", func(r results) (verdict, float64) {
		return allRise(append(r.alongSensors("energy_mj"), r.againstRelays("energy_mj")...))
	}},
	{"redundancy-two-orders", "Redundancy gains up to two orders of magnitude", "best ratio (31.6 needed)", func(r results) (verdict, float64) {
		return bestRatio(r.scheme(none, "mlr"), r.scheme(maximum, "mlr"), twoOrders)
	}},
	{"loose-target-mostly-met", "A target of 0.01 is mostly met", "relay counts that meet it, of 17", func(r results) (verdict, float64) {
		curve := r.scheme(loose, "mlr")
		surely, possibly := count(curve, func(e estimate) bool { return e.high < 0.01 }), count(curve, func(e estimate) bool { return e.low < 0.01 })
		half := float64(len(curve)) / 2
		return between(surely > half, possibly > half), count(curve, func(e estimate) bool { return e.value < 0.01 })
	}},
	{"tight-target-needs-three", "No redundancy reaches 0.001 with under three relays", "least loss with 0 to 2", func(r results) (verdict, float64) {
		judged, least := reproduced, math.Inf(1)
		for _, e := range r.scheme(maximum, "mlr")[:3] {
			judged, least = min(judged, e.above(exactly(0.001))), min(least, e.value)
		}
		return judged, least
	}},
	{"few-relays-get-max", "For 0.001, under three relays get the most redundancy", "least r allocated with 0 to 2", func(r results) (verdict, float64) {
		least := slices.Min(r.rows(tight).Numbers("redundancy")[:3])
		return certainly(least == r.fig4.Row(0).Number("redundancy_max")), least
	}},
	{"five-relays-suffice", "Five or more relays meet 0.001", "greatest loss from 5 up", func(r results) (verdict, float64) {
		judged, greatest := reproduced, 0.0
		for _, e := range r.scheme(tight, "mlr")[5:] {
			judged, greatest = min(judged, exactly(0.001).above(e)), max(greatest, e.value)
		}
		return judged, greatest
	}},
	{"max-redundancy-loses-least", "The most redundancy loses least", "relay counts where it is beaten", func(r results) (verdict, float64) {
		return r.neverUndercut(maximum, "mlr")
	}},
	{"max-redundancy-costs-most", "The most redundancy costs most, except for none with no relay", "relay counts where it does, of 16", costsMost},
	{"loose-target-cheapest", "A target of 0.01 costs least", "relay counts where it is beaten", func(r results) (verdict, float64) {
		return r.neverUndercut(loose, "energy_mj")
	}},
}

// Judge takes the tables of fig3.yaml, fig4.yaml and drops.yaml. It returns one
// row for each claim and channel draw, with the columns id, channel_draw,
// verdict, measured, claim (in words) and measure (what measured is).
func Judge(fig3, fig4, drops table.Table) table.Table {
	var ids, draws, verdicts, statements, measures []string
	var measured []float64
	for _, c := range claims {
		for _, draw := range []string{"per-receiver", "per-frame"} {
			judged, value := c.judge(results{fig3.Where("radio.channel_draw", draw), fig4.Where("radio.channel_draw", draw), drops})
			ids, draws, verdicts = append(ids, c.id), append(draws, draw), append(verdicts, judged.String())
			measured, statements, measures = append(measured, value), append(statements, c.statement), append(measures, c.measure)
		}
	}
	return table.New(table.Texts("id", ids), table.Texts("channel_draw", draws), table.Texts("verdict", verdicts),
		table.Numbers("measured", measured), table.Texts("claim", statements), table.Texts("measure", measures))
}
