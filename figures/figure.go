package figures

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Figure is one or more plots in a grid, with one legend below them where it
// can cover no data.
type Figure struct {
	Panels []*plot.Plot
	// Columns is the number of panels in a row.
	Columns            int
	Width, PanelHeight vg.Length
	// EqualScale widens an axis so that a unit is as long on both, as on a map.
	EqualScale bool

	legend []legendEntry
}

type legendEntry struct {
	label  string
	sample plot.Thumbnailer
}

// Of arranges plots two to a row, at the size of a journal's page.
func Of(panels ...*plot.Plot) *Figure {
	if len(panels) < 2 {
		return &Figure{Panels: panels, Columns: 1, Width: 130 * vg.Millimeter, PanelHeight: 80 * vg.Millimeter}
	}
	return &Figure{Panels: panels, Columns: 2, Width: 180 * vg.Millimeter, PanelHeight: 78 * vg.Millimeter}
}

// Legend adds an entry, unless one has that label. A [Style] or a [Box] is a
// sample, as are most gonum plotters. A nil sample leaves the label alone.
func (f *Figure) Legend(label string, sample plot.Thumbnailer) {
	for _, entry := range f.legend {
		if entry.label == label {
			return
		}
	}
	f.legend = append(f.legend, legendEntry{label, sample})
}

const (
	margin       = 6
	legendRow    = 14
	sampleWidth  = 24
	sampleGap    = 4
	legendSpaces = 14
)

// legendRows breaks the legend into rows that fit, so that no entry is dropped.
func (f *Figure) legendRows() (rows [][]legendEntry, widths []vg.Length) {
	room := f.Width - 2*margin
	for _, entry := range f.legend {
		for runes := []rune(entry.label); len(runes) > 0 && entry.width() > room; runes = runes[:len(runes)*19/20] {
			entry.label = string(runes) + "…"
		}
		if last := len(rows) - 1; last >= 0 && widths[last]+legendSpaces+entry.width() <= room {
			rows[last], widths[last] = append(rows[last], entry), widths[last]+legendSpaces+entry.width()
		} else {
			rows, widths = append(rows, []legendEntry{entry}), append(widths, entry.width())
		}
	}
	return rows, widths
}

func (e legendEntry) width() vg.Length {
	return sampleWidth + sampleGap + textStyle(fontSize).Width(e.label)
}

func (f *Figure) grid() [][]*plot.Plot {
	columns := max(1, min(f.Columns, len(f.Panels)))
	grid := make([][]*plot.Plot, (len(f.Panels)+columns-1)/columns)
	for row := range grid {
		grid[row] = make([]*plot.Plot, columns)
		for column, p := range f.Panels[row*columns : min(len(f.Panels), (row+1)*columns)] {
			grid[row][column] = withBlankLabels(*p)
		}
	}
	return grid
}

// withBlankLabels keeps only the room for the axes' labels. gonum/plot takes the
// label of a log axis to stand near its end, and shrinks the plot to make room.
func withBlankLabels(p plot.Plot) *plot.Plot {
	for _, label := range []*string{&p.X.Label.Text, &p.Y.Label.Text} {
		if *label != "" {
			*label = strings.Repeat(" \n", strings.Count(*label, "\n")) + " "
		}
	}
	return &p
}

func (f *Figure) height() vg.Length {
	rows, _ := f.legendRows()
	return vg.Length(len(f.grid()))*f.PanelHeight + vg.Length(len(rows))*legendRow + 2*margin
}

// check finds the axes that would make gonum/plot hang or panic.
func (f *Figure) check() error {
	if len(f.Panels) == 0 || !(f.Width > 0 && f.PanelHeight > 0) {
		return fmt.Errorf("the figure has no panel or no size; make it with figures.Of or Chart.Draw")
	}
	for i, p := range f.Panels {
		for _, axis := range []plot.Axis{p.X, p.Y} {
			switch {
			case math.IsNaN(axis.Min) || math.IsNaN(axis.Max):
				return fmt.Errorf("an axis of panel %d has a limit that is NaN; set its range with figures.LinearAxis or figures.LogAxis", i+1)
			case isLog(axis) && !(axis.Min > 0 && axis.Min < axis.Max):
				return fmt.Errorf("a logarithmic axis of panel %d runs from %v to %v; set its range with figures.LogAxis", i+1, axis.Min, axis.Max)
			}
		}
	}
	return nil
}

func (f *Figure) draw(c draw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Path())
	rows, widths := f.legendRows()
	legendHeight := vg.Length(len(rows)) * legendRow

	grid := f.grid()
	tiles := draw.Tiles{Rows: len(grid), Cols: len(grid[0]), PadX: 14, PadY: 12}
	for row, canvases := range plot.Align(grid, tiles, draw.Crop(c, margin, -margin, margin+legendHeight+3, -margin)) {
		for column, canvas := range canvases {
			if p := grid[row][column]; p != nil {
				f.drawPanel(p, canvas)
				drawLabels(f.Panels[row*len(canvases)+column], canvas, p.DataCanvas(canvas))
			}
		}
	}

	style := textStyle(fontSize)
	style.YAlign = draw.YCenter
	for i, row := range rows {
		at := vg.Point{X: (f.Width - widths[i]) / 2, Y: margin + legendHeight - vg.Length(i+1)*legendRow - 2}
		for _, entry := range row {
			if entry.sample != nil {
				entry.sample.Thumbnail(&draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: sampleWidth, Y: legendRow})}})
			}
			c.FillText(style, at.Add(vg.Point{X: sampleWidth + sampleGap, Y: legendRow/2 + 1}), entry.label)
			at.X += entry.width() + legendSpaces
		}
	}
}

func drawLabels(p *plot.Plot, panel, data draw.Canvas) {
	x, y := p.X.Label.TextStyle, p.Y.Label.TextStyle
	x.XAlign, x.YAlign = draw.XCenter, draw.YBottom
	y.XAlign, y.YAlign, y.Rotation = draw.XCenter, draw.YTop, math.Pi/2
	panel.FillText(x, vg.Point{X: data.Center().X, Y: panel.Min.Y + x.FontExtents().Descent}, p.X.Label.Text)
	panel.FillText(y, vg.Point{X: panel.Min.X, Y: data.Center().Y}, p.Y.Label.Text)
}

func (f *Figure) drawPanel(p *plot.Plot, c draw.Canvas) {
	for pass := 0; f.EqualScale && pass < 2; pass++ { // new ticks can change the room for data
		area := p.DataCanvas(c)
		width, height := float64(area.Size().X), float64(area.Size().Y)
		perPoint := max((p.X.Max-p.X.Min)/width, (p.Y.Max-p.Y.Min)/height)
		for axis, length := range map[*plot.Axis]float64{&p.X: width, &p.Y: height} {
			middle := (axis.Min + axis.Max) / 2
			axis.Min, axis.Max = middle-perPoint*length/2, middle+perPoint*length/2
		}
	}
	p.Draw(c)
}
