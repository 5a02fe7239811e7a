package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
)

func projectFile(d desk, name string) string {
	content, err := os.ReadFile(filepath.Join(projectRoot(d.T), name))
	d.must(err)
	return string(content)
}

// The notebook itself fails unless its repetition gives the engine's number.
func TestTheCodingNotebookInShortForm(t *testing.T) {
	t.Parallel()
	d := newDesk(t, nil)
	notebook, runs := projectFile(d, "examples/coding.md"), regexp.MustCompile(`const runs = \d+`)
	if !runs.MatchString(notebook) {
		t.Fatal("the notebook has no number of runs to lower")
	}
	d.write("coding.md", runs.ReplaceAllString(notebook, "const runs = 3"))
	d.run("lorarelay", "render", "coding.md")

	for sentence, limits := range map[string][2]float64{
		`One repeat leaves (\S+)`:               {0.15, 0.17}, // 0.4²
		`lost, and one parity (\S+)`:            {0, 0.02},    // DaRe's authors report 0.01
		`\| readings, as in the paper \| (\S+)`: {0.12, 0.18}, // the engine has 0.148
	} {
		match := regexp.MustCompile(sentence).FindStringSubmatch(d.read("out/coding/coding.md"))
		if match == nil {
			t.Fatalf("%q is not in the page", sentence)
		}
		if rate, err := strconv.ParseFloat(match[1], 64); err != nil || rate <= limits[0] || rate >= limits[1] {
			t.Errorf("%q is outside %v", match[0], limits)
		}
	}
}

func TestTheTimelineInTheDocsIsCurrent(t *testing.T) {
	t.Parallel()
	d := newDesk(t, map[string]string{"floor.yaml": "relays: {count: 2}"})
	d.run("lorarelay", "trace", "floor.yaml")
	words := func(svg string) string { return regexp.MustCompile(`<[^>]*>|\s+`).ReplaceAllString(svg, "") }
	if words(d.read("out/floor-trace/timeline.svg")) != words(projectFile(d, "docs/timeline.svg")) {
		t.Error("docs/timeline.svg is stale; replace it with what the example in docs/tracing.md writes")
	}
}
