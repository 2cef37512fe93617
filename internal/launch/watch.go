package launch

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/library"
)

// Watch builds a track again whenever its file or its hook's changes, until ctx ends. It calls rebuilt,
// from another goroutine, with each track or error that differs from the last.
func Watch(ctx context.Context, t library.Track, o Options, rebuilt func(library.Track, error)) error {
	if t.BuiltIn || t.InContainer() {
		return fmt.Errorf(`--watch needs a file of its own; "revs track source %s" writes one`, words.ForShell(t.Name))
	}
	changes, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("--watch: %w", err)
	}
	w := &watcher{changes: changes, track: t, fixChecksum: o.FixChecksum, rebuilt: rebuilt}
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
}

// watchFolders watches the folders of the track and its hook. Watching the files themselves would not
// do, since many editors save by renaming a new file over the old one.
func (w *watcher) watchFolders() error {
	target, err := filepath.EvalSymlinks(w.track.From)
	if err != nil {
		return err
	}
	folders := map[string]bool{filepath.Dir(w.track.From): true, filepath.Dir(target): true}
	if w.hasHook() {
		source := w.track.Source
		for b := range source.Hook.Bytes() {
			folders[filepath.Dir(filepath.Join(source.Dir, b.File))] = true
		}
	}
	for folder := range folders {
		if err := w.changes.Add(folder); err != nil {
			return err
		}
	}
	return nil
}

func (w *watcher) hasHook() bool { return w.track.Source != nil && w.track.Source.Hook != nil }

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
			w.build()
		}
	}
}

// matters reports whether a change could alter the track.
func (w *watcher) matters(change fsnotify.Event) bool {
	if change.Op == fsnotify.Chmod {
		return false
	}
	// Any file might be part of a hook, or be the part that a failed build lacked.
	if w.hasHook() || w.failure != "" {
		return true
	}
	name := filepath.Base(change.Name)
	target, _ := filepath.EvalSymlinks(w.track.From)
	return name == filepath.Base(w.track.From) || name == filepath.Base(target)
}

// build builds the track, and reports the result if it is new.
func (w *watcher) build() {
	t, _, err := new(library.Library).FindTrack(w.track.From)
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
	_ = w.watchFolders() // If this fails, the folders that it had are still watched.
	w.rebuilt(t, nil)
}
