package search

import (
	"math"
	"slices"
	"sync"

	"lorarelay/internal/site/estimate"
	"lorarelay/model/scenario"
)

// sites are where hardware may stand.
type sites struct {
	all []site
	// survey is a subset that covers the floor. Only a site's neighbours are tried beyond it.
	survey      []int
	extentM     float64
	finestM     float64
	separationM float64 // between relays
	taken       []scenario.Position
	relays      []scenario.Position // already there
}

type site struct {
	scenario.Position
	place func() estimate.Place
}

func (p *Problem) newSites() *sites {
	const mostSurveyed, fewestSurveyed, mostCrossings = 400, 24, 1.5e9
	s := &sites{separationM: p.scenario.Relays.MinSeparationM, taken: slices.Clone(p.scenario.Gateways)}
	for _, relay := range p.relays {
		s.taken, s.relays = append(s.taken, relay.Position), append(s.relays, relay.Position)
	}
	positions, atSensors := p.plan.Sites, []scenario.Position(nil)
	if positions == nil {
		const coarseM, mostAtSensors = 5, 100
		floor := p.floor()
		points, stepM := grid(floor)
		// On a wide site, the grid may miss a whole building.
		if stepM >= coarseM {
			for i := range min(mostAtSensors, len(p.sources)) {
				atSensors = append(atSensors, roundedWithin(floor, p.sources[i*len(p.sources)/min(mostAtSensors, len(p.sources))]))
			}
		}
		positions = slices.DeleteFunc(append(points, atSensors...), p.inWall)
	}
	seen := map[scenario.Position]bool{}
	for _, at := range positions {
		if !seen[at] {
			s.all, seen[at] = append(s.all, site{at, sync.OnceValue(func() estimate.Place { return p.placeAt(at) })}), true
		}
	}
	box := boxAround(positions)
	s.extentM = math.Hypot(box.X.Max-box.X.Min, box.Y.Max-box.Y.Min)
	s.finestM = s.extentM / math.Sqrt(float64(len(s.all))) / 2
	s.spread(int(min(mostSurveyed, max(fewestSurveyed, mostCrossings/float64(len(p.sources)*(len(p.scenario.Walls)+50))))))
	for i, site := range s.all {
		if slices.Contains(atSensors, site.Position) && !slices.Contains(s.survey, i) {
			s.survey = append(s.survey, i)
		}
	}
	return s
}

func roundedWithin(box scenario.Box, at scenario.Position) scenario.Position {
	return scenario.Position{X: min(max(math.Round(at.X)+0, box.X.Min), box.X.Max), Y: min(max(math.Round(at.Y)+0, box.Y.Min), box.Y.Max)}
}

// inWall keeps hardware clear of walls, since the rules would put it on both sides of one.
func (p *Problem) inWall(at scenario.Position) bool {
	const clearanceM = 0.3
	return slices.ContainsFunc(p.scenario.Walls, func(w scenario.Wall) bool { return distanceToWall(at, w) < clearanceM })
}

// floor is the rectangle that holds all sensors.
func (p *Problem) floor() scenario.Box {
	var corners []scenario.Position
	for _, cohort := range p.scenario.Cohorts() {
		switch at := cohort.Placement; {
		case at.Box != nil:
			corners = append(corners, at.At(0, 0), at.At(1, 1))
		case at.Disc != nil:
			corners = append(corners, at.At(1, 0), at.At(1, 0.25), at.At(1, 0.5), at.At(1, 0.75))
		default:
			corners = append(corners, at.Fixed[:cohort.Count]...)
		}
	}
	return boxAround(corners)
}

func boxAround(positions []scenario.Position) scenario.Box {
	none := scenario.Range{Min: math.Inf(1), Max: math.Inf(-1)}
	box := scenario.Box{X: none, Y: none}
	for _, at := range positions {
		box.X = scenario.Range{Min: min(box.X.Min, at.X), Max: max(box.X.Max, at.X)}
		box.Y = scenario.Range{Min: min(box.Y.Min, at.Y), Max: max(box.Y.Max, at.Y)}
	}
	return box
}

// grid has round positions in a box.
func grid(box scenario.Box) (positions []scenario.Position, step float64) {
	const most = 6000
	along := func(r scenario.Range, step float64) (values []float64) {
		for i := math.Ceil(r.Min / step); i*step <= r.Max; i++ {
			values = append(values, i*step+0) // no negative zero
		}
		if values == nil {
			return []float64{(r.Min + r.Max) / 2}
		}
		return values
	}
	step = 1
	for i := 0; ((box.X.Max-box.X.Min)/step+1)*((box.Y.Max-box.Y.Min)/step+1) > most; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	for _, x := range along(box.X, step) {
		for _, y := range along(box.Y, step) {
			positions = append(positions, scenario.Position{X: x, Y: y})
		}
	}
	return positions, step
}

func distanceToWall(at scenario.Position, w scenario.Wall) float64 {
	dx, dy := w.To.X-w.From.X, w.To.Y-w.From.Y
	along := min(max(((at.X-w.From.X)*dx+(at.Y-w.From.Y)*dy)/(dx*dx+dy*dy+1e-300), 0), 1)
	return math.Sqrt(squaredDistance(at, scenario.Position{X: w.From.X + along*dx, Y: w.From.Y + along*dy}))
}

func squaredDistance(a, b scenario.Position) float64 {
	return (a.X-b.X)*(a.X-b.X) + (a.Y-b.Y)*(a.Y-b.Y)
}

// spread surveys up to count sites, each the farthest from those before it.
func (s *sites) spread(count int) {
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(s.all))
	for next := len(s.all) / 2; len(s.survey) < min(count, len(s.all)); next = slices.Index(gaps, slices.Max(gaps)) {
		s.survey = append(s.survey, next)
		for i := range gaps {
			gaps[i] = min(gaps[i], squaredDistance(s.all[i].Position, s.all[next].Position))
		}
	}
}

func (s *sites) positions(indices []int) (positions []scenario.Position) {
	for _, i := range indices {
		positions = append(positions, s.all[i].Position)
	}
	return positions
}

func (s *sites) places(indices []int) (places []estimate.Place) {
	for _, i := range indices {
		places = append(places, s.all[i].place())
	}
	return places
}

// free reports whether a site can take another gateway or relay. It holds one
// device, unless relays need no separation.
func (s *sites) free(i int, l layout, relay bool) bool {
	at := s.all[i].Position
	if relay && s.separationM == 0 {
		return true
	}
	tooClose := func(other scenario.Position) bool { return squaredDistance(at, other) < s.separationM*s.separationM }
	if relay && (slices.ContainsFunc(s.relays, tooClose) || slices.ContainsFunc(l.relays, func(k int) bool { return tooClose(s.all[k].Position) })) {
		return false
	}
	return !slices.Contains(s.taken, at) && !slices.Contains(l.gateways, i) && !slices.Contains(l.relays, i)
}

// nearest is the free site that is nearest to a point, or -1.
func (s *sites) nearest(to scenario.Position, l layout, relay bool) int {
	best, least := -1, math.Inf(1)
	for i := range s.all {
		if gap := squaredDistance(to, s.all[i].Position); gap < least && s.free(i, l, relay) {
			best, least = i, gap
		}
	}
	return best
}
