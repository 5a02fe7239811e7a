//go:build ignore

// Figure 2: a receive window of three periods holds three whole frames of a
// sensor, or two if it opens during one. Frames are drawn far longer than they are.
package main

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"lorarelay/figures"
	"lorarelay/pipeline/lab"
)

const (
	periods   = 3.0 // ξ
	frameTime = 0.24
	sendTime  = 0.2
)

var (
	whole   = figures.Box{Fill: figures.StyleOf(1).Line.Color, Edge: color.Black}
	missed  = figures.Box{Fill: color.White, Edge: color.Black}
	listens = figures.Box{Fill: color.Gray{Y: 228}}
	sends   = figures.Box{Fill: figures.StyleOf(5).Line.Color, Edge: color.Black}
)

func add(p *plot.Plot, box figures.Box, left, length, bottom, top float64) {
	box.Left, box.Right, box.Bottom, box.Top = left, left+length, bottom, top
	p.Add(box)
}

func panel(title string, firstFrame float64) *plot.Plot {
	p := figures.NewPlot(title, "Time since the window opened (periods)", "")
	add(p, listens, 0, periods, 0, 2)
	add(p, sends, periods, sendTime, 0.2, 0.8)
	p.Add(figures.Text{X: periods / 2, Y: 0.5, Text: "receive window, ξ = 3 periods"})
	for start := firstFrame; start < periods+0.7; start++ {
		if start >= 0 && start+frameTime <= periods {
			add(p, whole, start, frameTime, 1.2, 1.8)
		} else {
			add(p, missed, start, frameTime, 1.2, 1.8)
		}
	}
	figures.LinearAxis(&p.X, -0.5, periods+0.6)
	p.Y.Min, p.Y.Max = 0, 2
	p.Y.Tick.Marker = plot.ConstantTicks{{Value: 0.5, Label: "relay"}, {Value: 1.5, Label: "sensor"}}
	return p
}

func main() {
	figure := figures.Of(
		panel("(a) The window opens between frames: three are whole", -0.6),
		panel("(b) The window opens during a frame: two are whole", -0.12))
	figure.Columns, figure.Width, figure.PanelHeight = 1, 130*vg.Millimeter, 36*vg.Millimeter
	figure.Legend("whole frame", whole)
	figure.Legend("cut or outside", missed)
	figure.Legend("relay sends", sends)
	lab.Show("fig2", figure)
}
