package mathml

import (
	"cmp"
	"strings"
)

func (p *parser) command(token string) string {
	name := strings.TrimPrefix(token, `\`)
	switch name {
	case "frac", "dfrac", "tfrac", "cfrac":
		return element("mfrac", p.argument()+p.argument())
	case "binom", "dbinom", "tbinom":
		return fence("(", element("mfrac", p.argument()+p.argument(), attribute("linethickness", "0")), ")")
	case "sqrt":
		if !p.accept("[") {
			return element("msqrt", p.argument())
		}
		degree := p.row("]")
		p.accept("]")
		return element("mroot", p.argument()+degree)
	case "left":
		opening, body := p.delimiter(), p.row(`\right`)
		p.accept(`\right`)
		return fence(opening, body, p.delimiter())
	case "middle":
		return leaf("mo", p.delimiter(), attribute("stretchy", "true"))
	case "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "bigg", "biggl", "biggr", "Bigg", "Biggl", "Biggr":
		size := map[string]string{"big": "1.2em", "Big": "1.8em", "bigg": "2.4em", "Bigg": "3em"}[strings.TrimRight(name, "lr")]
		return leaf("mo", p.delimiter(), attribute("stretchy", "true"), attribute("minsize", size), attribute("maxsize", size))
	case "text", "textrm", "textit", "textbf", "texttt", "mbox":
		return leaf("mtext", strings.ReplaceAll(p.literal(), " ", "\u00a0"))
	case "operatorname":
		p.accept("*")
		return leaf("mi", p.literal(), attribute("mathvariant", "normal"))
	case "mathrm", "mathsf", "mathtt", "mathit", "mathbf", "boldsymbol", "mathbb", "mathcal":
		defer func(outer string) { p.alphabet = outer }(p.alphabet)
		if p.alphabet = token; name == "mathsf" || name == "mathtt" {
			p.alphabet = `\mathrm`
		}
		return p.argument()
	case "overline", "underline":
		return element("mrow", p.argument(), attribute("style", "border-"+map[string]string{"overline": "top", "underline": "bottom"}[name]+":0.06em solid;padding:0.1em 0"))
	case "overset", "stackrel":
		above := p.argument()
		return attach(p.argument(), "", above, true)
	case "underset":
		below := p.argument()
		return attach(p.argument(), below, "", true)
	case "underbrace":
		return attach(p.argument(), leaf("mo", "⏟"), "", true)
	case "tag":
		return space("2em") + leaf("mtext", "("+p.literal()+")")
	case "begin":
		return p.environment(p.literal())
	case "displaystyle", "textstyle", "nonumber":
		return element("mrow", "")
	}
	return p.symbol(token, name)
}

func (p *parser) symbol(token, name string) string {
	switch {
	case letters[name] != "":
		return leaf("mi", letters[name])
	case uprightLetters[name] != "":
		return leaf("mi", uprightLetters[name], attribute("mathvariant", "normal"))
	case operators[name] != "":
		return operator(operators[name])
	case largeOperators[name] != "":
		return leaf("mo", largeOperators[name])
	case accents[name] != "":
		return element("mover", p.argument()+leaf("mo", accents[name], attribute("stretchy", "false")), attribute("accent", "true"))
	case spaces[name] != "":
		return element("mspace", "", attribute("style", "margin-left:"+spaces[name])) // a width cannot be negative
	case takesLimits(token):
		return leaf("mo", name, attribute("movablelimits", "true"), attribute("lspace", "0"), attribute("rspace", "0"))
	case isFunction(token):
		return leaf("mi", name)
	}
	for strings.HasPrefix(p.rest, "{") {
		token += "{" + p.literal() + "}"
	}
	return leaf("mtext", token, attribute("class", "unknown"))
}

// literal reads an argument as text.
func (p *parser) literal() string {
	if !p.accept("{") {
		return p.next()
	}
	text, depth := p.rest, 0
	p.rest = ""
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			if depth--; depth < 0 {
				text, p.rest = text[:i], text[i+1:]
			}
		}
	}
	return unescaper.Replace(text)
}

var unescaper = strings.NewReplacer(`\%`, "%", `\_`, "_", `\&`, "&", `\#`, "#", `\$`, "$", `\{`, "{", `\}`, "}", `\,`, " ", `\ `, " ", "~", " ")

func (p *parser) delimiter() string {
	token := p.next()
	if token == "." {
		return ""
	}
	if name, isCommand := strings.CutPrefix(token, `\`); isCommand {
		return cmp.Or(operators[name], token)
	}
	return token
}

func fence(opening, body, closing string) string {
	side := func(symbol, form string) string {
		if symbol == "" {
			return ""
		}
		return leaf("mo", symbol, attribute("form", form), attribute("stretchy", "true"))
	}
	return element("mrow", side(opening, "prefix")+body+side(closing, "postfix"))
}

func (p *parser) environment(name string) string {
	alignment := []string{"center"}
	switch strings.TrimSuffix(name, "*") {
	case "aligned", "align", "split":
		alignment = []string{"right", "left"}
	case "cases":
		alignment = []string{"left"}
	case "array":
		p.literal()
	}
	body := p.lines(`\end`, alignment...)
	if p.accept(`\end`) {
		p.literal()
	}
	sides := map[string][2]string{"cases": {"{", ""}, "pmatrix": {"(", ")"}, "bmatrix": {"[", "]"}, "vmatrix": {"|", "|"}}[name]
	return fence(sides[0], body, sides[1])
}

// lines reads rows that \\ ends and & divides. A column's class says how to align it.
func (p *parser) lines(end string, alignment ...string) string {
	var rows, cells strings.Builder
	for column := 0; ; column++ {
		cell := p.row(end, "&", `\\`)
		if rows.Len()+cells.Len() == 0 && p.peek() != "&" && p.peek() != `\\` {
			return cell
		}
		class := alignment[column%len(alignment)]
		if column%2 == 1 && len(alignment) == 2 {
			// An empty operand makes a leading sign a binary one, with its spaces.
			cell, class = strings.Replace(cell, "<mrow>", "<mrow><mi></mi>", 1), class+" joined"
		}
		cells.WriteString(element("mtd", cell, attribute("class", class)))
		if p.accept("&") {
			continue
		}
		rows.WriteString(element("mtr", cells.String()))
		cells.Reset()
		if column = -1; !p.accept(`\\`) || p.peek() == end || p.peek() == "" {
			return element("mtable", rows.String(), attribute("displaystyle", "true"))
		}
	}
}
