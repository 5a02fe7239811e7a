package notebook

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"lorarelay/internal/output/webpage"
)

type blockKind int

const (
	prose    blockKind = iota
	verbatim           // indented code or a comment
	fenced
	unclosed // a fence that runs to the end of the file
)

// A block is a run of whole lines.
type block struct {
	kind blockKind
	line int
	text string
	// info and code are what follows a fence's opening mark, and what the fence holds.
	info, code string
}

var openingFence = regexp.MustCompile("^([ \t>]*)((?:[-+*]|\\d+[.)]) +)?(?:(`{3,})([^`]*)|(~{3,})(.*))\n?$")

// splitBlocks divides a document, with nothing lost, into prose and what is to be left alone.
func splitBlocks(document string) []block {
	lines := strings.SplitAfter(document, "\n")
	isVerbatim := verbatimLines(document)
	var blocks []block
	for i, offset := 0, 0; i < len(lines); {
		next := block{kind: prose, line: i + 1}
		end := i + 1
		switch match := openingFence.FindStringSubmatch(lines[i]); {
		case isVerbatim[offset]:
			next.kind = verbatim
		case match != nil:
			next.info = strings.TrimSpace(match[4] + match[6])
			next.kind, next.code, end = readFence(lines, i, match[1], match[3]+match[5])
		default:
			for at := offset + len(lines[i]); end < len(lines) && !isVerbatim[at] && !openingFence.MatchString(lines[end]); end++ {
				at += len(lines[end])
			}
		}
		next.text = strings.Join(lines[i:end], "")
		blocks = append(blocks, next)
		i, offset = end, offset+len(next.text)
	}
	return blocks
}

func readFence(lines []string, opening int, margin, mark string) (kind blockKind, code string, end int) {
	const deeperIndent = "    "
	var body strings.Builder
	for end = opening + 1; end < len(lines); end++ {
		line, inMargin := strings.CutPrefix(lines[end], margin)
		if !inMargin {
			line = strings.TrimLeft(line, margin)
		}
		bare := strings.TrimSpace(line)
		if strings.HasPrefix(bare, mark) && strings.Trim(bare, mark) == "" && !strings.HasPrefix(line, deeperIndent) {
			return fenced, body.String(), end + 1
		}
		body.WriteString(line)
	}
	return unclosed, body.String(), end
}

// verbatimLines holds the offset of each line of indented code or of a comment.
// Only a full parser can tell the first from the text of a list.
func verbatimLines(document string) map[int]bool {
	starts := map[int]bool{}
	add := func(segments ...text.Segment) {
		for _, segment := range segments {
			starts[strings.LastIndexByte(document[:segment.Start], '\n')+1] = true
		}
	}
	webpage.Walk(goldmark.DefaultParser().Parse(text.NewReader([]byte(document))), func(node ast.Node) {
		switch n := node.(type) {
		case *ast.CodeBlock:
			add(n.Lines().Sliced(0, n.Lines().Len())...)
		case *ast.HTMLBlock:
			if n.HTMLBlockType == ast.HTMLBlockType2 {
				add(n.Lines().Sliced(0, n.Lines().Len())...)
			}
		}
	})
	return starts
}

// tidy leaves one blank line where there are several, other than in code, and none at either end.
func tidy(document string) string {
	var tidied strings.Builder
	afterBlank := true
	for _, b := range splitBlocks(document) {
		for line := range strings.Lines(b.text) {
			blank := b.kind == prose && strings.TrimSpace(line) == ""
			switch {
			case !blank:
				tidied.WriteString(line)
			case !afterBlank:
				tidied.WriteString("\n")
			}
			afterBlank = blank
		}
	}
	return strings.TrimRight(tidied.String(), "\n") + "\n"
}
