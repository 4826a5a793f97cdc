// Package watch repeats a run whenever one of its inputs is saved.
//
// It polls. That costs little for the few files of a model, and unlike notifications it works on
// network and container mounts, and with editors that save by replacing the file.
package watch

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

const interval = 150 * time.Millisecond

// stamp tells one version of a file from the next. It is zero for a missing file.
type stamp struct{ size, modified int64 }

// Files is the set of paths that a run depends on.
// It is safe for concurrent use, and a nil *Files watches nothing.
type Files struct {
	mu     sync.Mutex
	stamps map[string]stamp
	trees  map[string]tree
}

// tree is the files below a folder that have one of the extensions.
type tree struct {
	extensions []string
	stamps     map[string]stamp
}

func newFiles() *Files { return &Files{stamps: map[string]stamp{}, trees: map[string]tree{}} }

// Add watches a file, which need not exist. Call it before reading the file, so that no save is missed.
func (f *Files) Add(path string) {
	if f == nil {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if _, watched := f.stamps[path]; !watched {
		f.stamps[path] = stampOf(path)
	}
}

// AddTree watches the files below a folder that have one of the lower-case extensions, new ones included.
func (f *Files) AddTree(folder string, extensions ...string) {
	if f == nil {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()

	// The folder may be watched already, for other extensions. Its earlier stamps stay, so that no save is missed.
	earlier := f.trees[folder]
	stamps := scan(folder, extensions)
	maps.Copy(stamps, earlier.stamps)
	f.trees[folder] = tree{slices.Concat(earlier.extensions, extensions), stamps}
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{info.Size(), info.ModTime().UnixNano()}
}

// scan stamps the files below a folder that have one of the extensions. It skips hidden folders.
func scan(folder string, extensions []string) map[string]stamp {
	stamps := map[string]stamp{}
	_ = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if slices.Contains(extensions, strings.ToLower(filepath.Ext(name))) {
			stamps[name] = stampOf(filepath.Join(folder, name))
		}
		return nil // what cannot be read now is seen once it can
	})
	return stamps
}

// refresh takes new stamps, and reports whether any differs.
func (f *Files) refresh() (changed bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for path, old := range f.stamps {
		f.stamps[path] = stampOf(path)
		changed = changed || f.stamps[path] != old
	}
	for folder, old := range f.trees {
		f.trees[folder] = tree{old.extensions, scan(folder, old.extensions)}
		changed = changed || !maps.Equal(f.trees[folder].stamps, old.stamps)
	}
	return changed
}

// await returns once a file has changed and then rested for one interval, or ctx has ended.
func (f *Files) await(ctx context.Context) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()

	seen := false
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		changed := f.refresh()
		if seen && !changed {
			return
		}
		seen = seen || changed
	}
}

// Loop calls run, and again each time a file that it added changes, until ctx ends or run fails.
// A change during a run cancels that run's context.
func Loop(ctx context.Context, run func(context.Context, *Files) error) error {
	for ctx.Err() == nil {
		files := newFiles()
		current, cancel := context.WithCancel(ctx)
		go func() {
			files.await(current)
			cancel()
		}()

		if err := run(current, files); err != nil {
			cancel()
			return err
		}
		<-current.Done()
	}
	return nil
}
