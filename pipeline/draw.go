package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lorarelay/figures"
	"lorarelay/pipeline/experiment"
)

const mostMaps = 12

// draw makes the experiment's figures, and notes those that it cannot.
func (r *Runner) draw(ctx context.Context, results *Results) (drawings []Drawing, err error) {
	wanted := results.experiment.Figures
	if wanted == nil {
		wanted = results.defaultFigures()
	}
	for _, f := range wanted {
		switch {
		case f.Recipe == "" && results.hasValues(f.Y):
			drawings = append(drawings, results.chart(f))
		case f.Recipe == "":
			results.Notes = append(results.Notes, fmt.Sprintf("%s is empty at every point, so its figure is left out.", f.Y))
		case r.Recipe == nil:
			return nil, errors.New("the experiment has a recipe, but Runner.Recipe is not set")
		default:
			drawn, recipeErr := r.Recipe(ctx, f.Recipe, results.Table)
			if recipeErr != nil {
				return nil, recipeErr
			}
			drawings = append(drawings, drawn...)
		}
	}
	return withDistinctNames(append(drawings, results.maps()...)), nil
}

func (r *Results) hasValues(column string) bool {
	return slices.ContainsFunc(r.Table.Texts(column), func(cell string) bool { return cell != "" })
}

// varying lists the sweep keys that take more than one value.
func (r *Results) varying() []string {
	return slices.DeleteFunc(slices.Clone(r.experiment.SweepKeys), func(key string) bool {
		return len(slices.Compact(r.Table.Texts(key))) == 1
	})
}

func (r *Results) defaultFigures() []experiment.Figure {
	keys := r.varying()
	template := experiment.Figure{X: append(keys, "redundancy")[0]}
	if len(keys) > 2 && len(r.Table.GroupBy(keys[len(keys)-1])) <= 4 {
		template.Panels = keys[len(keys)-1]
	}
	columns := []string{"mlr", "energy_mj"}
	if !r.experiment.Stages.Simulate {
		columns = []string{"mlp_refined", "mlp_paper"}
	}
	var wanted []experiment.Figure
	for _, template.Y = range columns {
		if r.hasValues(template.Y) {
			wanted = append(wanted, template)
		}
	}
	return wanted
}

// chart gives every varying key that the figure does not place its own curves,
// or one line would zigzag through them.
func (r *Results) chart(f experiment.Figure) Drawing {
	by := slices.Clone(f.By)
	placed := slices.DeleteFunc(append([]string{f.X, f.Panels}, f.By...), func(column string) bool { return column == "" })
	// A result column, such as redundancy, may stand in for a key.
	standsIn := slices.ContainsFunc(placed, func(column string) bool { return !slices.Contains(r.experiment.SweepKeys, column) })
	if !standsIn || len(r.Table.GroupBy(placed...)) < r.Table.Len() {
		by = append(by, slices.DeleteFunc(r.varying(), func(key string) bool { return slices.Contains(placed, key) })...)
	}
	chart := figures.Chart{X: f.X, Y: f.Y, By: by, Panels: f.Panels, Models: f.Models, Targets: f.Targets, Scale: f.Scale}
	return Drawing{cmp.Or(f.Name, f.Y), chart.Draw(r.Table)}
}

// maps draws the floor for the first points whose sensors have fixed positions.
func (r *Results) maps() []Drawing {
	var drawings []Drawing
	for _, o := range r.outcomes {
		s, rates := o.Scenario, o.sensorMLR()
		if len(rates) == 0 {
			continue
		}
		if len(drawings) == mostMaps {
			r.Notes = append(r.Notes, fmt.Sprintf("Only the first %d points have a map; sensors.csv has all.", mostMaps))
			break
		}
		floor := figures.Floor{Sensors: s.Sensors.Placement.Fixed[:s.Sensors.Count], Gateways: s.Gateways}
		if fixed := s.Relays.Placement.Fixed; fixed != nil {
			floor.Relays = fixed[:s.Relays.Count]
		}
		for _, mlr := range rates {
			floor.SensorMLR = append(floor.SensorMLR, mlr.Value)
		}
		var title []string
		for i, key := range r.experiment.SweepKeys {
			title = append(title, key+" = "+o.SweepValues[i])
		}
		floor.Title = strings.Join(title, ", ")
		drawings = append(drawings, Drawing{"map", floor.Draw()})
	}
	return drawings
}

// withDistinctNames numbers repeated names: mlr, mlr-2 and so on.
func withDistinctNames(drawings []Drawing) []Drawing {
	taken := map[string]bool{}
	for i, d := range drawings {
		for n := 2; taken[strings.ToLower(drawings[i].Name)]; n++ {
			drawings[i].Name = fmt.Sprintf("%s-%d", d.Name, n)
		}
		taken[strings.ToLower(drawings[i].Name)] = true
	}
	return drawings
}
