// Package generic holds the standard library's packages of generic functions, written
// anew for scripts. Compiled generics cannot be called with a script's types, so these
// are lowered with the script. Tests hold them against the real ones.
package generic

import (
	"embed"
	"reflect"

	"lorarelay/internal/usergo/generic/native"
)

//go:embed cmp/*.go iter/*.go maps/*.go slices/*.go
var sources embed.FS

// Paths lists the packages.
var Paths = []string{"cmp", "iter", "maps", "slices"}

// Sources returns the files of one of Paths.
func Sources(path string) (files []string) {
	entries, _ := sources.ReadDir(path) // embedded files always read
	for _, entry := range entries {
		source, _ := sources.ReadFile(path + "/" + entry.Name())
		files = append(files, string(source))
	}
	return files
}

// NativePath is the import path of the compiled functions that the sources call.
const NativePath = "lorarelay/internal/usergo/generic/native"

// Native has those functions.
var Native = map[string]reflect.Value{"Sort": reflect.ValueOf(native.Sort), "Pull": reflect.ValueOf(native.Pull)}
