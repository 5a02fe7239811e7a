// Package output writes files so that no reader, crash or full disk ever sees half
// of one. Below it, markdown and mathml write pages.
package output

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// Files holds contents by slash-separated path below some folder.
type Files map[string][]byte

const partialPrefix = ".lorarelay-partial-"

// WriteTo writes every file beside its place, and renames them only once all
// are written. So a failure leaves the earlier set whole.
func (files Files) WriteTo(folder string) error { return files.WriteWith(nil, folder) }

// Streams holds files that are too large for memory, as functions that write them.
type Streams map[string]func(io.Writer) error

// WriteWith is WriteTo for these files and some streams.
func (files Files) WriteWith(streams Streams, folder string) error {
	all := Streams{}
	maps.Copy(all, streams)
	for name, content := range files {
		all[name] = func(w io.Writer) error {
			_, err := w.Write(content)
			return err
		}
	}
	partial := map[string]string{}
	defer func() {
		for _, path := range partial {
			os.Remove(path)
		}
	}()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		path := filepath.Join(folder, filepath.FromSlash(name))
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return fmt.Errorf("cannot write %s: it is a folder", path)
		}
		partial[path] = filepath.Join(filepath.Dir(path), partialPrefix+rand.Text())
		if err := writeNew(partial[path], all[name]); err != nil {
			if cause := new(fs.PathError); errors.As(err, &cause) {
				err = cause.Err
			}
			return fmt.Errorf("cannot write %s: %w", path, err)
		}
	}
	if err := replaceAll(partial, os.Rename); err != nil {
		return err
	}
	removeAbandoned(folder)
	return nil
}

// RemoveOthers removes the named files below a folder that are not among these.
// Where the file system ignores case, an old name may lead to a new file, which stays.
func (files Files) RemoveOthers(folder string, names []string) {
	for _, name := range names {
		old, err := os.Lstat(filepath.Join(folder, name))
		stays := err != nil || !filepath.IsLocal(name)
		for current := range files {
			if !stays && strings.EqualFold(norm.NFC.String(current), norm.NFC.String(name)) {
				info, err := os.Lstat(filepath.Join(folder, current))
				stays = err == nil && os.SameFile(old, info)
			}
		}
		if !stays {
			os.Remove(filepath.Join(folder, name))
		}
	}
}

// Write replaces one file.
func Write(path string, content []byte) error {
	return Files{filepath.Base(path): content}.WriteTo(filepath.Dir(path))
}

func writeNew(path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return cmp.Or(write(file), file.Close())
}

// removeAbandoned clears what a killed writer left. A younger file may be a live one's.
func removeAbandoned(folder string) {
	abandoned, _ := fs.Glob(os.DirFS(folder), partialPrefix+"*")
	for _, name := range abandoned {
		path := filepath.Join(folder, name)
		if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > time.Hour {
			os.Remove(path)
		}
	}
}
