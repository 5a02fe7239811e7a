//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lorarelay/figures/table"
)

// Each folder of testdata/releases holds users' files, commands, and what that
// release made of them. .ci/freeze records one, and it never changes after.
func TestWhatUsersHadWithEachReleaseStillRuns(t *testing.T) {
	releases, err := filepath.Glob(filepath.Join(projectRoot(t), "cmd/lorarelay/testdata/releases/*"))
	if err != nil || len(releases) == 0 {
		t.Fatal("no releases found", err)
	}
	for _, release := range releases {
		t.Run(filepath.Base(release), func(t *testing.T) {
			t.Parallel()
			d, frozen := newDesk(t, nil), os.DirFS(release)
			d.must(os.CopyFS(d.folder, os.DirFS(filepath.Join(release, "files"))))
			d.run("sh", "-e", filepath.Join(release, "commands"))
			d.must(fs.WalkDir(frozen, "out", func(name string, entry fs.DirEntry, err error) error {
				if err == nil && !entry.IsDir() {
					d.expectKept(filepath.Join(release, name), name)
				}
				return err
			}))
		})
	}
}

// expectKept compares a frozen file with the one of that name on the desk.
// Columns and fields may be added, but none may go or change.
func (d desk) expectKept(frozen, name string) {
	content, err := os.ReadFile(frozen)
	d.must(err)
	was, is := string(content), d.read(name)
	switch extension := filepath.Ext(name); {
	case is == "":
		d.Errorf("%s is no longer written", name)
	case was == "":
	case extension == ".csv":
		d.expectColumnsKept(frozen, name)
	case extension == ".json":
		d.expectFieldsKept(name, content, []byte(is))
	case filepath.Base(name) == "resolved.yaml":
		d.run("lorarelay", "run", frozen, "--out", "again", "--set", "figures=[]")
		d.expectColumnsKept(filepath.Join(filepath.Dir(frozen), "results.csv"), filepath.Join("again", filepath.Base(filepath.Dir(name)), "results.csv"))
	case extension == ".yaml":
		d.run("lorarelay", "check", frozen)
	case was != is:
		d.Errorf("%s is\n%s\nand was\n%s", name, is, was)
	}
}

func (d desk) expectColumnsKept(frozen, name string) {
	was, err := table.Read(frozen)
	d.must(err)
	is, err := table.Read(filepath.Join(d.folder, name))
	d.must(err)
	for _, column := range was.Columns() {
		if !is.Has(column) {
			d.Errorf("%s has lost the column %s", name, column)
		} else if !slices.EqualFunc(was.Texts(column), is.Texts(column), sameCell) {
			d.Errorf("%s: %s is %q, and was %q", name, column, is.Texts(column), was.Texts(column))
		}
	}
}

func (d desk) expectFieldsKept(path string, was, is json.RawMessage) {
	switch was[0] {
	case '{':
		var before, now map[string]json.RawMessage
		d.must(json.Unmarshal(was, &before))
		d.must(json.Unmarshal(is, &now))
		for key := range before {
			if now[key] == nil {
				d.Errorf("%s has lost the field %s", path, key)
			} else {
				d.expectFieldsKept(path+"."+key, before[key], now[key])
			}
		}
	case '[':
		var before, now []json.RawMessage
		d.must(json.Unmarshal(was, &before))
		d.must(json.Unmarshal(is, &now))
		if len(before) != len(now) {
			d.Fatalf("%s is %s, and was %s", path, is, was)
		}
		for i := range before {
			d.expectFieldsKept(fmt.Sprintf("%s[%d]", path, i), before[i], now[i])
		}
	default:
		if !sameCell(string(was), string(is)) {
			d.Errorf("%s is %s, and was %s", path, is, was)
		}
	}
}

// sameCell lets another processor round the last digits of a fraction differently.
func sameCell(was, is string) bool {
	a, aErr := strconv.ParseFloat(was, 64)
	b, bErr := strconv.ParseFloat(is, 64)
	return was == is || aErr == nil && bErr == nil && strings.Contains(was, ".") && math.Abs(a-b) <= 1e-10*math.Abs(a)
}
