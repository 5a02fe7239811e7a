package figures

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"lorarelay/figures/table"
)

// A HeatMap colours a grid of two columns by a third, and writes each value in
// its cell where there is room. X, Y and Colour are needed.
type HeatMap struct {
	X, Y, Colour string
	// Panels gives each combination of these columns' values its own panel. All share one scale.
	Panels []string
	// Targets outline the cells that are at or under the greatest of them, by
	// the column Colour_high where there is one.
	Targets []float64
	// Scale is "log" or "linear". Loss rates default to log, the rest to linear.
	Scale string
}

// Draw makes the figure. It panics on a column that does not exist, and on two rows for one cell.
func (h HeatMap) Draw(t table.Table) *Figure {
	values := t.Numbers(h.Colour)
	scale := newColourScale(values, logarithmic(h.Scale, h.Colour))
	xs, ys := levels(t, h.X), levels(t, h.Y)
	panels := t.GroupBy(h.Panels...)
	if len(panels) == 0 {
		panels = []table.Group{{Values: make([]string, len(h.Panels)), Table: t}}
	}
	var plots []*plot.Plot
	var all []cell
	for _, panel := range panels[:min(len(panels), mostPanels)] {
		p := NewPlot(cmp.Or(Chart{}.name(h.Panels, panel.Values), axisLabel(h.Colour)), axisLabel(h.X), axisLabel(h.Y))
		grid := h.cellsOf(panel.Table, xs, ys, scale)
		p.Add(grid)
		categoryAxis(&p.X, thinned(xs), true)
		categoryAxis(&p.Y, thinned(ys), false)
		plots, all = append(plots, p), append(all, grid...)
	}
	figure := Of(plots...)
	if len(h.Panels) > 0 {
		figure.Legend(axisLabel(h.Colour), nil)
	}
	for _, value := range scale.samples() {
		figure.Legend(table.Short(value), Box{Fill: scale.colour(value)})
	}
	explain := func(label string, sample plot.Thumbnailer, applies func(cell) bool) {
		if slices.ContainsFunc(all, applies) {
			figure.Legend(label, sample)
		}
	}
	explain("no loss seen: upper bound", Box{Edge: grey}, func(c cell) bool { return strings.HasPrefix(c.text, "<") })
	explain("meets the target", metMark, func(c cell) bool { return c.met })
	explain("* not converged", nil, func(c cell) bool { return c.doubtful })
	explain(fmt.Sprintf("Only the first %d panels are drawn.", mostPanels), nil, func(cell) bool { return len(panels) > mostPanels })
	return figure
}

// levels lists a column's values: numbers rising, and text as it comes.
func levels(t table.Table, column string) (values []string) {
	if t = t.Select(column); t.IsNumeric(column) {
		t = t.SortBy(column)
	}
	for _, group := range t.GroupBy(column) {
		values = append(values, group.Values[0])
	}
	return values
}

// thinned blanks the labels for which an axis has no room.
func thinned(labels []string) []string {
	const most = 17
	kept := make([]string, len(labels))
	for i := 0; i < len(labels); i += (len(labels) + most - 1) / most {
		kept[i] = labels[i]
	}
	return kept
}

func (h HeatMap) cellsOf(rows table.Table, xs, ys []string, scale colourScale) cells {
	x, y, values, doubtful := rows.Texts(h.X), rows.Texts(h.Y), rows.Numbers(h.Colour), doubts(rows, h.Colour)
	high := values
	if rows.Has(h.Colour + "_high") {
		high = rows.Numbers(h.Colour + "_high")
	}
	grid, taken := make(cells, len(values)), map[[2]string]bool{}
	for i, value := range values {
		if taken[[2]string{x[i], y[i]}] {
			panic(fmt.Errorf("several rows have %s = %s and %s = %s; put the column that tells them apart in Panels", h.X, x[i], h.Y, y[i]))
		}
		taken[[2]string{x[i], y[i]}] = true
		c := cell{column: slices.Index(xs, x[i]), row: slices.Index(ys, y[i]), fill: scale.colour(value), text: table.Short(value)}
		switch {
		case value == 0 && high[i] > 0:
			c.fill, c.text = nil, "<"+twoDigits(high[i])
		case scale.log:
			c.text = twoDigits(value)
		}
		c.met, c.doubtful = len(h.Targets) > 0 && high[i] <= slices.Max(h.Targets), doubtful != nil && doubtful[i]
		grid[i] = c
	}
	return grid
}

// A colourScale spreads the loss colours over the range of some values.
type colourScale struct {
	least, greatest float64
	log, found      bool
}

func newColourScale(values []float64, log bool) colourScale {
	s, floor := colourScale{log: log}, math.Inf(-1)
	if log {
		floor = 0
	}
	s.least, s.greatest, s.found = extent(values, floor)
	return s
}

// colour is nil for a value that the scale cannot show.
func (s colourScale) colour(value float64) color.Color {
	share := (value - s.least) / (s.greatest - s.least)
	if s.log {
		share = math.Log(value/s.least) / math.Log(s.greatest/s.least)
	}
	if value == s.least {
		share = 0
	}
	if !finite(share) {
		return nil
	}
	at := min(max(share, 0), 1) * float64(len(lossColours)-1)
	below := min(int(at), len(lossColours)-2)
	from, to := lossColours[below], lossColours[below+1]
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (at-float64(below))*(float64(b)-float64(a))) }
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}

// samples are the values for the legend: both ends, and some between.
func (s colourScale) samples() (values []float64) {
	const steps = 4
	for step := 0.0; s.found && step <= steps; step++ {
		if s.log {
			values = append(values, rounded(s.least*math.Pow(s.greatest/s.least, step/steps), 2))
		} else {
			values = append(values, s.least+(s.greatest-s.least)*step/steps)
		}
	}
	if s.least == s.greatest {
		return []float64{s.least}
	}
	return values
}
