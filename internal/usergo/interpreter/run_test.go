package interpreter

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestPrintsWhatTheCompilerPrints(t *testing.T) {
	path := filepath.Join("testdata", "forms.go")
	want, err := exec.Command("go", "run", path).Output()
	if err != nil || len(want) == 0 {
		t.Fatalf("the compiled program printed %q: %v", want, err)
	}
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	stdout, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	if err != nil {
		t.Fatal(err)
	}
	defer stdout.Close()
	if err := Run(t.Context(), Program{Path: path, Source: string(source), Stdout: stdout}); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(stdout.Name()); string(got) != string(want) {
		t.Errorf("interpreted:\n%s\ncompiled:\n%s", got, want)
	}
}
