// Package mathml turns the TeX of everyday formulas into MathML Core, which
// browsers lay out with no script or font to fetch.
//
// It never fails: a command that it does not know is shown as it was written.
package mathml

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Convert returns a math element. A display formula stands on a line of its own.
func Convert(tex string, display bool) string {
	p := &parser{rest: tex}
	body := p.lines("", "center")
	attributes := attribute("alttext", strings.TrimSpace(tex))
	if display {
		attributes += attribute("display", "block")
	}
	return element("math", body, attributes)
}

// Past this depth of nesting, the rest is shown as text.
const deepest = 100

type parser struct {
	rest  string
	depth int
	// alphabet is the command, such as \mathbf, that sets the letters' look.
	alphabet string
}

func element(name, content string, attributes ...string) string {
	return "<" + name + strings.Join(attributes, "") + ">" + content + "</" + name + ">"
}

func leaf(name, text string, attributes ...string) string {
	return element(name, html.EscapeString(text), attributes...)
}

func attribute(name, value string) string { return " " + name + `="` + html.EscapeString(value) + `"` }

var (
	commandName = regexp.MustCompile(`^\\(?:[a-zA-Z]+|(?s:.))`)
	numeral     = regexp.MustCompile(`^\d+(?:(?:\.|\{,\})\d+)*`)
	upright     = regexp.MustCompile(`^[a-zA-Z]+`)
)

// peek returns the next command or character, or "" at the end.
func (p *parser) peek() string {
	p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	if command := commandName.FindString(p.rest); command != "" {
		return command
	}
	_, size := utf8.DecodeRuneInString(p.rest)
	return p.rest[:size]
}

func (p *parser) next() string {
	token := p.peek()
	p.rest = p.rest[len(token):]
	return token
}

func (p *parser) accept(token string) bool {
	if p.peek() != token {
		return false
	}
	p.next()
	return true
}

// row reads up to the end, or up to a token that is one of ends, which it leaves.
func (p *parser) row(ends ...string) string {
	var items strings.Builder
	for p.peek() != "" && !slices.Contains(ends, p.peek()) {
		items.WriteString(p.scripted())
	}
	return element("mrow", items.String())
}

// scripted reads an atom with its subscript, superscript and primes.
func (p *parser) scripted() string {
	first := p.peek()
	base := element("mrow", "")
	if first != "_" && first != "^" {
		base = p.atom()
	}
	var below, above string
	for {
		switch {
		case p.accept("_"):
			below += p.argument()
		case p.accept("^"):
			above += p.argument()
		case p.accept("'"):
			above += leaf("mo", "′")
		case p.accept(`\limits`), p.accept(`\nolimits`):
		default:
			return p.spaced(first, attach(base, below, above, takesLimits(first)))
		}
	}
}

// spaced sets a function's name off from an argument that has no brackets.
func (p *parser) spaced(first, item string) string {
	if isFunction(first) && !slices.Contains([]string{"(", "[", `\!`, "}", ""}, p.peek()) {
		return item + space("0.17em")
	}
	return item
}

func attach(base, below, above string, limits bool) string {
	names := [3]string{"msub", "msup", "msubsup"}
	if limits {
		names = [3]string{"munder", "mover", "munderover"}
	}
	switch {
	case below == "" && above == "":
		return base
	case above == "":
		return element(names[0], base+element("mrow", below))
	case below == "":
		return element(names[1], base+element("mrow", above))
	}
	return element(names[2], base+element("mrow", below)+element("mrow", above))
}

// argument reads a group or a single token, so that \frac12 is a half.
func (p *parser) argument() string {
	if numeral.MatchString(p.peek()) {
		return leaf("mn", p.next())
	}
	return p.atom()
}

func (p *parser) atom() string {
	if p.depth++; p.depth > deepest {
		defer func() { p.rest = "" }()
		return leaf("mtext", p.rest)
	}
	defer func() { p.depth-- }()
	token := p.peek()
	if number := numeral.FindString(p.rest); number != "" {
		p.rest = p.rest[len(number):]
		return leaf("mn", restyle(strings.ReplaceAll(number, "{,}", ","), p.alphabet))
	}
	if word := upright.FindString(p.rest); word != "" && p.alphabet == `\mathrm` {
		p.rest = p.rest[len(word):]
		return leaf("mi", word, attribute("mathvariant", "normal"))
	}
	p.next()
	first, _ := utf8.DecodeRuneInString(token)
	switch {
	case token == "":
		return element("mrow", "")
	case token == "{":
		defer p.accept("}")
		return p.row("}")
	case first == '\\', first == '~':
		return p.command(token)
	case unicode.IsLetter(first):
		return leaf("mi", restyle(token, p.alphabet))
	}
	return operator(strings.NewReplacer("-", "−", "*", "∗").Replace(token))
}

// operator keeps a bracket at its own size, as TeX does without \left and \right.
func operator(symbol string) string {
	switch {
	case strings.ContainsAny(symbol, "()[]{}|‖⟨⟩⌊⌋⌈⌉/"):
		return leaf("mo", symbol, attribute("stretchy", "false"), attribute("lspace", "0"), attribute("rspace", "0"))
	case symbol == ".":
		return leaf("mtext", symbol)
	}
	return leaf("mo", symbol)
}

func space(width string) string { return element("mspace", "", attribute("width", width)) }
