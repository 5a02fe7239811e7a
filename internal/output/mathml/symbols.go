package mathml

import (
	"slices"
	"strings"
)

var letters = map[string]string{
	"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ϵ", "varepsilon": "ε", "zeta": "ζ", "eta": "η",
	"theta": "θ", "vartheta": "ϑ", "iota": "ι", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π",
	"rho": "ρ", "varrho": "ϱ", "sigma": "σ", "tau": "τ", "upsilon": "υ", "phi": "ϕ", "varphi": "φ", "chi": "χ",
	"psi": "ψ", "omega": "ω", "ell": "ℓ", "partial": "∂",
}

var uprightLetters = map[string]string{
	"Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Xi": "Ξ", "Pi": "Π", "Sigma": "Σ", "Upsilon": "Υ",
	"Phi": "Φ", "Psi": "Ψ", "Omega": "Ω", "infty": "∞", "nabla": "∇", "emptyset": "∅",
	"dots": "…", "ldots": "…", "cdots": "⋯", "vdots": "⋮", "%": "%", "$": "$", "#": "#", "_": "_", "&": "&",
}

var operators = map[string]string{
	"cdot": "⋅", "times": "×", "div": "÷", "pm": "±", "mp": "∓", "ast": "∗", "star": "⋆", "circ": "∘", "prime": "′",
	"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "lt": "<", "gt": ">", "ne": "≠", "neq": "≠", "ll": "≪", "gg": "≫",
	"approx": "≈", "sim": "∼", "simeq": "≃", "equiv": "≡", "propto": "∝", "coloneqq": "≔", "triangleq": "≜",
	"in": "∈", "notin": "∉", "subset": "⊂", "subseteq": "⊆", "cup": "∪", "cap": "∩", "setminus": "∖",
	"land": "∧", "wedge": "∧", "lor": "∨", "vee": "∨", "neg": "¬", "forall": "∀", "exists": "∃", "oplus": "⊕",
	"to": "→", "rightarrow": "→", "leftarrow": "←", "gets": "←", "mapsto": "↦", "Rightarrow": "⇒", "implies": "⟹",
	"Leftrightarrow": "⇔", "iff": "⟺", "mid": "∣", "colon": ":", "bmod": "mod", "mod": "mod",
	"{": "{", "}": "}", "lbrace": "{", "rbrace": "}", "|": "‖", "Vert": "‖", "lVert": "‖", "rVert": "‖",
	"vert": "|", "lvert": "|", "rvert": "|", "langle": "⟨", "rangle": "⟩",
	"lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉",
}

var largeOperators = map[string]string{
	"sum": "∑", "prod": "∏", "bigcup": "⋃", "bigcap": "⋂", "int": "∫", "iint": "∬", "iiint": "∭", "oint": "∮",
}

var accents = map[string]string{
	"hat": "ˆ", "widehat": "ˆ", "tilde": "˜", "widetilde": "˜", "bar": "¯", "vec": "→", "dot": "˙", "ddot": "¨",
}

var spaces = map[string]string{
	"!": "-0.17em", ",": "0.17em", ":": "0.22em", ";": "0.28em", " ": "0.33em", "\n": "0.33em", "~": "0.33em", "quad": "1em", "qquad": "2em",
}

var limitFunctions = []string{`\min`, `\max`, `\lim`, `\sup`, `\inf`, `\argmin`, `\argmax`}

func isFunction(token string) bool {
	return slices.Contains(limitFunctions, token) || slices.Contains([]string{
		`\exp`, `\log`, `\ln`, `\lg`, `\sin`, `\cos`, `\tan`, `\arcsin`, `\arccos`, `\arctan`, `\sinh`, `\cosh`, `\tanh`,
		`\arg`, `\det`, `\gcd`, `\Pr`, `\operatorname`,
	}, token)
}

// takesLimits reports whether scripts stand below and above, and not beside.
func takesLimits(token string) bool {
	return slices.Contains(limitFunctions, token) || slices.Contains([]string{`\sum`, `\prod`, `\bigcup`, `\bigcap`, `\underbrace`}, token)
}

// An alphabet of Unicode's mathematical letters starts at these, but for the
// letters that Unicode had already.
type alphabet struct {
	upper, lower, zero rune
	older              map[rune]rune
}

var alphabets = map[string]alphabet{
	`\mathbf`:     {'𝐀', '𝐚', '𝟎', nil},
	`\boldsymbol`: {'𝑨', '𝒂', '𝟎', nil},
	`\mathbb`:     {'𝔸', '𝕒', '𝟘', map[rune]rune{'C': 'ℂ', 'H': 'ℍ', 'N': 'ℕ', 'P': 'ℙ', 'Q': 'ℚ', 'R': 'ℝ', 'Z': 'ℤ'}},
	`\mathcal`:    {'𝒜', 'a', '0', map[rune]rune{'B': 'ℬ', 'E': 'ℰ', 'F': 'ℱ', 'H': 'ℋ', 'I': 'ℐ', 'L': 'ℒ', 'M': 'ℳ', 'R': 'ℛ'}},
}

// restyle picks other characters, since MathML Core has no attribute for bold or script.
func restyle(text, command string) string {
	a, known := alphabets[command]
	return strings.Map(func(r rune) rune {
		switch {
		case !known:
		case a.older[r] != 0:
			return a.older[r]
		case 'A' <= r && r <= 'Z':
			return a.upper + r - 'A'
		case 'a' <= r && r <= 'z':
			return a.lower + r - 'a'
		case '0' <= r && r <= '9':
			return a.zero + r - '0'
		}
		return r
	}, text)
}
