package library

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/lockedfile"
)

const lockFile = ".lock"

// lock waits until no other program is installing, and keeps others out until unlock is called or this
// program ends.
//
// A folder that is read-only, or on a file system without locks, is left unlocked. No file can be lost by
// that, and writing one will report any real trouble.
func (l *Library) lock() (unlock func()) {
	_ = os.MkdirAll(l.Dir, 0o777)
	unlock, err := lockedfile.MutexAt(filepath.Join(l.Dir, lockFile)).Lock()
	if err != nil {
		return func() {}
	}
	return unlock
}

// readNewFiles adds the engines and tracks that have been installed since the library was opened.
func (l *Library) readNewFiles() error {
	now, err := OpenIn(l.Dir)
	if err != nil {
		return err
	}
	for _, e := range now.Engines {
		if !slices.ContainsFunc(l.Engines, func(known Engine) bool { return known.From == e.From }) {
			l.Engines = append(l.Engines, e)
		}
	}
	for _, t := range now.Tracks {
		if !slices.ContainsFunc(l.Tracks, func(known Track) bool { return known.From == t.From }) {
			l.Tracks = append(l.Tracks, t)
		}
	}
	return nil
}
