package refined

import (
	"math"

	"lorarelay/internal/numeric"
	"lorarelay/model/scenario"
)

// pathFailure is f_i, averaged over some sites for the relay and over the
// frame's place in its cycle. It then settles both for the later relays, each
// in proportion to its part in the failure.
func (r *relaying) pathFailure(c *relayedCase, relay, sites int) float64 {
	fixed := r.Relays.Placement.Fixed != nil
	if fixed && r.shadowing == 0 {
		sites = 1
	}
	var settled scenario.Position
	total := 0.0
	u, v, w := r.points.Uint64(), r.points.Uint64(), r.points.Uint64()
	for i := range sites {
		var site scenario.Position
		if fixed {
			site = r.Relays.Placement.Fixed[relay]
		} else {
			site = r.freeSite(c, unit(u), unit(v))
		}
		failure := r.failureAt(c, relay, site, unit(w))
		if total += failure; i == 0 || r.points.Float64()*total < failure {
			settled = site
		}
		u, v, w = u+siteStrides[0], v+siteStrides[1], w+siteStrides[2]
	}
	if !fixed && r.Relays.MinSeparationM > 0 {
		if c.relays == nil && relay > 0 {
			c.relays = make([]scenario.Position, 0, 16)
		}
		c.relays = append(c.relays, settled)
	}
	return r.withWindow(c, relay, total/float64(sites))
}

// siteStrides spread even a few sites evenly over area and shadowing. They are
// 2^64 over the powers of the root of x⁴ = x + 1, Roberts's R₃ sequence.
var siteStrides = [3]uint64{0xd1b54a32d192ed03, 0xabc98388fb8fac03, 0x8cb92ba72f3d8dd7}

// freeSite draws a site again while it is too close to an earlier relay. In an
// area that has filled up, the separation gives way.
func (r *relaying) freeSite(c *relayedCase, u, v float64) scenario.Position {
	const tries = 32
	least := r.Relays.MinSeparationM * r.Relays.MinSeparationM
	site := r.Relays.Placement.At(u, v)
	for range tries {
		free := true
		for _, other := range c.relays {
			if dx, dy := site.X-other.X, site.Y-other.Y; dx*dx+dy*dy < least {
				free = false
				break
			}
		}
		if free {
			break
		}
		site = r.Relays.Placement.At(r.points.Float64(), r.points.Float64())
	}
	return site
}

// failureAt is 1 − (1 − q)(1 − P_drop)(1 − P_r-g) for a relay that listens at a
// site. The number u picks the shadowing between sensor and relay.
func (r *relaying) failureAt(c *relayedCase, relay int, site scenario.Position, u float64) float64 {
	failure := r.lossAt(&c.lossCase, site, u)
	if failure == 1 {
		return 1
	}
	if r.discards != nil {
		failure = numeric.Either(failure, r.discards.chance(relay, site, c.traffic))
	}
	return numeric.Either(failure, r.uplinkLoss(site))
}

// lossAt is q for the first frame of a case at a site.
func (f *field) lossAt(c *lossCase, site scenario.Position, u float64) float64 {
	level := f.pathLevel(c.sensor, site)
	if f.shadowing > 0 {
		level += f.shadowing * normalScore(u)
	}
	rivals := f.rivals[:0]
	for _, contender := range c.contenders {
		rivals = append(rivals, rival{f.shadowedLevel(contender, site), f.timing.separate})
	}
	f.rivals = rivals
	return f.lossOver(c.floors, level, rivals)
}

// uplinkLoss is P_r-g, the chance that a relay's frame is too weak at every gateway.
func (r *relaying) uplinkLoss(site scenario.Position) float64 {
	r.own = r.own[:0]
	for _, gateway := range r.Gateways {
		r.own = append(r.own, r.shadowedLevel(site, gateway))
	}
	if r.Radio.ChannelDraw == scenario.PerReceiver {
		loss := 1.0
		for _, level := range r.own {
			loss *= r.lossOver(r.uplinks, level, nil)
		}
		return loss
	}
	loss := 0.0
	for _, floor := range r.uplinks {
		all := floor.weight
		for _, level := range r.own {
			all *= r.fades.below(floor.at - level)
		}
		loss += all
	}
	return loss
}

// withWindow adds the chance that the frame misses the relay's receive window to
// the failure of a relay that listens. Relay i is deaf to frames that start in
// an arc of the cycle t_tx + t_f long, from i·t_tx on. The arcs of different
// relays are staggered, so this is no independent P_rw.
func (r *relaying) withWindow(c *relayedCase, relay int, failure float64) float64 {
	from := float64(relay) * r.slot
	if from >= r.cycle {
		from = math.Mod(from, r.cycle)
	}
	to := from + r.deaf
	// The arc cuts the cycle in three. If it wraps around, it is the outer two.
	cuts, failures := [4]float64{0, from, to, r.cycle}, [3]float64{failure, 1, failure}
	if to > r.cycle {
		cuts, failures = [4]float64{0, to - r.cycle, from, r.cycle}, [3]float64{1, failure, 1}
	}
	whole, total := c.phase, 0.0
	for i, failure := range failures {
		part := whole
		if cuts[i] > part.Min {
			part.Min = cuts[i]
		}
		if cuts[i+1] < part.Max {
			part.Max = cuts[i+1]
		}
		if share := (part.Max - part.Min) * failure; share > 0 {
			if total += share; total == share || r.points.Float64()*total < share {
				c.phase = part
			}
		}
	}
	return total / (whole.Max - whole.Min)
}
