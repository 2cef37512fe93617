package launch

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/library"
)

// Watch builds a track again whenever any file that its build read changes, until ctx ends. It calls
// rebuilt, from another goroutine, with each track or error that differs from the last.
func Watch(ctx context.Context, t library.Track, o Options, rebuilt func(library.Track, error)) error {
	if t.BuiltIn || t.InContainer() {
		return fmt.Errorf(`--watch needs a file of its own; "revs track source %s" writes one`, words.ForShell(t.Name))
	}
	changes, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("--watch: %w", err)
	}
	w := &watcher{changes: changes, track: t, fixChecksum: o.FixChecksum, rebuilt: rebuilt}
	if t.Source != nil {
		w.hookFiles = t.Source.Files
	}
	if err := w.watchFolders(); err != nil {
		_ = changes.Close()
		return fmt.Errorf("--watch: %w", err)
	}
	go w.run(ctx)
	return nil
}

type watcher struct {
	changes     *fsnotify.Watcher
	fixChecksum bool
	rebuilt     func(library.Track, error)

	track   library.Track // the last that was built
	failure string        // the message of the latest build, if that failed

	hookFiles []string // those that the latest build looked for, found or not
	paths     []string // the absolute path of each file that matters, and of what it links to
}

// watchFolders watches the folders that lead to the track and its hook's files. Watching the files
// themselves would not do, since many editors save by renaming a new file over the old one. It returns an
// error only if the track's own folder cannot be watched.
func (w *watcher) watchFolders() error {
	track, err := filepath.Abs(w.track.From)
	if err != nil {
		return err
	}
	w.paths = nil
	for _, file := range append([]string{track}, w.hookFiles...) {
		path, _ := filepath.Abs(file) // This works, since it did for the track.
		w.paths = append(w.paths, path)
		if target := linkTarget(path); target != path {
			w.paths = append(w.paths, target)
		}
	}
	home := filepath.Dir(track)
	for _, path := range w.paths {
		w.watchAbove(filepath.Dir(path), home)
	}
	return w.changes.Add(home)
}

// linkTarget returns a path with its symbolic links followed, as far as the files exist.
func linkTarget(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	folder := filepath.Dir(path)
	if folder == path {
		return path
	}
	folder = linkTarget(folder)
	target, err := os.Readlink(path)
	switch {
	case err != nil:
		return filepath.Join(folder, filepath.Base(path))
	case filepath.IsAbs(target):
		return target
	}
	return filepath.Join(folder, target)
}

// watchAbove watches a folder and those above it, so that it is seen to go and to come back. It stops at
// the first that can be watched, apart from the folder itself and those within home.
func (w *watcher) watchAbove(folder, home string) {
	for above := folder; ; above = filepath.Dir(above) {
		err := w.changes.Add(above)
		if err == nil && above != folder && !leadsTo(home, above) || above == filepath.Dir(above) {
			return
		}
	}
}

// leadsTo reports whether start is a path, or one of the folders above it. It ignores case, as some file
// systems do.
func leadsTo(start, path string) bool {
	const separator = string(filepath.Separator)
	return strings.HasPrefix(strings.ToLower(path)+separator, strings.ToLower(filepath.Clean(start))+separator)
}

func (w *watcher) run(ctx context.Context) {
	const delay = 50 * time.Millisecond // One save may be several writes.
	defer func() { _ = w.changes.Close() }()
	var due <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case _, open := <-w.changes.Errors:
			if !open {
				return
			}
			due = time.After(delay) // Some changes may have been lost.
		case change := <-w.changes.Events:
			if due == nil && w.matters(change) {
				due = time.After(delay)
			}
		case <-due:
			due = nil
			before := w.hookFiles
			_ = w.watchFolders() // A folder that cannot be watched now is tried again after the next change.
			w.build()
			if !slices.Equal(before, w.hookFiles) {
				due = time.After(delay) // The new files are not yet watched, and may change before they are.
			}
		}
	}
}

// matters reports whether a change could alter the track.
func (w *watcher) matters(change fsnotify.Event) bool {
	if change.Op == fsnotify.Chmod {
		return false
	}
	// A folder that is watched by two paths has its changes reported under only one of them.
	name := change.Name
	realName := filepath.Join(linkTarget(filepath.Dir(name)), filepath.Base(name))
	return slices.ContainsFunc(w.paths, func(path string) bool {
		return leadsTo(name, path) || leadsTo(realName, path)
	})
}

// build builds the track, and reports the result if it is new.
func (w *watcher) build() {
	t, found, err := new(library.Library).FindTrack(w.track.From)
	if t.Source != nil {
		w.hookFiles = t.Source.Files
	} else if len(found.BuildFailures) > 0 {
		w.hookFiles = found.BuildFailures[0].Files
	}
	if err != nil {
		if message := err.Error(); message != w.failure {
			w.failure = message
			w.rebuilt(t, err)
		}
		return
	}
	if w.fixChecksum {
		t.FixChecksum()
	}
	if w.failure == "" && bytes.Equal(t.Bytes(), w.track.Bytes()) {
		return
	}
	w.track = t
	w.failure = ""
	w.rebuilt(t, nil)
}
