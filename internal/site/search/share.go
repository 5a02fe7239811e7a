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
		wanted := t.newMarket().divide(budget)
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
	quoted [][]quote // by unit
}

type quote struct {
	*option
	loss float64
}

func (t *tuning) newMarket() *market { return &market{t, make([][]quote, len(t.units))} }

// loss is a unit's part of the mean.
func (m *market) loss(u int, o *option) float64 {
	for _, q := range m.quoted[u] {
		if q.option == o {
			return q.loss
		}
	}
	loss := m.units[u].weight * m.peek(u, o)
	m.quoted[u] = append(m.quoted[u], quote{o, loss})
	return loss
}

// offers visits what a unit may take within a drain and under a current, which
// may fall meanwhile. It goes down each ladder for as long as visit says so.
func (m *market) offers(u int, mostDrain float64, underUA *float64, visit func(o *option, currentUA float64) (lower bool)) {
	for _, ladder := range m.menus[m.units[u].kind].ladders {
		beyond := func(i int) bool {
			return ladder[i].variants[0].drain > mostDrain || ladder[i].variants[0].currentUA >= *underUA
		}
		if beyond(0) {
			break
		}
		for i := sort.Search(len(ladder), beyond) - 1; i >= 0; i-- {
			cost := m.costOf(u, ladder[i])
			if cost.drain <= mostDrain && cost.currentUA < *underUA && m.affords(cost) && m.permits(u, ladder, i) && !visit(ladder[i], cost.currentUA) {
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
			// Any less than this hardly shows in the sum.
			least, little, under := math.Inf(1), budget*m.units[u].weight/20, math.Inf(1)
			m.offers(u, drains[i], &under, func(o *option, _ float64) bool {
				if least = min(least, m.loss(u, o)); least < little {
					under = 0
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
// that keep the mean within a budget. There are none if it cannot be kept.
func (m *market) divide(budget float64) (choices []*option) {
	mostDrain := m.leastDrain(budget)
	if math.IsNaN(mostDrain) {
		return nil
	}
	if m.price == 0 { // the whole budget is worth a hundredth of the current
		m.price = 0.01 * m.menus[0].all[0].variants[0].currentUA * float64(m.scenario.Sensors.Count) / budget
	}
	// Search for the price from the last one, until it is known within a fifth.
	low, high, sum := 0.0, math.Inf(1), 0.0
	for tries := 0; tries < 16 && high > 1.2*low; tries++ {
		if chosen, total := m.atPrice(m.price, mostDrain); total <= budget {
			choices, sum, high = chosen, total, m.price
		} else {
			low = m.price
		}
		switch {
		case choices == nil:
			m.price *= 3
		case low == 0 && tries >= 3:
			low = high // the budget hardly binds
		case low == 0:
			m.price /= 3
		default:
			m.price = math.Sqrt(low * high)
		}
	}
	if m.price = high; choices == nil {
		m.price = 0
	}
	// What is left of the budget goes to whoever can use it.
	for u := range choices {
		others, current := sum-m.loss(u, choices[u]), m.costOf(u, choices[u]).currentUA
		m.offers(u, mostDrain, &current, func(o *option, currentUA float64) bool {
			fits := others+m.loss(u, o) <= budget
			if fits {
				choices[u], current = o, currentUA
			}
			return fits
		})
		sum = others + m.loss(u, choices[u])
	}
	return choices
}

// atPrice lets each unit minimise its current plus the price of its loss.
func (m *market) atPrice(price, mostDrain float64) (choices []*option, sum float64) {
	for u, unit := range m.units {
		best, least := m.choices[u], math.Inf(1)
		consider := func(o *option, currentUA float64) bool {
			worth := price * m.loss(u, o) / unit.count
			if currentUA+worth < least {
				best, least = o, currentUA+worth
			}
			return worth+m.menus[unit.kind].all[0].variants[0].currentUA < least // less power only loses more
		}
		if cost := m.costOf(u, best); cost.drain <= mostDrain && m.affords(cost) {
			consider(best, cost.currentUA)
		}
		m.offers(u, mostDrain, &least, consider)
		choices, sum = append(choices, best), sum+m.loss(u, best)
	}
	return choices, sum
}
