package plan

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"lorarelay/figures/table"
	"lorarelay/model"
	"lorarelay/model/lora"
	"lorarelay/model/scenario"
)

// annotate says what the search leaves aside, for the design that leads a plan.
func (p *planner) annotate(ctx context.Context, result *Plan, space *Space) {
	lead := result.Closest
	if lead == nil {
		lead = &result.Designs[0]
		result.Notes = append(result.Notes, p.meanNote(lead))
	}
	if space != nil {
		if note := p.factorNote(ctx, lead, result.Closest == nil, *space); note != "" {
			result.Notes = append(result.Notes, note)
		}
	}
	relayed := lead.Scenario.Relays.Count > 0 || slices.ContainsFunc(result.Designs, func(d Design) bool { return d.Scenario.Relays.Count > 0 })
	if relayed && reflect.DeepEqual(lead.Scenario.Relays.Placement, scenario.Paper().Relays.Placement) {
		result.Notes = append(result.Notes, "Relays stand at random in the default box, 10 to 20 m in x and y. Set relays.placement, or add a plan section to have their places chosen.")
	}
}

func (p *planner) meanNote(d *Design) string {
	const named = 5
	const mean, advice = "The target is for the mean over all sensors", "Add a plan section to hold every sensor to it."
	if d.sensors == nil {
		return fmt.Sprintf("%s. In the first design, the worst sensor of a run loses %s on average.", mean, table.Short(d.worst))
	}
	var over []int
	for i, rate := range d.sensors {
		if rate > p.target {
			over = append(over, i)
		}
	}
	if over == nil {
		return fmt.Sprintf("%s. In the first design no sensor was seen to miss it; the worst loses %s.", mean, table.Short(slices.Max(d.sensors)))
	}
	slices.SortStableFunc(over, func(a, b int) int { return cmp.Compare(d.sensors[b], d.sensors[a]) })
	names := p.experiment.Points[0].SensorNames()
	var worst []string
	for _, i := range over[:min(named, len(over))] {
		name := "sensor " + strconv.Itoa(i+1)
		if i < len(names) {
			name = cmp.Or(names[i], name)
		}
		worst = append(worst, fmt.Sprintf("%s (%s)", name, table.Short(d.sensors[i])))
	}
	return fmt.Sprintf("%s. In the first design %d of %d miss it, worst of all %s. %s", mean, len(over), len(d.sensors), strings.Join(worst, ", "), advice)
}

// factorNote names the thriftiest design at another spreading factor that the
// model puts under the target, if it is much better than the lead.
func (p *planner) factorNote(ctx context.Context, lead *Design, met bool, space Space) string {
	const much = 1.5
	if model.RefinedCovers(lead.Scenario) != nil || lead.Scenario.Mixed() {
		return ""
	}
	space.MaxRelays = space.MinRelays
	var others []*Design
	for factor := lora.MinSpreadingFactor; factor <= lora.MaxSpreadingFactor; factor++ {
		network := lead.Scenario
		if network.Sensors.SpreadingFactor = factor; factor == lead.Scenario.Sensors.SpreadingFactor {
			continue
		}
		designs, _ := space.designs(network) // none where the factor breaks a limit
		jitters := space.jitters(network)
		others = append(others, slices.DeleteFunc(designs, func(d *Design) bool {
			noBetter := met && lead.Scenario.Relays.Count == space.MinRelays && much*frameEnergy(d) > frameEnergy(lead)
			jitter := d.Scenario.Sensors.Jitter
			return noBetter || met && frameEnergy(d) > much*frameEnergy(lead) || jitter != jitters[0] && jitter != jitters[len(jitters)-1]
		})...)
	}
	slices.SortStableFunc(others, func(a, b *Design) int {
		return cmp.Or(cmp.Compare(a.Scenario.Sensors.Jitter, b.Scenario.Sensors.Jitter), cmp.Compare(frameEnergy(a), frameEnergy(b)))
	})
	for _, d := range others {
		if ctx.Err() != nil {
			break
		}
		if mlp, _ := model.Refined(d.Scenario); mlp*modelSlack <= p.target {
			s := d.Scenario
			return fmt.Sprintf("SF%d would do much better: with r = %d, %v of jitter and %d relays, the refined model gives a loss rate of %s at %.1f mJ a frame. "+
				"Try --set sensors.spreading_factor=%[1]d, or add a plan section to search the spreading factor too.",
				s.Sensors.SpreadingFactor, s.Sensors.Redundancy, s.Sensors.Jitter, s.Relays.Count, table.Short(mlp), frameEnergy(d))
		}
	}
	return ""
}
