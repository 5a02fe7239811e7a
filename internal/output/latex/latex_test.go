package latex

import "testing"

func TestTextStaysText(t *testing.T) {
	for text, want := range map[string]string{
		`\input{x}`:        `\textbackslash{}input\{x\}`,
		"5 % of $a_b & #1": `5 \% of \$a\_b \& \#1`,
		"^^5c ~":           `\textasciicircum{}\textasciicircum{}5c \textasciitilde{}`,
		"<a|b>":            `\textless{}a\textbar{}b\textgreater{}`,
		"[1cm] *":          `{[}1cm{]} {*}`,
		"--set":            `-\kern0pt-set`,
		"a\n\nb\x00\u200b": "a b",
		"Ku\u0308che":      "Küche",
		"ω ≤ 8":            `$\omega$ $\leq$ 8`,
	} {
		if got := Escape(text); got != want {
			t.Errorf("%q becomes %s, want %s", text, got, want)
		}
	}
}

func TestNumbersAreFormulas(t *testing.T) {
	for text, want := range map[string]string{"": "", "-3": "$-3$", "1.7e-7": `$1.7\times10^{-7}$`, "1e+20": `$1\times10^{20}$`} {
		if got := Number(text); got != want {
			t.Errorf("%q becomes %s, want %s", text, got, want)
		}
	}
}
