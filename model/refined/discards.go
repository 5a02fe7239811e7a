package refined

import (
	"math"

	"lorarelay/model/scenario"
)

const (
	surveySide = 5   // sites along each side of the relays' area
	dropSteps  = 256 // of the table of P_drop
)

// discards gives P_drop for any receive window. A relay that has heard a frame
// and Z others discards it with chance max(Z + 1 − v, 0) / (Z + 1). The mean of
// Z is the window's traffic, which all relays share, times the part of it that
// is heard where the relay stands. Each relay's Z scatters around that.
type discards struct {
	windowTraffic
	area  scenario.Box // what the grid of sites spans, unless relays are fixed
	fixed bool
	most  float64
	drop  [dropSteps + 1]float64 // by √(mean of Z / most)
}

// newDiscards returns nil if a relay's frame has room for all that it can hear.
func newDiscards(f *field) *discards {
	d := &discards{windowTraffic: newWindowTraffic(f), fixed: f.Relays.Placement.Fixed != nil}
	capacity := float64(f.RelayCapacity())
	if d.most = d.busiest(); d.most+1 <= capacity {
		return nil
	}
	if d.survey(f, d.sites(f.Relays.Placement)); d.heard == 0 {
		return nil
	}
	dispersion := max(1-d.heard-d.heardVariance/d.heard, 0)
	for i := range d.drop {
		mean := d.most * float64(i*i) / (dropSteps * dropSteps)
		d.drop[i] = dropGiven(mean, dispersion*mean, capacity)
	}
	return d
}

// sites are the fixed relays, or a grid over the area of random ones.
func (d *discards) sites(p scenario.Placement) (sites []scenario.Position) {
	switch {
	case d.fixed:
		return p.First(scenario.MaxRelays).Fixed
	case p.Box != nil:
		d.area = *p.Box
	default:
		centre, radius := p.Disc.Centre, p.Disc.RadiusM
		d.area.X = scenario.Range{Min: centre.X - radius, Max: centre.X + radius}
		d.area.Y = scenario.Range{Min: centre.Y - radius, Max: centre.Y + radius}
	}
	for i := range surveySide * surveySide {
		sites = append(sites, scenario.Placement{Box: &d.area}.At(float64(i/surveySide)/(surveySide-1), float64(i%surveySide)/(surveySide-1)))
	}
	return sites
}

// dropGiven is E[max(Z + 1 − v, 0) / (Z + 1)] for a normal Z.
func dropGiven(mean, variance, capacity float64) float64 {
	const steps, widest = 16, 4.0
	drop, total := 0.0, 0.0
	for i := -steps; i <= steps; i++ {
		score := widest * float64(i) / steps
		weight := math.Exp(-score * score / 2)
		if heard := 1 + mean + score*math.Sqrt(variance); heard > capacity {
			drop += weight * (1 - capacity/heard)
		}
		total += weight
	}
	return drop / total
}

// chance is P_drop for a relay at a site, given the window's traffic.
func (d *discards) chance(relay int, site scenario.Position, traffic float64) float64 {
	var heard float64
	if d.fixed {
		heard = d.heardAt[relay]
	} else {
		column, x := gridCell(site.X, d.area.X)
		row, y := gridCell(site.Y, d.area.Y)
		corner := d.heardAt[column*surveySide+row:]
		heard = (1-x)*((1-y)*corner[0]+y*corner[1]) + x*((1-y)*corner[surveySide]+y*corner[surveySide+1])
	}
	at := dropSteps * math.Sqrt(max(heard*traffic, 0)/d.most)
	i := int(at)
	if i >= dropSteps {
		return d.drop[dropSteps]
	}
	return d.drop[i] + (at-float64(i))*(d.drop[i+1]-d.drop[i])
}

func gridCell(at float64, side scenario.Range) (cell int, within float64) {
	if side.Max > side.Min {
		within = (surveySide - 1) * (at - side.Min) / (side.Max - side.Min)
	}
	cell = min(max(int(within), 0), surveySide-2)
	return cell, within - float64(cell)
}
