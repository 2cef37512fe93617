package main

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/revs-emu/revs/internal/library"
)

// watch builds a track again whenever its file or its hook's changes, until ctx ends.
// It watches their folders, since many editors save by renaming a new file.
func watch(ctx context.Context, t library.Track, flags machineFlags, rebuilt func(library.Track, error)) error {
	if t.BuiltIn || t.InContainer() {
		return fmt.Errorf(`--watch needs a file of its own; "revs track source %s" writes one`, shellWord(t.Name))
	}
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("--watch: %w", err)
	}
	w := &watching{Watcher: watcher, last: t, fix: flags.fixChecksum, rebuilt: rebuilt}
	if err := w.follow(); err != nil {
		_ = watcher.Close()
		return fmt.Errorf("--watch: %w", err)
	}
	go w.run(ctx)
	return nil
}

type watching struct {
	*fsnotify.Watcher
	last    library.Track // to have been built
	fix     bool
	failure string // of the latest build
	rebuilt func(library.Track, error)
}

func (w *watching) follow() error {
	target, err := filepath.EvalSymlinks(w.last.From)
	if err != nil {
		return err
	}
	folders := map[string]bool{filepath.Dir(w.last.From): true, filepath.Dir(target): true}
	if source := w.last.Source; source != nil && source.Hook != nil {
		for b := range source.Hook.Bytes() {
			folders[filepath.Dir(filepath.Join(source.Dir, b.File))] = true
		}
	}
	for folder := range folders {
		if err := w.Add(folder); err != nil {
			return err
		}
	}
	return nil
}

func (w *watching) run(ctx context.Context) {
	const settling = 50 * time.Millisecond // a save may be several writes
	defer func() { _ = w.Close() }()
	var due <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case _, open := <-w.Errors: // some events may have been lost
			if !open {
				return
			}
			due = time.After(settling)
		case e := <-w.Events:
			// Any file might be a part of a hook. With no hook, and no build that lacked one, only the track matters.
			source, name := w.last.Source, filepath.Base(e.Name)
			target, _ := filepath.EvalSymlinks(w.last.From)
			matters := name == filepath.Base(w.last.From) || name == filepath.Base(target) || w.failure != "" || source != nil && source.Hook != nil
			if matters && e.Op != fsnotify.Chmod && due == nil {
				due = time.After(settling)
			}
		case <-due:
			due = nil
			w.build()
		}
	}
}

// build reports only what is new.
func (w *watching) build() {
	t, _, err := new(library.Library).FindTrack(w.last.From)
	if err != nil {
		if err.Error() != w.failure {
			w.failure = err.Error()
			w.rebuilt(t, err)
		}
		return
	}
	if w.fix {
		t.FixChecksum()
	}
	if w.failure != "" || !bytes.Equal(t.Bytes(), w.last.Bytes()) {
		w.last, w.failure = t, ""
		_ = w.follow() // the folders that it had are still watched
		w.rebuilt(t, nil)
	}
}
