package model

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"lorarelay/model/scenario"
)

const (
	surveySide = 5   // sites along each side of the relays' area
	dropSteps  = 256 // of the table of P_drop
)

// discards gives P_drop for any receive window. A relay that has heard a frame
// and Z others discards it with chance max(Z + 1 − v, 0) / (Z + 1). The mean of
// Z depends on where the relay stands. Part of its variance is common to all
// relays, which hear the same traffic, and part is each relay's own.
type discards struct {
	area   scenario.Box // what the grid of sites spans, unless relays are fixed
	fixed  bool
	heard  []float64 // the mean of Z, by site
	common float64   // the standard deviation that all relays share, over the mean
	most   float64
	drop   [dropSteps + 1]float64 // by √(mean of Z / most)
}

// newDiscards returns nil if a relay's frame has room for all that it can hear.
func newDiscards(f *field) *discards {
	sensors, capacity := float64(f.Sensors.Count), float64(f.RelayCapacity())
	frames, variance := f.timing.framesIn(f.Scenario, float64(f.Relays.ReceiveWindow-f.FrameTime()))
	// The sensor's own other frames count too, as seen from one of them.
	offered := (sensors-1)*frames + max(variance/frames+frames-1, 0)
	if offered+1+6*math.Sqrt(sensors*variance) <= capacity {
		return nil
	}
	d := &discards{fixed: f.Relays.Placement.Fixed != nil}
	shares, byFrame := f.survey(d.sites(f.Relays.Placement))
	share, shared := stat.PopMeanVariance(byFrame, nil)
	if share == 0 {
		return nil
	}
	d.common = math.Sqrt(sensors*variance*share*share+offered*shared) / (max(offered, 1) * share)
	for _, share := range shares {
		d.heard = append(d.heard, offered*share)
		d.most = max(d.most, offered*share*(1+4*d.common), 1)
	}
	dispersion := max(1-share-shared/share, 0)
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

// survey returns the share of all frames that is heard at each site, and for a
// sample of frames the share of the sites that hear it.
func (f *field) survey(sites []scenario.Position) (bySite, byFrame []float64) {
	frames := int(min(max(4*workPerRelay/f.timing.linkCost(f.Scenario)/float64(len(sites)), 8), 1024))
	bySite, byFrame = make([]float64, len(sites)), make([]float64, frames)
	contenders := newCountRule(f.Sensors.Count-1, f.timing.contending(), 0)
	var c lossCase
	f.points.restart()
	for i := range frames {
		f.startCase()
		count, _ := contenders.draw((float64(i) + 0.5) / float64(frames))
		c.sensor, c.floors, c.contenders = f.placeSensor(), f.sharedFloors(f.points.next()), c.contenders[:0]
		for range count {
			c.contenders = append(c.contenders, f.placeSensor())
		}
		for j, site := range sites {
			heard := 1 - f.lossAt(&c, site, unit(f.points.Uint64()))
			bySite[j] += heard / float64(frames)
			byFrame[i] += heard / float64(len(sites))
		}
	}
	return bySite, byFrame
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

// chance is P_drop for a relay at a site, in a window whose traffic has the
// normal score busy.
func (d *discards) chance(relay int, site scenario.Position, busy float64) float64 {
	var heard float64
	if d.fixed {
		heard = d.heard[relay]
	} else {
		column, x := gridCell(site.X, d.area.X)
		row, y := gridCell(site.Y, d.area.Y)
		corner := d.heard[column*surveySide+row:]
		heard = (1-x)*((1-y)*corner[0]+y*corner[1]) + x*((1-y)*corner[surveySide]+y*corner[surveySide+1])
	}
	at := dropSteps * math.Sqrt(max(heard*(1+d.common*busy), 0)/d.most)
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
