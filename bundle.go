// Package lorarelay bundles the files that the program carries with it. The
// library starts at packages model, sim and pipeline.
package lorarelay

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"runtime"
	"strings"
	"sync"
)

// Paper holds the sources of the reproduction: experiments/ and figures/recipes/.
//
//go:embed experiments/*.* figures/recipes/*.go
var Paper embed.FS

//go:embed go.mod sim/*.go model/lora/*.go model/scenario/*.go
var engineSource embed.FS

// EngineID is a digest of all that a simulated result depends on besides its
// scenario: the engine's source, the libraries, the compiler and the processor.
func EngineID() string { return engineID() }

var engineID = sync.OnceValue(func() string {
	digest := sha256.New()
	fmt.Fprintln(digest, runtime.Version(), runtime.GOARCH)
	// Embedded files always read.
	_ = fs.WalkDir(engineSource, ".", func(path string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() && !strings.HasSuffix(path, "_test.go") {
			content, _ := engineSource.ReadFile(path)
			fmt.Fprintf(digest, "%s %d %s", path, len(content), content)
		}
		return nil
	})
	return fmt.Sprintf("%x", digest.Sum(nil)[:8])
})
