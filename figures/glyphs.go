package figures

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"

	"lorarelay/internal/input/problem"
)

// warnOfMissingGlyphs tells of text that only an SVG's viewer, with its own fonts, can
// draw. A font of the system's is not used, so that a figure is the same everywhere.
func warnOfMissingGlyphs(face font.Face, text string) {
	missing := strings.ContainsFunc(text, func(r rune) bool {
		glyph, _ := face.Face.GlyphIndex(nil, r) // zero after a failure too
		return glyph == 0 && unicode.IsPrint(r)
	})
	if missing {
		problem.Warn("", 0, "Warning: the figures' font lacks some characters of %.40q, so PNG and PDF cannot show them; use the SVG, or Latin, Greek or Cyrillic letters.", text)
	}
}
