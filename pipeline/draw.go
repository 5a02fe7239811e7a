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

// draw makes the experiment's figures and maps, and notes those that it cannot.
func (r *Runner) draw(ctx context.Context, results *Results) (drawings, floors []Drawing, err error) {
	wanted := results.experiment.Figures
	if wanted == nil {
		wanted = results.defaultFigures()
	}
	for _, f := range wanted {
		shown := cmp.Or(f.Colour, f.Y)
		if f.Recipe == "" && !results.hasValues(f.X) {
			shown = f.X
		}
		switch {
		case f.Recipe == "" && !results.hasValues(shown):
			results.Notes = append(results.Notes, fmt.Sprintf("%s is empty at every point, so its figure is left out.", shown))
		case f.Colour != "":
			drawings = append(drawings, results.heatMap(f))
		case f.Recipe == "":
			drawings = append(drawings, results.chart(f))
		case r.Recipe == nil:
			return nil, nil, errors.New("the experiment has a recipe, but Runner.Recipe is not set")
		default:
			drawn, recipeErr := r.Recipe(ctx, f.Recipe, results.Table)
			if recipeErr != nil {
				return nil, nil, recipeErr
			}
			drawings = append(drawings, drawn...)
		}
	}
	maps, err := results.maps()
	drawings = withDistinctNames(append(drawings, maps...))
	return drawings[:len(drawings)-len(maps)], drawings[len(drawings)-len(maps):], err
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
	if len(keys) == 0 && r.outcomes[0].Scenario.Mixed() {
		return nil
	}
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

// heatMap gives every varying key that the figure does not place its own panels.
func (r *Results) heatMap(f experiment.Figure) Drawing {
	panels := slices.DeleteFunc(r.varying(), func(key string) bool { return key == f.X || key == f.Y || key == f.Panels })
	if f.Panels != "" {
		panels = append(panels, f.Panels)
	}
	// A sweep may list a value twice.
	seen := map[string]int{}
	shown := r.Table.Filter(func(row int) bool {
		point := strings.Join(r.outcomes[row].SweepValues, "\x00")
		seen[point]++
		return seen[point] == 1
	})
	heat := figures.HeatMap{X: f.X, Y: f.Y, Colour: f.Colour, Panels: panels, Targets: f.Targets, Scale: f.Scale}
	return Drawing{cmp.Or(f.Name, f.Colour), heat.Draw(shown)}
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
