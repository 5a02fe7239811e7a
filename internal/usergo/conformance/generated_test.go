package conformance

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var (
	firstSeed = flag.Int("first", 0, "the seed of the first generated program")
	programs  = flag.Int("programs", 100, "how many programs to generate")
)

func TestGeneratedProgramsPrintWhatTheCompilerPrints(t *testing.T) {
	const perBuild = 100
	for first, end := *firstSeed, *firstSeed+*programs; first < end; first += perBuild {
		t.Run(fmt.Sprint("from ", first), func(t *testing.T) {
			t.Parallel()
			compareGenerated(t, first, min(first+perBuild, end))
		})
	}
}

// compareGenerated counts a refusal as a difference, since the generator writes nothing that needs one.
func compareGenerated(t *testing.T, first, end int) {
	folder := t.ArtifactDir() // -artifacts keeps the programs
	save := func(name, source string) string {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(source), 0o666); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(folder, name)
	}
	var files, scripts []string
	var calls string
	for seed := first; seed < end; seed++ {
		program := save(fmt.Sprint(seed, ".go"), generate(seed))
		start := save(fmt.Sprint(seed, "-main.go"), "package main\nfunc main() { "+entryPoint(seed)+"() }\n")
		files, scripts = append(files, program), append(scripts, program+string(os.PathListSeparator)+start)
		calls += fmt.Sprintf("%s(); print(%q)\n", entryPoint(seed), endMark)
	}
	all := save("main.go", "package main\nfunc main() {\n"+calls+"}\n")
	want := strings.Split(compiled(t, append([]string{"-gcflags=-N -l", "-ldflags=-w", all}, files...)...), endMark)
	for i, got := range interpreted(t, scripts...) {
		if !strings.HasSuffix(want[i], "end <nil>\n") && strings.Count(want[i], "\n") < 400 {
			t.Errorf("seed %d does not run to its end: %s", first+i, want[i][max(0, len(want[i])-200):])
		}
		if d := difference(got, want[i]); d != "" {
			t.Errorf("seed %d, %s", first+i, d)
		}
	}
}
