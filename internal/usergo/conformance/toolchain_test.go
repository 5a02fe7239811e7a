package conformance

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	unportable = regexp.MustCompile(`(?m)^//go:build|"(unsafe|reflect|syscall|runtime(/.*)?|os/.*)"|os\.Getenv`)
	// These try many millions of divisions.
	slow = []string{"divmod.go", "ken/divconst.go", "ken/modconst.go"}
)

// Each of these programs checks itself, and prints its .out file or nothing.
func TestTheToolchainsOwnProgramsPass(t *testing.T) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	tests := filepath.Join(strings.TrimSpace(string(root)), "test")
	if _, err := os.Stat(tests); err != nil {
		t.Skip("this toolchain comes without its tests")
	}
	count := 0
	for _, folder := range []string{"", "ken", "interface", "chan"} {
		paths, _ := filepath.Glob(filepath.Join(tests, folder, "*.go"))
		for _, path := range paths {
			source, err := os.ReadFile(path)
			if err != nil || !strings.HasPrefix(string(source), "// run\n") || unportable.Match(source) {
				continue
			}
			count++
			t.Run(filepath.Join(folder, filepath.Base(path)), func(t *testing.T) {
				if slices.Contains(slow, filepath.ToSlash(filepath.Join(folder, filepath.Base(path)))) {
					t.Skip("too slow to interpret")
				}
				t.Parallel()
				want, _ := os.ReadFile(strings.TrimSuffix(path, ".go") + ".out")
				if d := difference(interpreted(t, path)[0], string(want)); d != "" {
					t.Error(d)
				}
			})
		}
	}
	if count < 100 {
		t.Errorf("only %d programs found in %s", count, tests)
	}
}
