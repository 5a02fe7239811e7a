package notebook

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"

	"lorarelay/internal/input/problem"
)

// globalChunks picks, in their order, what cannot stand inside a function (methods, generic
// functions and so types), what is used before its turn, and all that those use.
func globalChunks(cells [][]*chunk) []*chunk {
	all := slices.Concat(cells...)
	global := map[*chunk]bool{}
	var mentioned, needed []string
	for grown := true; grown; {
		grown = false
		for _, cell := range cells {
			// A cell of nothing but declarations is initialised whole, as a package is.
			whole := !slices.ContainsFunc(cell, func(c *chunk) bool { return c.declaration == nil }) &&
				slices.ContainsFunc(cell, func(c *chunk) bool { return global[c] && c.declares(token.VAR) })
			for i, c := range cell {
				wanted := c.declaresOneOf(mentioned)
				if c.declares(token.VAR) {
					wanted = whole || c.declaresOneOf(needed)
				}
				if !global[c] && c.declaration != nil && (wanted || mustBeGlobal(c) || looksAhead(all[:slices.Index(all, c)], c, cell[i+1:])) {
					global[c], grown = true, true
					mentioned, needed = append(mentioned, c.uses()...), append(needed, c.free...)
				}
			}
		}
	}
	return slices.DeleteFunc(all, func(c *chunk) bool { return !global[c] })
}

func mustBeGlobal(c *chunk) bool {
	if f, ok := c.declaration.(*ast.FuncDecl); ok {
		return f.Recv != nil || f.Type.TypeParams != nil || f.Name.Name == "init"
	}
	return c.declares(token.TYPE)
}

// looksAhead reports whether a declaration uses what only a later one of its cell declares.
func looksAhead(before []*chunk, c *chunk, after []*chunk) bool {
	unknown := slices.DeleteFunc(slices.Clone(c.free), func(name string) bool {
		return isPredeclared(name) || slices.ContainsFunc(before, func(b *chunk) bool { return slices.Contains(b.names(), name) })
	})
	inRow := c.declares(token.FUNC) // functions in a row may call one another anyway
	return slices.ContainsFunc(after, func(later *chunk) bool {
		if mustBeGlobal(later) {
			return false
		}
		inRow = inRow && later.declares(token.FUNC)
		return !inRow && later.declaration != nil && later.declaresOneOf(unknown)
	})
}

// checkGlobals refuses what would change its meaning by being declared before the first cell.
func checkGlobals(path string, all, global []*chunk) error {
	for i, c := range all {
		isGlobal := slices.Contains(global, c)
		for _, earlier := range all[:i] {
			switch {
			case !isGlobal || slices.Contains(global, earlier):
			case earlier.declaresOneOf(c.names()):
				return problem.At(path, c.line, "line %d declares this name too, and would hide this one; give each its own name", earlier.line)
			case c.declares(token.VAR) || slices.Contains(c.names(), "init"):
				for _, name := range variablesBehind(c, global, map[*chunk]bool{}) {
					if earlier.mayTouch(name, global) {
						return problem.At(path, c.line, "this runs before the first cell, since a method or the like needs it, but line %d may use %s first; move it above that line, or declare the variable alone and assign to it", earlier.line, name)
					}
				}
			}
		}
	}
	return nil
}

// variablesBehind lists the global variables that a chunk uses, itself or through others.
func variablesBehind(c *chunk, global []*chunk, seen map[*chunk]bool) (names []string) {
	for _, other := range global {
		if !seen[other] && other != c && c.mentions(other) {
			seen[other] = true
			if names = append(names, variablesBehind(other, global, seen)...); other.declares(token.VAR) {
				names = append(names, other.names()...)
			}
		}
	}
	return names
}

func (c *chunk) mayTouch(variable string, global []*chunk) bool {
	return slices.Contains(variablesBehind(c, global, map[*chunk]bool{}), variable)
}

var word = regexp.MustCompile(`[\pL\d_]+`)

// mentions reports whether a chunk's text has a name that another declares, or the name of its method.
func (c *chunk) mentions(other *chunk) bool {
	words := word.FindAllString(c.source, -1)
	f, ok := other.declaration.(*ast.FuncDecl)
	return other.declaresOneOf(words) || ok && slices.Contains(words, f.Name.Name)
}
