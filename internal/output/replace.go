package output

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// replaceAll renames each written file to its path, or none. Windows refuses to
// replace a file that Excel has open, and those before it must then be put back.
func replaceAll(written map[string]string, rename func(from, to string) error) error {
	var undo []func()
	for _, path := range slices.Sorted(maps.Keys(written)) {
		earlier := filepath.Join(filepath.Dir(path), partialPrefix+rand.Text())
		defer os.Remove(earlier)
		err := keep(path, earlier)
		if errors.Is(err, fs.ErrNotExist) {
			undo = append(undo, func() { os.Remove(path) })
			err = rename(written[path], path)
		} else if err == nil {
			if err = rename(written[path], path); err == nil {
				undo = append(undo, func() { _ = rename(earlier, path) }) // nothing more can be tried
			}
		}
		if err != nil {
			for _, step := range undo {
				step()
			}
			return fmt.Errorf("cannot write %s: %w; if another program has it open, close it there", path, cmp.Or(errors.Unwrap(err), err))
		}
	}
	return nil
}

// keep gives a file a second name, so that it stays in its place meanwhile. Not
// every file system has links, and on Windows one to an open file could not be removed.
func keep(path, name string) error {
	if runtime.GOOS != "windows" && os.Link(path, name) == nil {
		return nil
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(name, content, 0o666)
}
