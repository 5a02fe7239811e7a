// Package figures draws result tables with gonum/plot, fit for print.
//
// A [Chart] makes the usual figure from a table in one statement, a [HeatMap] one
// of two sweep keys, and a [Floor] a map. For anything else,
// start from [NewPlot], add a [Series], the shapes in this package or any
// gonum plotter, and wrap the plots with [Of]. [Figure.Render] gives SVG, PNG
// or PDF, the same to the byte each time.
//
// Importing the package makes DejaVu Sans the default font of gonum/plot, whose
// own lacks the glyphs of 10⁻⁷ and leaves them out in silence.
package figures

import (
	"image/color"
	"math"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const fontSize = 8.5

func init() {
	face, err := opentype.Parse(dejavusans.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	dejaVu := font.Font{Typeface: "DejaVu", Variant: "Sans"}
	font.DefaultCache.Add(font.Collection{{Font: dejaVu, Face: face}})
	plot.DefaultFont, plotter.DefaultFont = dejaVu, dejaVu
}

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.From(plot.DefaultFont, size), Handler: plot.DefaultTextHandler}
}

// NewPlot returns an empty plot in the house style.
func NewPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.TextStyle.Font.Size, p.Title.Padding = fontSize+0.5, 7
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font.Size, axis.Label.Padding = fontSize, 4
		axis.Tick.Label.Font.Size, axis.Tick.Length = fontSize-0.5, 4
		axis.Padding = 0
		axis.Tick.Marker = linearTicks{}
	}
	return p
}

// Style is how a series looks. A zero radius leaves the markers out, and a zero
// width the line.
type Style struct {
	Marker draw.GlyphStyle
	Line   draw.LineStyle
}

// Okabe and Ito's palette for colour-blind readers, less its yellow, which
// fades on white.
var palette = []color.Color{
	color.RGBA{0, 0, 0, 255}, color.RGBA{0, 114, 178, 255}, color.RGBA{213, 94, 0, 255}, color.RGBA{0, 158, 115, 255},
	color.RGBA{204, 121, 167, 255}, color.RGBA{230, 159, 0, 255}, color.RGBA{86, 180, 233, 255},
}

var (
	grey    = color.Gray{Y: 110}
	dashes  = [][]vg.Length{nil, {5, 2}, {1.2, 1.6}, {5, 1.6, 1.2, 1.6}, {2.6, 2.6}}
	markers = []polygon{{corners: 24}, {corners: 4, turn: 0.125}, {corners: 3}, {corners: 4}, {corners: 3, turn: 0.5}, {corners: 5}}
)

// StyleOf returns the look of series i, from 0. Colour, marker and dashes all
// differ, so series stay apart in grey print.
func StyleOf(i int) Style {
	colour := palette[i%len(palette)]
	return Style{
		Marker: draw.GlyphStyle{Color: colour, Radius: 2.6, Shape: markers[i%len(markers)]},
		Line:   draw.LineStyle{Color: colour, Width: 0.9, Dashes: dashes[i%len(dashes)]},
	}
}

// Filled returns the style with solid markers.
func (s Style) Filled() Style {
	if shape, ok := s.Marker.Shape.(polygon); ok {
		shape.filled = true
		s.Marker.Shape = shape
	}
	return s
}

// MarkersOnly returns the style without its line.
func (s Style) MarkersOnly() Style {
	s.Line.Width = 0
	return s
}

// LineOnly returns the style without its markers.
func (s Style) LineOnly() Style {
	s.Marker.Radius = 0
	return s
}

// Thumbnail draws the style's sample in a legend.
func (s Style) Thumbnail(c *draw.Canvas) {
	if s.Line.Width > 0 {
		c.StrokeLine2(s.Line, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	if s.Marker.Radius > 0 {
		c.DrawGlyphNoClip(s.Marker, c.Center())
	}
}

// A polygon is a regular marker. Hollow ones let coinciding markers show through.
type polygon struct {
	corners int
	turn    float64
	filled  bool
}

func (p polygon) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	// Between equal area and equal extent, all shapes look the same size.
	step := 2 * math.Pi / float64(p.corners)
	radius := style.Radius * vg.Length(math.Pow(step/math.Sin(step), 0.3))
	var path vg.Path
	for i := range p.corners {
		sin, cos := math.Sincos(step*float64(i) + 2*math.Pi*p.turn)
		if corner := at.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}.Scale(radius)); i == 0 {
			path.Move(corner)
		} else {
			path.Line(corner)
		}
	}
	path.Close()
	c.SetLineStyle(draw.LineStyle{Color: style.Color, Width: 0.8})
	if p.filled {
		c.Fill(path)
	}
	c.Stroke(path)
}
