package conformance

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/usergo/interpreter"
)

// childVariable makes the test's program interpret its arguments, each a program whose
// files are joined as in a search path. The types that scripts make are never freed.
const childVariable = "LORARELAY_INTERPRET"

const (
	refusedMark = "\x00refused: "
	failedMark  = "\x00failed: "
	endMark     = "\x00end\n"
)

func TestMain(m *testing.M) {
	if os.Getenv(childVariable) == "" {
		os.Exit(m.Run())
	}
	programs := os.Args[1:]
	os.Args = os.Args[:1]
	for _, paths := range programs {
		var refusal problem.Problem
		if err := interpret(strings.Split(paths, string(os.PathListSeparator))...); errors.As(err, &refusal) {
			fmt.Print(refusedMark, err)
		} else if err != nil {
			fmt.Print(failedMark, err)
		}
		fmt.Print(endMark)
	}
}

func interpret(paths ...string) error {
	p := interpreter.Program{OwnsProcess: true}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		p.Files = append(p.Files, interpreter.File{Path: path, Source: string(source)})
	}
	return interpreter.Run(context.Background(), p)
}

// interpreted returns what each program writes to either stream.
func interpreted(t *testing.T, programs ...string) []string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	defer cancel()
	child := exec.CommandContext(ctx, os.Args[0], programs...)
	child.Env = append(os.Environ(), childVariable+"=1", "GOGC=400")
	printed, err := child.CombinedOutput()
	each := strings.Split(strings.TrimSuffix(string(printed), endMark), endMark)
	if err != nil || len(each) != len(programs) {
		t.Fatalf("after %d programs: %v\n%.3000s", len(each)-1, err, each[len(each)-1])
	}
	return each
}

// goTool returns what the go command writes to either stream.
func goTool(t *testing.T, args ...string) string {
	t.Helper()
	printed, err := exec.CommandContext(t.Context(), "go", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("compiled: %v\n%.3000s", err, printed)
	}
	return string(printed)
}

// difference shows the first line in which two outputs differ, or is "".
func difference(interpreted, compiled string) string {
	got, want := strings.Split(interpreted+"\n(end)", "\n"), strings.Split(compiled+"\n(end)", "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			return fmt.Sprintf("line %d\ninterpreted: %s\n   compiled: %s", i+1, got[i], want[i])
		}
	}
	return ""
}
