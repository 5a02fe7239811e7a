package figures

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"lorarelay/model/scenario"
)

// A Floor is a map of a network, to scale.
type Floor struct {
	Title                     string
	Sensors, Relays, Gateways []scenario.Position
	// SensorMLR, if set, colours and sizes each sensor by its loss rate.
	SensorMLR []float64
}

// Six steps of the viridis scale, light to dark, which keeps its order in grey.
var lossColours = []color.Color{
	color.RGBA{253, 231, 37, 255}, color.RGBA{122, 209, 81, 255}, color.RGBA{34, 168, 132, 255},
	color.RGBA{42, 120, 142, 255}, color.RGBA{65, 68, 135, 255}, color.RGBA{68, 1, 84, 255},
}

// Draw makes the figure, which has one panel.
func (fl Floor) Draw() *Figure {
	p := NewPlot(fl.Title, "x (m)", "y (m)")
	Grid(p)
	figure := Of(p)
	figure.EqualScale, figure.PanelHeight = true, 95*vg.Millimeter
	if fl.SensorMLR == nil {
		mark(figure, p, "sensor", StyleOf(0), fl.Sensors)
	} else {
		fl.markByLoss(figure, p)
	}
	relay, gateway := StyleOf(1).Filled(), StyleOf(2).Filled()
	relay.Marker.Radius, gateway.Marker.Radius = 3, 4.5
	if fl.SensorMLR != nil {
		relay.Marker.Color = gateway.Marker.Color // blue is on the loss scale
	}
	mark(figure, p, "relay", relay, fl.Relays)
	mark(figure, p, "gateway", gateway, fl.Gateways)
	LinearAxis(&p.X, p.X.Min, p.X.Max)
	LinearAxis(&p.Y, p.Y.Min, p.Y.Max)
	return figure
}

func mark(figure *Figure, p *plot.Plot, label string, style Style, positions []scenario.Position) {
	if len(positions) == 0 {
		return
	}
	series := Series{Style: style.MarkersOnly()}
	for _, position := range positions {
		series.X, series.Y = append(series.X, position.X), append(series.Y, position.Y)
	}
	p.Add(series)
	figure.Legend(label, series.Style)
}

// markByLoss sorts the sensors into classes of equal width in log MLR.
func (fl Floor) markByLoss(figure *Figure, p *plot.Plot) {
	least, greatest, _ := extent(fl.SensorMLR, 0)
	step := math.Log(greatest/least) / float64(len(lossColours))
	var lossless []scenario.Position
	classes := make([][]scenario.Position, len(lossColours))
	for i, mlr := range fl.SensorMLR {
		switch mlr {
		case 0:
			lossless = append(lossless, fl.Sensors[i])
		case least:
			classes[0] = append(classes[0], fl.Sensors[i])
		default:
			class := min(int(math.Log(mlr/least)/step), len(classes)-1)
			classes[class] = append(classes[class], fl.Sensors[i])
		}
	}
	mark(figure, p, "no loss seen", StyleOf(0), lossless)
	digits := 2 + max(0, int(-math.Log10(max(step, 1e-4))))
	bound := func(class int) string {
		return strings.Replace(strconv.FormatFloat(least*math.Exp(step*float64(class)), 'e', digits-1, 64), "e-0", "e-", 1)
	}
	for class, positions := range classes {
		style := StyleOf(0).Filled()
		style.Marker.Color, style.Marker.Radius = lossColours[class], 2.2+0.4*vg.Length(class)
		mark(figure, p, "MLR "+bound(class)+" to "+bound(class+1), style, positions)
	}
}
