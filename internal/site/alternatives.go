package site

import (
	"context"
	"fmt"
	"math"

	"lorarelay/internal/site/search"
	"lorarelay/model/lora"
	"lorarelay/model/scenario"
)

// withAlternatives adds dearer designs for as long as each spares the batteries.
func (p *planner) withAlternatives(ctx context.Context, site *search.Problem, best *Design) ([]*Design, error) {
	const gain, longMeasurements = 1.02, 2e8
	most := 3
	if best.Runs > p.runsOf(longMeasurements) {
		most = 2
	}
	designs := []*Design{best}
	betters := func(years, currentUA float64) bool {
		last := designs[len(designs)-1]
		return years > gain*last.BatteryYears || currentUA*gain < last.MeanCurrentUA && !(years < last.BatteryYears)
	}
	for _, hardware := range dearer(best.Added, site.Most()) {
		if len(designs) == most {
			break
		}
		if site.Cost(hardware) <= designs[len(designs)-1].Cost {
			continue
		}
		p.tell("placing %s, as an alternative", Bought(hardware))
		placed, err := site.Place(ctx, hardware)
		if err != nil {
			return nil, err
		}
		if placed == nil || !placed.Meets {
			continue
		}
		years := placed.BatteryYears
		if math.IsInf(years, 0) {
			years = math.NaN()
		}
		if !betters(years, placed.MeanCurrentUA) {
			break
		}
		d, err := p.realise(ctx, site, placed)
		if err != nil {
			return nil, err
		}
		if d == nil || !betters(d.BatteryYears, d.MeanCurrentUA) {
			break
		}
		designs = append(designs, d)
	}
	return designs, nil
}

// dearer lists more gateways or, where none may be added, more relays.
func dearer(than, most search.Hardware) (next []search.Hardware) {
	for gateways := than.Gateways + 1; gateways <= most.Gateways; gateways++ {
		next = append(next, search.Hardware{Gateways: gateways})
	}
	for more := 2; than.Gateways == most.Gateways && more <= 4 && than.Relays+more <= most.Relays; more *= 2 {
		next = append(next, search.Hardware{Gateways: than.Gateways, Relays: than.Relays + more})
	}
	return next
}

// weakened tries a design with more loss on every link, which is the same as duller receivers.
func (p *planner) weakened(ctx context.Context, d *Design) (weaker []*Design, err error) {
	for _, extraDB := range ExtraLossesDB {
		s, duller := d.Scenario, map[int]float64{}
		for factor := lora.MinSpreadingFactor; factor <= lora.MaxSpreadingFactor; factor++ {
			if dBm, known := s.SensitivityDBm(factor); known {
				duller[factor] = dBm + extraDB
			}
		}
		// Sensors that choose their spreading factor by margin may now break a limit.
		if s.Receiver.Sensitivity = (scenario.Sensitivity{DBmBySpreadingFactor: duller}); !valid(s) {
			break
		}
		tried, err := p.glance(ctx, p.newDesign(s), fmt.Sprintf("with %v dB more loss", extraDB))
		if err != nil {
			return nil, err
		}
		weaker = append(weaker, tried)
	}
	return weaker, nil
}
