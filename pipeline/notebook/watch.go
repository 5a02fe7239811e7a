package notebook

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"lorarelay/internal/input"
)

// A Watcher notices when a notebook is saved, or an experiment, a recipe or a
// table beside it. It polls, which works on any file system and with editors
// that save by renaming.
type Watcher struct {
	path string
	seen map[string]stamp
}

type stamp struct{ modified, size int64 }

// Watch starts from the files as they are now.
func Watch(path string) (*Watcher, error) {
	file, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	w := &Watcher{path: path}
	w.seen = w.look()
	return w, file.Close()
}

// Wait returns true once a file has changed and come to rest, and false when ctx ends.
func (w *Watcher) Wait(ctx context.Context) bool {
	ticker := time.NewTicker(150 * time.Millisecond)
	defer ticker.Stop()
	for previous := w.seen; ; {
		select {
		case <-ctx.Done():
			return false
		case <-ticker.C:
		}
		now := w.look()
		if maps.Equal(now, previous) && !maps.Equal(now, w.seen) {
			w.seen = now
			return true
		}
		previous = now
	}
}

func (w *Watcher) look() map[string]stamp {
	paths := []string{w.path}
	entries, _ := os.ReadDir(filepath.Dir(w.path)) // a folder that is away has no files to watch
	for _, entry := range entries {
		if slices.Contains([]string{".yaml", ".yml", ".go", ".csv"}, strings.ToLower(filepath.Ext(entry.Name()))) {
			paths = append(paths, filepath.Join(filepath.Dir(w.path), entry.Name()))
		}
	}
	stamps := map[string]stamp{}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			stamps[path] = stamp{info.ModTime().UnixNano(), info.Size()}
		}
	}
	return stamps
}
