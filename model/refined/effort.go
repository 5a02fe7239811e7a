package refined

import "lorarelay/model/scenario"

// The work for each part, in evaluations of one sensor at one receiver. It sets
// how closely the expectation is integrated, not what is integrated.
const (
	directWork   = 48_000  // for the MLP without relays
	relayedWork  = 100_000 // for the cases that the relays start from
	workPerRelay = 20_000

	// Crowded scenarios get more work, to reach enoughCases, but only up to these.
	mostDirectWork   = 6_000_000
	mostWorkPerRelay = 120_000

	enoughCases = 1024
	fewestCases = 64
)

// mostNeighbours bounds the sensors that are placed around one case, unless
// frames are so crowded that each would stand for too much traffic.
const mostNeighbours = 512

// bystanderLimit is the most neighbours that are placed beside the contenders.
func (t *timing) bystanderLimit(s scenario.Scenario) int {
	return max(mostNeighbours, int(8*float64(s.Sensors.Count)*t.contending()))
}

// linkCost is about the work for one frame at one receiver.
func (t *timing) linkCost(s scenario.Scenario) float64 {
	return 4 + float64(s.Sensors.Count-1)*t.contending()
}

// directCost is about the work for one case at the gateways.
func (t *timing) directCost(s scenario.Scenario) float64 {
	cost := t.linkCost(s)
	if r := s.Sensors.Redundancy; r > 0 {
		neighbours := min(float64(s.Sensors.Count-1)*t.reach, float64(t.bystanderLimit(s)))
		if t.coupled(s) {
			cost *= float64(1 + r)
		}
		cost += 2 + neighbours
	}
	return cost * float64(len(s.Gateways))
}

// casesFor is how many cases fit in an amount of work, or at least the given
// number unless that would take too long.
func (f *field) casesFor(work, least float64) int {
	cost := f.timing.directCost(f.Scenario)
	// Losing a frame at several gateways is rarer, and takes more cases to see.
	rarity := float64(min(len(f.Gateways), 3))
	most := mostDirectWork / cost / float64(len(f.floors))
	if f.timing.jitter > 0 {
		most /= 3 // each neighbour's phase costs twice as much as its level
	}
	return int(max(min(rarity*max(rarity*work/cost, least), most), fewestCases))
}

// relayedCases is how many cases the relays start from. The first relay is tried
// on each of them.
func (f *field) relayedCases() int {
	return min(f.casesFor(relayedWork, 6*enoughCases), max(int(8*mostWorkPerRelay/f.siteCost()), fewestCases))
}

// siteCost is about the work for one case at one site of a relay.
func (f *field) siteCost() float64 {
	return f.timing.linkCost(f.Scenario) + float64(len(f.Gateways)-1)
}

// sitesPerRelay is how many sites the cases share for each relay.
func (f *field) sitesPerRelay() float64 {
	cost := f.siteCost()
	return max(workPerRelay/cost, min(2*enoughCases, mostWorkPerRelay/cost/float64(len(f.floors))), 4)
}
