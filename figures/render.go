package figures

import (
	"bytes"
	"fmt"
	"strings"
	"time"
	"unicode"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const pngDPI = 220

func init() {
	// Otherwise each PDF holds the time, and its objects in random order.
	epoch := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	fpdf.SetDefaultCreationDate(epoch)
	fpdf.SetDefaultModificationDate(epoch)
	fpdf.SetDefaultCatalogSort(true)
	// So that a script's own plot.Save gets the mended text too.
	draw.RegisterFormat("pdf", func(w, h vg.Length) vg.CanvasWriterTo { return outlinedText{vgpdf.New(w, h)} })
}

// Render returns the figure as "svg", "png" or "pdf".
func (f *Figure) Render(format string) (content []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			content, err = nil, fmt.Errorf("cannot draw the figure: %v", cause)
		}
	}()
	if err := f.check(); err != nil {
		return nil, err
	}
	var canvas vg.CanvasWriterTo
	switch format {
	case "svg":
		canvas = xmlText{vgsvg.New(f.Width, f.height())}
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(f.Width, f.height()), vgimg.UseDPI(pngDPI))}
	case "pdf":
		canvas = outlinedText{vgpdf.New(f.Width, f.height())}
	default:
		return nil, fmt.Errorf("there is no figure format %q; use svg, png or pdf", format)
	}
	f.draw(draw.New(canvas))
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, err
	}
	if format == "svg" {
		// SVG carries no font. Verdana has nearly DejaVu's widths, so labels stay in place.
		return bytes.ReplaceAll(out.Bytes(), []byte(`"font-family:DejaVu Sans;`), []byte(`"font-family:DejaVu Sans,Verdana,sans-serif;`)), nil
	}
	return out.Bytes(), nil
}

// Files renders the figure in every format, by file name: name.svg, name.png and name.pdf.
func (f *Figure) Files(name string) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, format := range []string{"svg", "png", "pdf"} {
		content, err := f.Render(format)
		if err != nil {
			return nil, err
		}
		files[name+"."+format] = content
	}
	return files, nil
}

// xmlText leaves out the control characters that XML cannot hold.
type xmlText struct{ vg.CanvasWriterTo }

func (c xmlText) FillString(face font.Face, at vg.Point, text string) {
	c.CanvasWriterTo.FillString(face, at, strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text))
}

// outlinedText fills each glyph's outline, because vgpdf writes text in
// Windows-1252 and garbles the rest.
type outlinedText struct{ vg.CanvasWriterTo }

func (c outlinedText) FillString(face font.Face, at vg.Point, text string) {
	warnOfMissingGlyphs(face, text)
	var buffer sfnt.Buffer
	var path vg.Path
	unitsPerEm := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(unitsPerEm)
	place := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(scale))
	}
	var previous sfnt.GlyphIndex
	for _, r := range text {
		// Where a look-up fails, its zero result is the right fallback: the
		// missing-glyph box, no kerning, no outline.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		kerning, _ := face.Face.Kern(&buffer, previous, glyph, unitsPerEm, 0)
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, unitsPerEm, 0)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, unitsPerEm, nil)
		at.X += vg.Length(kerning) * scale
		var pen vg.Point
		for _, segment := range segments {
			a, b, end := place(segment.Args[0]), place(segment.Args[1]), place(segment.Args[2])
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(a)
				end = a
			case sfnt.SegmentOpLineTo:
				path.Line(a)
				end = a
			case sfnt.SegmentOpQuadTo:
				// As a cubic, since PDF has no quadratic curve.
				end = b
				path.CubeTo(pen.Add(a.Sub(pen).Scale(2.0/3)), end.Add(a.Sub(end).Scale(2.0/3)), end)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(a, b, end)
			}
			pen = end
		}
		at.X, previous = at.X+vg.Length(advance)*scale, glyph
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
