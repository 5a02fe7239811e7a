package figures

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"lorarelay/figures/table"
)

// A Chart draws one column of a table against another. Only X and Y are needed.
// Columns Y_low and Y_high become error bars, and points that did not converge
// are crossed out.
type Chart struct {
	X, Y string
	// By gives each combination of these columns' values its own curve.
	By []string
	// Panels gives each value of this column its own panel. All share their scales.
	Panels string
	// Models are further columns, drawn as lines beside the markers of Y.
	Models []string
	// Targets are values of Y to mark with a line.
	Targets []float64
	// Scale is "log" or "linear". Loss rates default to log, the rest to linear.
	Scale string
	// XLabel and YLabel replace the labels that follow from the columns.
	XLabel, YLabel string
	// Names replaces values of the By and Panels columns in legends and titles.
	Names map[string]string
}

// More curves or panels than these could not be told apart.
const (
	mostCurves = 24
	mostPanels = 12
)

// Draw makes the figure. Like the table's methods, it panics on a column that does not exist.
func (c Chart) Draw(t table.Table) *Figure {
	d := drawing{Chart: c}
	if !t.IsNumeric(c.X) {
		for _, group := range t.GroupBy(c.X) {
			d.categories = append(d.categories, group.Values[0])
		}
	}
	panels := []table.Group{{Table: t}}
	if c.Panels != "" && t.Len() > 0 {
		panels = t.GroupBy(c.Panels)
	}
	if len(panels) > mostPanels {
		panels, d.cut = panels[:mostPanels], true
	}
	curves := make([][]curve, len(panels))
	for i, panel := range panels {
		curves[i] = d.curvesOf(panel.Table)
	}
	d.chooseStyles(curves)

	plots := make([]*plot.Plot, len(panels))
	for i, panel := range panels {
		plots[i] = NewPlot(c.name([]string{c.Panels}, panel.Values), cmp.Or(c.XLabel, axisLabel(c.X)), "")
		if i%2 == 0 {
			plots[i].Y.Label.Text = cmp.Or(c.YLabel, axisLabel(c.Y))
		}
		d.fill(plots[i], curves[i])
	}
	for _, p := range plots {
		d.setAxes(p)
	}
	figure := Of(plots...)
	d.explain(figure)
	return figure
}

func (c Chart) name(columns, values []string) string {
	names := make([]string, len(values))
	for i, value := range values {
		names[i] = cmp.Or(c.Names[value], describe(columns[i], value))
	}
	return strings.Join(names, ", ")
}

// A drawing gathers what the panels of a chart share.
type drawing struct {
	Chart
	categories []string // the values of X, where it holds text
	names      []string // of the curves
	styles     []Style
	xs, ys     []float64

	cut, doubtful, bounded bool
}

type curve struct {
	Series
	style  int
	models [][]float64
}

func (d *drawing) curvesOf(panel table.Table) []curve {
	var curves []curve
	for _, group := range panel.GroupBy(d.By...) {
		name := d.name(d.By, group.Values)
		if !slices.Contains(d.names, name) {
			if len(d.names) == mostCurves {
				d.cut = true
				continue
			}
			d.names = append(d.names, name)
		}
		curves = append(curves, d.curveOf(group.Table, slices.Index(d.names, name)))
	}
	return curves
}

func (d *drawing) curveOf(rows table.Table, style int) curve {
	c := curve{style: style}
	if d.categories == nil {
		rows = rows.SortBy(d.X)
		c.X = rows.Numbers(d.X)
	} else {
		for _, value := range rows.Texts(d.X) {
			c.X = append(c.X, float64(slices.Index(d.categories, value)))
		}
	}
	c.Y = rows.Numbers(d.Y)
	if rows.Has(d.Y+"_low") && rows.Has(d.Y+"_high") {
		c.Low, c.High = rows.Numbers(d.Y+"_low"), rows.Numbers(d.Y+"_high")
	}
	c.Doubtful = doubts(rows, d.Y)
	for _, column := range d.Models {
		c.models = append(c.models, rows.Numbers(column))
	}
	return c
}

