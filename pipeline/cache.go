package pipeline

import (
	"io/fs"
	"os"
	"path/filepath"

	"lorarelay/internal/batch/cache"
)

// DefaultCacheDir is the program's folder in the user's cache folder.
func DefaultCacheDir() (string, error) {
	folder, err := os.UserCacheDir()
	return filepath.Join(folder, "lorarelay"), err
}

// CacheSize is the bytes that the cache in a folder takes.
func CacheSize(folder string) (int64, error) {
	var size int64
	paths, err := cache.Folders(folder)
	for i := 0; i < len(paths) && err == nil; i++ {
		err = filepath.Walk(paths[i], func(_ string, info fs.FileInfo, err error) error {
			if err == nil && !info.IsDir() {
				size += info.Size()
			}
			return err
		})
	}
	return size, err
}

// ClearCache deletes the cache in a folder, and nothing else that is there.
func ClearCache(folder string) error {
	paths, err := cache.Folders(folder)
	for i := 0; i < len(paths) && err == nil; i++ {
		err = os.RemoveAll(paths[i])
	}
	return err
}
