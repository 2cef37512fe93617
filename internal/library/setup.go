package library

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library/download"
)

// SearchPaths returns what is at each path that has an engine or a track. It goes on past a bad path, and
// joins the errors. A path that has nothing is only a warning if another has something, since a shell
// may have expanded a * to it.
func SearchPaths(paths []string, warn func(...string)) ([]*Found, error) {
	var sources []*Found
	var errs, empty []error
	for _, path := range paths {
		found := new(Found)
		err := found.Search(path)
		warn(found.Problems...)
		switch {
		case err != nil:
			errs = append(errs, err)
		case !found.hasAny():
			empty = append(empty, found.ExplainMissing(path, "engine or track"))
		default:
			for _, failure := range found.BuildFailures {
				errs = append(errs, failure.Err)
			}
			sources = append(sources, found)
		}
	}
	if len(sources) == 0 {
		return nil, errors.Join(append(errs, empty...)...)
	}
	for _, err := range empty {
		warn(err.Error())
	}
	return sources, errors.Join(errs...)
}

// Download gets one of the game's [Discs] from a server, adds what is on it, and returns its size.
// progress is called with the bytes received so far, and the total or -1.
func (f *Found) Download(
	ctx context.Context, server string, disc download.File, progress func(done, total int64),
) (int, error) {
	name := path.Base(disc.Path)
	data, err := disc.Get(ctx, server, progress)
	if err != nil {
		return 0, fmt.Errorf(`%w; if you can get the file another way, run "revs setup %s"`, err, name)
	}
	return len(data), f.SearchData(name, data)
}

// Installed is an engine or a track that is now in the library.
type Installed struct {
	Outcome
	IsEngine bool
	// From is the file that it came from.
	From string
}

// InstallAll installs all that it can of what has been found, and joins the errors of the rest. It lists
// each engine or track once, however many copies there were, and warns of any that is doubtful. If another
// revs is installing, InstallAll waits for it to finish.
func (l *Library) InstallAll(sources []*Found, warn func(...string)) ([]Installed, error) {
	if !slices.ContainsFunc(sources, (*Found).hasAny) {
		return nil, nil
	}
	unlock := l.lock()
	defer unlock()
	if err := l.readNewFiles(); err != nil {
		return nil, err
	}

	var installed []Installed
	var errs []error
	listed := map[string]bool{}
	record := func(item Installed, err error) {
		if err != nil {
			errs = append(errs, err)
			return
		}
		if !listed[item.Path] {
			listed[item.Path] = true
			installed = append(installed, item)
		}
	}
	for _, found := range sources {
		errs = append(errs, l.keepLicences(found))
		for _, e := range found.Engines {
			if e.Name == game.Other {
				warn(e.From + " is not an engine that we recognise; it is used only if there is no other")
			}
			outcome, err := l.InstallEngine(e)
			record(Installed{Outcome: outcome, IsEngine: true, From: e.From}, err)
		}
		for _, t := range found.Tracks {
			if !t.ChecksumOK() {
				warn(t.From + ` has a wrong checksum, so the game will reject it; "revs track fix" mends that`)
			}
			outcome, err := l.InstallTrack(t)
			record(Installed{Outcome: outcome, From: t.From}, err)
		}
	}
	return installed, errors.Join(errs...)
}
