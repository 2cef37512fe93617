// Package library keeps the user's installed engines and tracks, and finds
// engines and tracks in whatever the user names.
//
// The folder holds library.json, which gives its version; engines/NAME.bin; and
// tracks/NAME.bin, where NAME is what the track is called on the command line.
package library

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/adrg/xdg"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

const (
	version    = 1
	markerFile = "library.json"
	enginesDir = "engines"
	tracksDir  = "tracks"
	extension  = ".bin"
)

type marker struct {
	Version int `json:"version"`
}

// Library is a folder of installed files. It need not exist yet.
type Library struct {
	Dir string
	Found
}

// Open reads the library in REVS_HOME, or else in the user's data folder.
func Open() (*Library, error) {
	return OpenIn(cmp.Or(os.Getenv("REVS_HOME"), filepath.Join(xdg.DataHome, "revs")))
}

// OpenIn reads the library in a folder.
func OpenIn(dir string) (*Library, error) {
	l := &Library{Dir: dir}
	if err := l.checkVersion(); err != nil {
		return nil, err
	}
	for _, dir := range []string{enginesDir, tracksDir} {
		entries, err := os.ReadDir(filepath.Join(l.Dir, dir))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		for _, entry := range entries {
			if name, ok := strings.CutSuffix(entry.Name(), extension); ok && !strings.HasPrefix(name, ".") {
				l.read(filepath.Join(l.Dir, dir, entry.Name()), name)
			}
		}
	}
	return l, nil
}

func (l *Library) checkVersion() error {
	path := filepath.Join(l.Dir, markerFile)
	data, err := media.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	var m marker
	if json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &m) != nil || m.Version < 1 {
		return fmt.Errorf("%s is damaged; delete it, and nothing will be lost", path)
	}
	if m.Version > version {
		return fmt.Errorf("%s is version %d, from a newer revs; upgrade, or set REVS_HOME to another folder", path, m.Version)
	}
	return nil
}

func (l *Library) read(path, name string) {
	f := media.File{Name: path}
	if f.Data, f.Damage = media.ReadFile(path); f.Damage != nil {
		f.Damage = errors.Unwrap(f.Damage)
	}
	count := len(l.Tracks)
	if !l.add(f) {
		l.Problems = append(l.Problems, path+" is neither an engine nor a track; delete it and run \"revs setup\" again")
	}
	if len(l.Tracks) > count {
		l.Tracks[count].Name = name
	}
}

// Outcome is what installing a file did.
type Outcome struct {
	Name  string
	Path  string
	Added bool // false if it was there already
}

// Install installs all that it can of what has been found.
func (l *Library) Install(found *Found) (err error) {
	for _, e := range found.Engines {
		_, fault := l.InstallEngine(e)
		err = errors.Join(err, fault)
	}
	for _, t := range found.Tracks {
		_, fault := l.InstallTrack(t)
		err = errors.Join(err, fault)
	}
	return err
}

// InstallEngine installs an engine, unless a different one has its name.
func (l *Library) InstallEngine(e Engine) (Outcome, error) {
	outcome, err := l.store(enginesDir, e.Name, e.Code)
	if errors.Is(err, fs.ErrExist) {
		err = fmt.Errorf("%s: not installed, because %s is a different file; delete that, or use this with --engine", e.From, outcome.Path)
	}
	if outcome.Added {
		l.Engines = append(l.Engines, Engine{e.Engine, outcome.Path})
	}
	return outcome, err
}

// InstallTrack installs a track. If a different one has its name, it gets a number.
func (l *Library) InstallTrack(t Track) (Outcome, error) {
	for _, have := range l.Tracks {
		if bytes.Equal(have.Bytes(), t.Bytes()) {
			return Outcome{Name: have.Name, Path: have.From}, nil
		}
	}
	base := FileName(t.Name)
	for n, name := 1, base; ; n, name = n+1, fmt.Sprintf("%s %d", base, n+1) {
		if len(exactly(append(builtInNames(), l.Tracks...), name)) > 0 {
			continue
		}
		outcome, err := l.store(tracksDir, name, t.Bytes())
		if outcome.Added {
			l.Tracks = append(l.Tracks, Track{Track: t.Track, Name: name, From: outcome.Path})
		}
		if !errors.Is(err, fs.ErrExist) {
			return outcome, err
		}
	}
}

var (
	unsafeInName = regexp.MustCompile(`[^\p{L}\p{N}+'()_-]+`)
	windowsNames = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)
)

// FileName makes a track's name safe as a file's on any system.
func FileName(name string) string {
	const longest = 48
	runes := []rune(unsafeInName.ReplaceAllString(name, " "))
	name = strings.Trim(string(runes[:min(len(runes), longest)]), " -")
	if fold(name) == "" || windowsNames.MatchString(name) {
		name = strings.TrimSpace(name + " track")
	}
	return name
}

func (l *Library) store(dir, name string, data []byte) (Outcome, error) {
	outcome := Outcome{Name: name, Path: filepath.Join(l.Dir, dir, name+extension)}
	if old, err := media.ReadFile(outcome.Path); err == nil && bytes.Equal(old, data) {
		return outcome, nil
	}
	if err := os.MkdirAll(filepath.Dir(outcome.Path), 0o777); err != nil {
		// Not wrapped: "file exists" here does not mean that the name is taken.
		return outcome, errors.New("cannot make the library (" + err.Error() + "); set REVS_HOME to a folder that you can write")
	}
	err := safefile.Write(filepath.Join(l.Dir, markerFile), fmt.Appendf(nil, "{\"version\": %d}\n", version), false)
	if err == nil || errors.Is(err, fs.ErrExist) {
		err = safefile.Write(outcome.Path, data, false)
	}
	outcome.Added = err == nil
	return outcome, err
}

// Engine gives the engine with a name, or nil. For "" it gives the best there is.
func (f *Found) Engine(name string) *Engine {
	for _, wanted := range []string{game.Acornsoft, game.Superior, game.Other} {
		for i, e := range f.Engines {
			if e.Name == wanted && (name == "" || name == wanted) {
				return &f.Engines[i]
			}
		}
	}
	return nil
}

// Track is a track and where it came from.
type Track struct {
	*trackfile.Track
	// Name is the track's own, or its file's if it has none or is installed.
	Name    string
	From    string // for messages
	BuiltIn bool
	// Source is what it was built from, or nil.
	Source *Source

	file media.File
}

func newTrack(track *trackfile.Track, file media.File, source *Source) Track {
	return Track{Track: track, Name: cmp.Or(track.Name(), stem(file.Name)), From: file.Path(), Source: source, file: file}
}

// SidecarPath gives a path, with no extension of its own, for a file that is to lie
// beside the track's. For a built-in track it is in the current folder.
func (t Track) SidecarPath() string {
	switch {
	case t.BuiltIn:
		return FileName(t.Name)
	case len(t.file.Within) > 0:
		return t.file.Within[0] + "." + FileName(strings.TrimPrefix(t.From, t.file.Within[0]))
	}
	return t.From
}

// InContainer says whether the track is inside another file.
func (t Track) InContainer() bool { return t.file.Packed() }

// Engine is an engine and where it came from.
type Engine struct {
	*game.Engine
	From string
}