// doubts says which values of a simulated column did not converge. It is nil for other columns.
func doubts(rows table.Table, column string) (doubtful []bool) {
	if simulated := strings.HasPrefix(column, "mlr") || strings.HasPrefix(column, "energy_mj"); simulated && rows.Has("converged") {
		for _, converged := range rows.Texts("converged") {
			doubtful = append(doubtful, strings.EqualFold(converged, "false"))
		}
	}
	return doubtful
}

// chooseStyles grades the markers' sizes if curves coincide anywhere, so that
// they nest and each stays visible.
func (d *drawing) chooseStyles(panels [][]curve) {
	coincide := false
	for _, curves := range panels {
		owners := map[[2]float64]int{}
		for _, c := range curves {
			for i, x := range c.X {
				owner, taken := owners[[2]float64{x, c.Y[i]}]
				coincide = coincide || taken && owner != c.style
				owners[[2]float64{x, c.Y[i]}] = c.style
			}
		}
	}
	for i := range d.names {
		style := StyleOf(i)
		if coincide {
			style.Marker.Radius = 4.4 - 3.1*vg.Length(i)/vg.Length(len(d.names)-1)
		}
		if len(d.Models) > 0 || d.categories != nil {
			style = style.MarkersOnly()
		}
		d.styles = append(d.styles, style)
	}
}

var targetLine = draw.LineStyle{Color: grey, Width: 0.7, Dashes: []vg.Length{8, 3}}

func modelStyle(curve Style, model int) Style {
	curve.Line.Width, curve.Line.Dashes = 0.9, dashes[model%len(dashes)]
	return curve.LineOnly()
}

func (d *drawing) fill(p *plot.Plot, curves []curve) {
	Grid(p)
	for _, target := range d.Targets {
		p.Add(Level{target, targetLine})
	}
	for _, c := range curves {
		c.Style = d.styles[c.style]
		for i, values := range c.models {
			p.Add(Series{X: c.X, Y: values, Style: modelStyle(c.Style, i)})
			d.ys = append(d.ys, values...)
		}
		p.Add(c.Series)
		d.xs, d.ys = append(d.xs, c.X...), append(d.ys, c.heights()...)
		for i, y := range c.Y {
			bounded := y == 0 && c.High != nil && logarithmic(d.Scale, d.Y)
			d.bounded = d.bounded || bounded
			d.doubtful = d.doubtful || c.Doubtful != nil && c.Doubtful[i] && !bounded
		}
	}
}

func (d *drawing) setAxes(p *plot.Plot) {
	LinearAxis(&p.X, d.xs...)
	if d.categories != nil {
		labels := make([]string, len(d.categories))
		for i, value := range d.categories {
			labels[i] = cmp.Or(d.Names[value], value)
		}
		categoryAxis(&p.X, labels, true)
	}
	if heights := slices.Concat(d.ys, d.Targets); logarithmic(d.Scale, d.Y) {
		LogAxis(&p.Y, heights...)
	} else {
		LinearAxis(&p.Y, heights...)
	}
}

func (d *drawing) explain(f *Figure) {
	for i, name := range d.names {
		if name == "" && len(d.Models) > 0 {
			name = "simulated"
		}
		if name != "" {
			f.Legend(name, d.styles[i])
		}
	}
	for i, column := range d.Models {
		f.Legend(cmp.Or(modelLabels[column], column), modelStyle(StyleOf(0), i))
	}
	if len(d.Targets) > 0 {
		f.Legend("target", Style{Line: targetLine})
	}
	if d.bounded {
		f.Legend("no loss seen: upper bound", Style{Marker: draw.GlyphStyle{Color: palette[0], Radius: 1, Shape: upperBound{}}})
	}
	if d.doubtful {
		f.Legend("not converged", Style{Marker: doubtMark})
	}
	if d.cut {
		f.Legend(fmt.Sprintf("Only the first %d curves and %d panels are drawn.", mostCurves, mostPanels), nil)
	}
}
