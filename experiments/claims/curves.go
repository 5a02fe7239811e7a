package claims

import (
	"math"
	"slices"

	"lorarelay/figures/table"
)

func (r results) withRelays(relays float64) []estimate {
	return estimates(r.fig3.At("relays.count", relays).SortBy("sensors.count"), "mlr")
}

// alongSensors are the curves of Figure 3.
func (r results) alongSensors(column string) (curves [][]estimate) {
	for _, group := range r.fig3.SortBy("sensors.count").GroupBy("relays.count") {
		curves = append(curves, estimates(group.Table, column))
	}
	return curves
}

// againstRelays cuts Figure 3 at each sensor count, from most relays to fewest,
// so that what falls with relays rises along the result.
func (r results) againstRelays(column string) (curves [][]estimate) {
	for _, group := range r.fig3.SortBy("relays.count").GroupBy("sensors.count") {
		curves = append(curves, reversed(estimates(group.Table, column)))
	}
	return curves
}

// rows are those of one scheme in Figure 4. Row k has k relays.
func (r results) rows(scheme string) table.Table {
	return r.fig4.Where("sensors.redundancy", scheme).SortBy("relays.count")
}

func (r results) scheme(scheme, column string) []estimate { return estimates(r.rows(scheme), column) }

func reversed(curve []estimate) []estimate {
	slices.Reverse(curve)
	return curve
}

func count(curve []estimate, holds func(estimate) bool) (n float64) {
	for _, e := range curve {
		if holds(e) {
			n++
		}
	}
	return n
}

// allRise also gives the least ratio of a curve's last point to its first.
func allRise(curves [][]estimate) (verdict, float64) {
	judged, least := reproduced, math.Inf(1)
	for _, curve := range curves {
		judged, least = min(judged, rises(curve)), min(least, curve[len(curve)-1].value/curve[0].value)
	}
	return judged, least
}

// neverUndercut counts the relay counts at which another scheme is lower beyond both intervals.
func (r results) neverUndercut(scheme, column string) (verdict, float64) {
	beaten := 0.0
	for relays, own := range r.scheme(scheme, column) {
		rivals := estimates(r.fig4.At("relays.count", float64(relays)), column)
		beaten += min(1, count(rivals, func(rival estimate) bool { return own.above(rival) == reproduced }))
	}
	return certainly(beaten == 0), beaten
}

func costsMost(r results) (verdict, float64) {
	judged, highest := reproduced, 0.0
	most, bare := r.scheme(maximum, "energy_mj"), r.scheme(none, "energy_mj")[0]
	for relays, own := range most {
		isHighest := relays > 0
		for _, rival := range estimates(r.fig4.At("relays.count", float64(relays)), "energy_mj") {
			// Equal estimates are the same runs of the same scenario, and no rivals.
			if rival != bare {
				judged = min(judged, bare.above(rival))
			}
			if relays > 0 && rival != own {
				judged, isHighest = min(judged, own.above(rival)), isHighest && own.value > rival.value
			}
		}
		if isHighest {
			highest++
		}
	}
	return judged, highest
}
