package testkit

import (
	"os"
	"path/filepath"
	"testing"
)

// Saved writes a file into a new temporary folder, and returns its path.
func Saved(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		tb.Fatal(err)
	}
	return path
}
