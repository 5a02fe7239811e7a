package output

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAFailureLeavesTheEarlierSetWhole(t *testing.T) {
	folder := t.TempDir()
	if err := (Files{"a": []byte("old"), "z": nil}).WriteTo(folder); err != nil {
		t.Fatal(err)
	}
	if err := (Files{"a": []byte("new"), "z/below-a-file": nil}).WriteTo(folder); err == nil {
		t.Fatal("wrote below a file")
	}
	content, _ := os.ReadFile(filepath.Join(folder, "a"))
	if entries, _ := os.ReadDir(folder); string(content) != "old" || len(entries) != 2 {
		t.Errorf("left %q and %v", content, entries)
	}
}
