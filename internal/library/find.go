package library

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// DefaultTrack returns Silverstone if it is installed, or else the first installed track, or else the first
// of our own.
func (l *Library) DefaultTrack() Track {
	inOrder := slices.Concat(withName(l.Tracks, "Silverstone"), l.Tracks, builtInStubs())
	return inOrder[0].built()
}

// FindTrack is [Library.FindTracks] for an argument that must give exactly one track.
func (l *Library) FindTrack(spec string) (Track, *Found, error) {
	tracks, found, err := l.FindTracks(spec)
	if err != nil {
		return Track{}, found, err
	}
	if len(tracks) == 1 {
		return tracks[0], found, nil
	}
	// Show how to choose the first track: by its name, or by its path within the container if the name is shared.
	path, _ := splitSpec(spec)
	example := tracks[0].Name
	if len(withName(tracks, example)) > 1 {
		example = strings.TrimLeft(strings.TrimPrefix(tracks[0].From, path), pathSeparators)
	}
	return Track{}, found, fmt.Errorf("%s gives %d tracks: %s; choose one, as in %q",
		spec, len(tracks), listNames(tracks), path+":"+example)
}

// FindTracks resolves a TRACK argument. That is a file, a container, a folder, CONTAINER:NAME, or the start
// of the name of an installed or built-in track.
//
// It returns every different track that fits. It also returns all that the search found, such as an engine
// on the same disc. That is never nil, even with an error.
func (l *Library) FindTracks(spec string) ([]Track, *Found, error) {
	tracks, found, err := l.FindCopies(spec)
	if err != nil {
		return nil, found, err
	}
	for _, failure := range found.BuildFailures {
		found.Problems = append(found.Problems, failure.Err.Error())
	}
	return distinct(tracks), found, nil
}

// FindCopies is like [Library.FindTracks], but returns every copy of each track, and does not add the
// build failures to the problems.
func (l *Library) FindCopies(spec string) ([]Track, *Found, error) {
	found := new(Found)
	path, name := splitSpec(spec)
	if path == "" {
		tracks, err := l.findByName(spec)
		return tracks, found, err
	}
	if err := found.Search(path); err != nil {
		return nil, found, err
	}
	if len(found.Tracks) == 0 {
		return l.findWithoutTracks(spec, found)
	}
	if name == "" {
		return found.Tracks, found, nil
	}
	tracks := matching(found.Tracks, name)
	if len(tracks) == 0 {
		return nil, found, fmt.Errorf("%s has no track called %q; it has %s",
			path, name, listNames(distinct(found.Tracks)))
	}
	return tracks, found, nil
}

// findWithoutTracks finishes FindCopies when the path in spec exists, but a search of it has found no track.
func (l *Library) findWithoutTracks(spec string, found *Found) ([]Track, *Found, error) {
	path, route := splitSpec(spec)
	if strings.EqualFold(filepath.Ext(path), ".toml") && !isDir(path) {
		// The file is meant as source, so the builder's error is more use than being told that it is text.
		if _, err := BuildFile(path); err != nil {
			return nil, found, err
		}
		return nil, found, found.ExplainMissing(path, "track")
	}
	if len(found.Importable) == 1 {
		track, err := Import(found.Importable[0], route)
		if err != nil {
			return nil, found, err
		}
		return []Track{track}, found, nil
	}
	// A stray file or folder called "brands" should not hide the installed track.
	if tracks, err := l.findByName(spec); err == nil {
		return tracks, new(Found), nil
	}
	return nil, found, found.ExplainMissing(path, "track")
}

// splitSpec splits PATH:NAME. Both parts may hold colons, so it takes the longest path that exists on the
// host. If there is none, path is "" and name is the whole of spec.
func splitSpec(spec string) (path, name string) {
	path = spec
	for path != "" {
		if _, err := os.Stat(path); err == nil || errors.Is(err, fs.ErrPermission) {
			return path, strings.TrimPrefix(spec[len(path):], ":")
		}
		colon := strings.LastIndex(path, ":")
		if colon < 0 {
			break
		}
		path = path[:colon]
	}
	return "", spec
}

// findByName returns the one installed or built-in track that a name fits.
func (l *Library) findByName(name string) ([]Track, error) {
	if looksLikePath := strings.ContainsAny(name, `./\`); looksLikePath {
		return nil, fmt.Errorf("%s: no such file or folder", name)
	}
	all := slices.Concat(l.Tracks, builtInStubs())
	tracks := matching(all, name)
	switch {
	case len(tracks) == 1:
		return []Track{tracks[0].built()}, nil
	case len(tracks) > 1:
		return nil, fmt.Errorf("%q could be %s; give more of the name", name, listNames(tracks))
	case len(l.Tracks) == 0:
		return nil, fmt.Errorf(`no file or track is called %q; there is %s, and "revs setup" installs more`,
			name, listNames(all))
	default:
		return nil, fmt.Errorf("no file or track is called %q; there are %s", name, listNames(all))
	}
}
