package search

import (
	"math"
	"slices"
	"sort"
)

// share settles several units on a goal for the mean, where one may lose more
// than the aim if others lose less.
func (t *tuning) share(freeRounds int) *Design {
	best, budget := t.design(), t.aim.Loss
	for round := 0; round < 2*freeRounds || !best.Meets && round < 4*freeRounds+2; round++ {
		wanted, _ := t.newMarket().divide(budget)
		if wanted == nil {
			return slices.MinFunc([]*Design{best, t.settleEach(1)}, Compare)
		}
		changed := false
		for u, o := range wanted {
			// If all moved at once to where it is quiet, all would move back.
			if o != t.choices[u] && (round < 1 || round%3 == 2 || len(wanted) < 8 || u%2 == round%2) {
				t.choose(u, o)
				changed = true
			}
		}
		d := t.design()
		if Compare(d, best) < 0 {
			best = d
		}
		if !changed && d.Meets && round > 1 {
			break
		}
		if !d.Meets && round > 0 {
			budget *= max(0.7, 0.99*t.aim.Loss/d.Loss)
		}
	}
	return best
}

// A market holds what each unit would lose with each option, while the others stay as they are.
type market struct {
	*tuning
	losses []map[*option]float64
}

func (t *tuning) newMarket() *market {
	m := &market{t, make([]map[*option]float64, len(t.units))}
	for u := range m.losses {
		m.losses[u] = map[*option]float64{}
	}
	return m
}

// loss is a unit's part of the mean.
func (m *market) loss(u int, o *option) float64 {
	loss, known := m.losses[u][o]
	if !known {
		own := m.choices[u]
		if !m.crowds(u) {
			m.network.Refresh()
		}
		loss = m.units[u].weight * m.try(u, o)
		if m.losses[u][o] = loss; m.crowds(u) {
			m.choose(u, own)
		}
	}
	return loss
}

// offers lists what a unit may take within a drain, each ladder from its top down.
func (m *market) offers(u int, mostDrain float64, visit func(o *option, currentUA float64) (lower bool)) {
	for _, ladder := range m.menus[m.units[u].kind].ladders {
		if ladder[0].variants[0].drain > mostDrain {
			break
		}
		for i, o := range slices.Backward(ladder) {
			if cost := m.costOf(u, o); cost.drain <= mostDrain && m.affords(cost) && m.permits(u, ladder, i) && !visit(o, cost.currentUA) {
				break
			}
		}
	}
}

// leastDrain is the least bound on the drain with which the mean can be within a budget, or NaN.
func (m *market) leastDrain(budget float64) float64 {
	drains := []float64{m.mostDrain}
	for _, menu := range m.menus {
		for _, o := range menu.all {
			for _, v := range o.variants {
				if v.drain < m.mostDrain {
					drains = append(drains, v.drain)
				}
			}
		}
	}
	slices.Sort(drains)
	drains = slices.Compact(drains)
	suffices := func(i int) bool {
		sum := 0.0
		for u := 0; u < len(m.units) && sum <= budget; u++ {
			least := math.Inf(1)
			m.offers(u, drains[i], func(o *option, _ float64) bool {
				if least > budget*m.units[u].weight/50 { // any less hardly shows
					least = min(least, m.loss(u, o))
				}
				return false
			})
			sum += least
		}
		return sum <= budget
	}
	// Low bounds are quicker to judge, so gallop up from them.
	from, to := 0, 0
	for step := 1; !suffices(to); step *= 2 {
		if to == len(drains)-1 {
			return math.NaN()
		}
		from, to = to+1, min(to+step, len(drains)-1)
	}
	return drains[from+sort.Search(to-from, func(i int) bool { return suffices(from + i) })]
}

// divide chooses the options with the longest life and then the least current
// that keep the mean within a budget, and says at what price in current a unit
// would take on loss. There are none if the budget cannot be kept.
func (m *market) divide(budget float64) (choices []*option, price float64) {
	mostDrain := m.leastDrain(budget)
	if math.IsNaN(mostDrain) {
		return nil, 0
	}
	// The price starts where the whole budget is worth a thousandth of the current.
	low, high, sum := 0.0, 1e-3*m.menus[0].all[0].variants[0].currentUA*float64(m.scenario.Sensors.Count)/budget, 0.0
	for range 30 {
		if choices, sum = m.atPrice(high, mostDrain); sum <= budget {
			break
		}
		low, high = high, 4*high
	}
	for range 6 {
		if cheaper, cheaperSum := m.atPrice((low+high)/2, mostDrain); cheaperSum <= budget {
			choices, sum, high = cheaper, cheaperSum, (low+high)/2
		} else {
			low = (low + high) / 2
		}
	}
	// What is left of the budget goes to whoever can use it.
	for u := range choices {
		others, current := sum-m.loss(u, choices[u]), m.costOf(u, choices[u]).currentUA
		m.offers(u, mostDrain, func(o *option, currentUA float64) bool {
			if currentUA >= current {
				return true
			}
			fits := others+m.loss(u, o) <= budget
			if fits {
				choices[u], current = o, currentUA
			}
			return fits
		})
		sum = others + m.loss(u, choices[u])
	}
	return choices, high
}

// atPrice lets each unit minimise its current plus the price of its loss.
func (m *market) atPrice(price, mostDrain float64) (choices []*option, sum float64) {
	for u, unit := range m.units {
		best, least := m.choices[u], math.Inf(1)
		m.offers(u, mostDrain, func(o *option, currentUA float64) bool {
			if unit.count*currentUA >= least {
				return true
			}
			worth := price * m.loss(u, o)
			if total := unit.count*currentUA + worth; total < least {
				best, least = o, total
			}
			return worth < least // less power only loses more
		})
		choices, sum = append(choices, best), sum+m.loss(u, best)
	}
	return choices, sum
}
