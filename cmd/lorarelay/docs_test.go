//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	fence     = regexp.MustCompile("(?ms)^(?:````(\\S*) ?(.*?)\n(.*?)^````|```(\\S*) ?(.*?)\n(.*?)^```)$")
	localLink = regexp.MustCompile(`\]\(([^):#]+)[)#]`)
	spaces    = regexp.MustCompile(` +`)
)

func docsPages(t *testing.T) []string {
	pages, err := filepath.Glob(filepath.Join(projectRoot(t), "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatal("no pages found", err)
	}
	return pages
}

func TestDocsExamplesRun(t *testing.T) {
	for _, page := range docsPages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			runExamples(newDesk(t, nil), page, "sh")
		})
	}
}

// runExamples follows a page from top to bottom. A fence marked "file=NAME" is
// saved, one marked as commands is run, and each line of one marked "text" must
// be in the output of the last commands.
func runExamples(d desk, page, commands string) {
	for _, name := range []string{"examples", "experiments", "figures/recipes"} {
		d.must(os.CopyFS(filepath.Join(d.folder, name), os.DirFS(filepath.Join(projectRoot(d.T), name))))
	}
	text, err := os.ReadFile(page)
	d.must(err)
	output := ""
	for _, match := range fence.FindAllStringSubmatch(string(text), -1) {
		language, mark, body := match[1]+match[4], match[2]+match[5], match[3]+match[6]
		switch name, isFile := strings.CutPrefix(mark, "file="); {
		case isFile:
			d.write(name, body)
		case strings.TrimSpace(language+" "+mark) == commands:
			output = spaces.ReplaceAllString(d.run("sh", "-ec", body), " ")
		case language == "text":
			for line := range strings.Lines(body) {
				if !strings.Contains(output, spaces.ReplaceAllString(strings.TrimSpace(line), " ")) {
					d.Errorf("%q is not in the output:\n%s", line, output)
				}
			}
		case language == "yaml" || language == "go":
			d.Errorf("this example is never run; mark it with file=NAME:\n%s", body)
		}
	}
}

func TestDocsLinksLeadSomewhere(t *testing.T) {
	root := projectRoot(t)
	for _, page := range append(docsPages(t), filepath.Join(root, "README.md"), filepath.Join(root, "paper.md")) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range localLink.FindAllStringSubmatch(fence.ReplaceAllString(string(text), ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
