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

func TestAFileThatIsHeldOpenLeavesTheEarlierSetWhole(t *testing.T) {
	folder := t.TempDir()
	at := func(name string) string { return filepath.Join(folder, name) }
	if err := (Files{"a": []byte("old"), "held": []byte("old"), "1": nil, "2": nil, "3": nil}).WriteTo(folder); err != nil {
		t.Fatal(err)
	}
	err := replaceAll(map[string]string{at("a"): at("1"), at("added"): at("2"), at("held"): at("3")}, func(from, to string) error {
		if to == at("held") {
			return os.ErrPermission
		}
		return os.Rename(from, to)
	})
	content, _ := os.ReadFile(at("a"))
	if entries, _ := os.ReadDir(folder); err == nil || string(content) != "old" || len(entries) != 3 {
		t.Errorf("error %v left %q and %v", err, content, entries)
	}
}

// A link stands in for a file system on which Loss and loss are one file.
func TestAnOldNameForANewFileIsNotRemoved(t *testing.T) {
	folder := t.TempDir()
	if err := (Files{"loss": nil, "stale": nil}).WriteTo(folder); err != nil {
		t.Fatal(err)
	}
	if err := os.Link(filepath.Join(folder, "loss"), filepath.Join(folder, "Loss")); err != nil && !os.IsExist(err) {
		t.Fatal(err)
	}
	Files{"loss": nil}.RemoveOthers(folder, []string{"Loss", "loss", "stale", ""})
	for name, stays := range map[string]bool{"Loss": true, "loss": true, "stale": false} {
		if _, err := os.Stat(filepath.Join(folder, name)); (err == nil) != stays {
			t.Errorf("%s: %v", name, err)
		}
	}
}
