package library

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/safefile"
)

// Outcome is the result of installing a file.
type Outcome struct {
	Name  string
	Path  string
	Added bool // false if the file was there already
}

// Install installs the engines and tracks that have been found. It goes on after an error, and returns all
// the errors together.
func (l *Library) Install(found *Found) error {
	_, err := l.InstallAll([]*Found{found}, func(...string) {})
	return err
}

// InstallEngine installs an engine. It fails if a different engine is installed under the same name.
func (l *Library) InstallEngine(e Engine) (Outcome, error) {
	outcome, err := l.store(enginesDir, e.Name, e.Code)
	if errors.Is(err, fs.ErrExist) {
		return outcome, fmt.Errorf(
			"%s: not installed, because %s is a different file; delete that, or use this with --engine",
			e.From, outcome.Path)
	}
	if outcome.Added {
		l.Engines = append(l.Engines, Engine{e.Engine, outcome.Path})
	}
	return outcome, err
}

// InstallTrack installs a track, unless the same bytes are installed already. If a different track has its
// name, a number is added to the name.
func (l *Library) InstallTrack(t Track) (Outcome, error) {
	for _, installed := range l.Tracks {
		if bytes.Equal(installed.Bytes(), t.Bytes()) {
			return Outcome{Name: installed.Name, Path: installed.From}, nil
		}
	}
	others := slices.Concat(builtInStubs(), l.Tracks)
	for n := 1; ; n++ {
		name := FileName(t.Name)
		if n > 1 {
			name = fmt.Sprintf("%s %d", name, n)
		}
		if len(withName(others, name)) > 0 {
			continue
		}
		outcome, err := l.store(tracksDir, name, t.Bytes())
		if errors.Is(err, fs.ErrExist) {
			continue // A damaged file has the name, or another revs has just taken it.
		}
		if outcome.Added {
			l.Tracks = append(l.Tracks, Track{Track: t.Track, Name: name, From: outcome.Path})
		}
		return outcome, err
	}
}

// store writes a file in one of the library's folders, making the library if need be. It fails with
// [fs.ErrExist] if a different file has the name.
func (l *Library) store(folder, name string, data []byte) (Outcome, error) {
	outcome := Outcome{Name: name, Path: filepath.Join(l.Dir, folder, name+extension)}
	if holds(outcome.Path, data) {
		return outcome, nil
	}
	if err := os.MkdirAll(filepath.Dir(outcome.Path), 0o777); err != nil {
		// The error is not wrapped, because fs.ErrExist from here would not mean that the name is taken.
		return outcome, fmt.Errorf("cannot make the library (%s); set REVS_HOME to a folder that you can write",
			err.Error())
	}
	markerText := fmt.Appendf(nil, "{\"version\": %d}\n", version)
	err := safefile.Write(filepath.Join(l.Dir, markerFile), markerText, false)
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return outcome, err
	}
	err = safefile.Write(outcome.Path, data, false)
	if errors.Is(err, fs.ErrExist) && holds(outcome.Path, data) {
		return outcome, nil // The library could not be locked, and another revs has just written the same file.
	}
	outcome.Added = err == nil
	return outcome, err
}

// holds reports whether the file at path has exactly some content.
func holds(path string, data []byte) bool {
	content, err := media.ReadFile(path)
	return err == nil && bytes.Equal(content, data)
}

var (
	unsafeInName = regexp.MustCompile(`[^\p{L}\p{N}+'()_-]+`)
	// windowsDevice matches the names that Windows keeps for devices.
	windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)
)

// FileName returns a form of a track's name that is safe as a file's name on any system.
func FileName(name string) string {
	const maxLength = 48
	runes := []rune(unsafeInName.ReplaceAllString(name, " "))
	runes = runes[:min(len(runes), maxLength)]
	name = strings.Trim(string(runes), " -")
	if fold(name) == "" || windowsDevice.MatchString(name) {
		return strings.TrimSpace(name + " track")
	}
	return name
}
