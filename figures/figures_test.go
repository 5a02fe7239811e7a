package figures

import (
	"bytes"
	"encoding/xml"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"

	"lorarelay/figures/table"
	"lorarelay/model/scenario"
)

// texts renders a figure as SVG and returns its labels, by way of an XML parser.
func texts(t *testing.T, f *Figure) []string {
	t.Helper()
	content, err := f.Render("svg")
	if err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Top    []string `xml:"g>text"`
		Nested []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(content, &svg); err != nil {
		t.Fatal(err)
	}
	return append(svg.Top, svg.Nested...)
}

func rates(mlr, low, high []float64) table.Table {
	x := make([]float64, len(mlr))
	for i := range x {
		x[i] = float64(i)
	}
	return table.New(table.Numbers("x", x), table.Numbers("mlr", mlr), table.Numbers("mlr_low", low), table.Numbers("mlr_high", high))
}

func TestLogAxisTakesWhatGonumPanicsOn(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		mlr, low, high []float64
		label          string
	}{
		{[]float64{1.7e-7}, []float64{0}, []float64{4e-7}, "10⁻⁷"},
		{[]float64{0, 1e-3}, []float64{0, 9e-4}, []float64{2e-5, 2e-3}, "no loss seen: upper bound"},
		{[]float64{0.031, 0.032}, []float64{0.03, 0.03}, []float64{0.033, 0.033}, "5×10⁻²"},
		{[]float64{1}, []float64{1}, []float64{1}, "10⁰"},
		{[]float64{nan}, []float64{nan}, []float64{nan}, "Measurement loss rate"},
		{nil, nil, nil, "Measurement loss rate"},
	} {
		if got := texts(t, Chart{X: "x", Y: "mlr"}.Draw(rates(c.mlr, c.low, c.high))); !slices.Contains(got, c.label) {
			t.Errorf("%v: no %q among %q", c.mlr, c.label, got)
		}
	}
}

func TestANaNLimitIsAnError(t *testing.T) {
	p := NewPlot("", "", "")
	p.X.Max = math.NaN()
	if _, err := Of(p).Render("png"); err == nil || !strings.Contains(err.Error(), "NaN") {
		t.Errorf("got %v", err)
	}
}

func TestTheFontHasEveryGlyphInUse(t *testing.T) {
	face := font.DefaultCache.Lookup(plot.DefaultFont, fontSize).Face
	for _, r := range PowerOfTen(-1234567890) + "ξα×−…" {
		if glyph, err := face.GlyphIndex(nil, r); err != nil || glyph == 0 {
			t.Errorf("no glyph for %c", r)
		}
	}
}

func TestEveryFormatIsRepeatableAndPDFHasOutlines(t *testing.T) {
	render := func(label string) map[string][]byte {
		files, err := Chart{X: "x", Y: "mlr", XLabel: label}.Draw(rates([]float64{0.1}, []float64{0.05}, []float64{0.2})).Files("f")
		if err != nil {
			t.Fatal(err)
		}
		return files
	}
	first := render("ξ")
	if len(first) != 3 || !reflect.DeepEqual(first, render("ξ")) || !bytes.Contains(first["f.pdf"], []byte("D:20000101")) {
		t.Error("two renderings differ, or the PDF holds the time")
	}
	if bytes.Contains(first["f.pdf"], []byte("/FontFile")) || bytes.Equal(first["f.pdf"], render("α")["f.pdf"]) {
		t.Error("the PDF does not draw Greek letters as outlines")
	}
}

func TestLegendKeepsEveryEntryAsText(t *testing.T) {
	var names []string
	for i := range mostCurves {
		names = append(names, "<script>\x01&"+strings.Repeat("x", i))
	}
	ones := slices.Repeat([]float64{1}, mostCurves)
	data := rates(ones, ones, ones).With(table.Texts("name", names)).With(table.Texts("converged", slices.Repeat([]string{"false"}, mostCurves)))
	got := texts(t, Chart{X: "x", Y: "mlr", By: []string{"name"}}.Draw(data))
	for _, name := range append(names, "not converged") {
		if !slices.Contains(got, strings.ReplaceAll(name, "\x01", " ")) {
			t.Errorf("%q is missing", name)
		}
	}
}

func TestFloorClassesSpanTheRates(t *testing.T) {
	floor := Floor{Sensors: []scenario.Position{{X: 1}, {X: 2}, {X: 3}}, Gateways: []scenario.Position{{}}, SensorMLR: []float64{0, 1e-7, 0.1}}
	got := texts(t, floor.Draw())
	for _, want := range []string{"no loss seen", "MLR 1.0e-7 to 1.0e-6", "MLR 1.0e-2 to 1.0e-1", "gateway"} {
		if !slices.Contains(got, want) {
			t.Errorf("no %q among %q", want, got)
		}
	}
}
