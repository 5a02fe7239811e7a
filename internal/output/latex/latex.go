// Package latex writes pieces of LaTeX in which users' text stays text.
package latex

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// commands holds the characters that mean something to TeX, that its default
// font prints as others, or that start an argument of the \\ before them.
var commands = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'`': `\textasciigrave{}`, '\'': `\textquotesingle{}`, '"': `{\ttfamily\char34}`, '[': `{[}`, ']': `{]}`, '*': `{*}`,
}

// symbols holds those that pdfLaTeX has in formulas only.
var symbols = map[rune]string{
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'ζ': `\zeta`, 'η': `\eta`, 'θ': `\theta`,
	'ι': `\iota`, 'κ': `\kappa`, 'λ': `\lambda`, 'μ': `\mu`, 'ν': `\nu`, 'ξ': `\xi`, 'π': `\pi`, 'ρ': `\rho`,
	'σ': `\sigma`, 'τ': `\tau`, 'υ': `\upsilon`, 'φ': `\varphi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Ξ': `\Xi`, 'Π': `\Pi`, 'Σ': `\Sigma`,
	'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,
	'−': `-`, '≤': `\leq`, '≥': `\geq`, '≠': `\neq`, '≈': `\approx`, '∞': `\infty`, '⊕': `\oplus`,
	'⁻': `^-`, '⁰': `^0`, '⁴': `^4`, '⁵': `^5`, '⁶': `^6`, '⁷': `^7`, '⁸': `^8`, '⁹': `^9`,
}

// Escape makes text print literally, on one line.
func Escape(text string) string {
	var escaped strings.Builder
	var previous rune
	for _, r := range norm.NFC.String(strings.Join(strings.Fields(text), " ")) {
		if r == previous && (r == '-' || r == ',') {
			escaped.WriteString(`\kern0pt`) // or the two become one sign
		}
		switch previous = r; {
		case commands[r] != "":
			escaped.WriteString(commands[r])
		case symbols[r] != "":
			escaped.WriteString("$" + symbols[r] + "$")
		case unicode.IsGraphic(r):
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// Number sets a number such as -3 or 1.7e-7 as a formula.
func Number(text string) string {
	if mantissa, exponent, scientific := strings.Cut(text, "e"); scientific {
		text = mantissa + `\times10^{` + strings.TrimPrefix(exponent, "+") + "}"
	}
	if text == "" {
		return ""
	}
	return "$" + text + "$"
}

// Table lays out a tabular with the rules of package booktabs. The cells of
// columns for which numeric is true are numbers, and are set flush right.
func Table(header []string, rows [][]string, numeric []bool) string {
	line := func(cells []string, numbers bool) string {
		set := make([]string, len(cells))
		for i, cell := range cells {
			if set[i] = Escape(cell); numbers && numeric[i] {
				set[i] = Number(cell)
			}
		}
		return strings.Join(set, " & ") + ` \\`
	}
	alignment := ""
	for _, right := range numeric {
		alignment += map[bool]string{false: "l", true: "r"}[right]
	}
	lines := []string{`% Needs \usepackage{booktabs}`, `\begin{tabular}{` + alignment + "}", `\toprule`, line(header, false), `\midrule`}
	for _, row := range rows {
		lines = append(lines, line(row, true))
	}
	return strings.Join(append(lines, `\bottomrule`, `\end{tabular}`), "\n") + "\n"
}
