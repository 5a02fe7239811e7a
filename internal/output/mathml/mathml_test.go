package mathml

import (
	"encoding/xml"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestStructure(t *testing.T) {
	decoration := regexp.MustCompile(` [\w-]+="[^"]*"|</?mrow>|</?math[^>]*>`)
	for tex, want := range map[string]string{
		`\frac{a}{12}`: "<mfrac><mi>a</mi><mn>12</mn></mfrac>",
		`x_i^2`:        "<msubsup><mi>x</mi><mi>i</mi><mn>2</mn></msubsup>",
		`\xi < 1.5`:    "<mi>ξ</mi><mo>&lt;</mo><mn>1.5</mn>",
		`\sqrt{x}`:     "<msqrt><mi>x</mi></msqrt>",
	} {
		if got := decoration.ReplaceAllString(Convert(tex, false), ""); got != want {
			t.Errorf("%s gives %s, want %s", tex, got, want)
		}
	}
}

func TestAnyInputGivesWellFormedMarkup(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		`\frac`, `\left(`, `\right`, `\text`, `\mathrm`, `\sum`, `\sqrt[`, `\begin{cases}`, `\end{cases}`, `\unknown`, `\\`, `\`,
		"{", "}", "^", "_", "&", "x", "1", " ", `"`, "<script>",
	})
	for seed := range 500 {
		markup := Convert(strings.Join(rapid.SliceOf(pieces).Example(seed), ""), true)
		if err := xml.Unmarshal([]byte(markup), new(struct{})); err != nil || strings.Contains(markup, "<script") {
			t.Fatalf("%s: %v", markup, err)
		}
	}
}
