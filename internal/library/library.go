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
	"strings"

	"github.com/adrg/xdg"

	"github.com/revs-emu/revs/bbc/media"
)

const (
	version     = 1
	markerFile  = "library.json"
	enginesDir  = "engines"
	tracksDir   = "tracks"
	licencesDir = "licences"
	extension   = ".bin"
)

// marker is the content of markerFile.
type marker struct {
	Version int `json:"version"`
}

// Library is a folder of installed files, and what was found in it. The folder need not exist yet.
type Library struct {
	Dir string
	Found
}

// Open reads the library in REVS_HOME, or else the one in the user's data folder.
func Open() (*Library, error) {
	return OpenIn(cmp.Or(os.Getenv("REVS_HOME"), filepath.Join(xdg.DataHome, "revs")))
}

// OpenIn reads the library in a folder. A damaged engine or track is not an error, but is listed in Problems.
func OpenIn(dir string) (*Library, error) {
	l := &Library{Dir: dir}
	if err := l.checkVersion(); err != nil {
		return nil, err
	}
	for _, subfolder := range []string{enginesDir, tracksDir} {
		if err := l.readFolder(filepath.Join(dir, subfolder)); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// checkVersion returns an error if the library's marker file is damaged, or is from a newer revs.
func (l *Library) checkVersion() error {
	path := filepath.Join(l.Dir, markerFile)
	data, err := media.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	const byteOrderMark = "\uFEFF" // Some editors add one.
	var m marker
	err = json.Unmarshal(bytes.TrimPrefix(data, []byte(byteOrderMark)), &m)
	if err != nil || m.Version < 1 {
		return fmt.Errorf("%s is damaged; delete it, and nothing will be lost", path)
	}
	if m.Version > version {
		return fmt.Errorf("%s is version %d, from a newer revs; upgrade, or set REVS_HOME to another folder",
			path, m.Version)
	}
	return nil
}

// readFolder reads the installed files in a folder, which need not exist. It skips hidden files.
func (l *Library) readFolder(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), extension); ok && !strings.HasPrefix(name, ".") {
			l.readFile(filepath.Join(folder, entry.Name()), name)
		}
	}
	return nil
}

// readFile reads an installed file. If it is a track, the track takes the name that is given.
func (l *Library) readFile(path, name string) {
	data, err := media.ReadFile(path)
	// The error is unwrapped because the message about a damaged file already has its path.
	file := media.File{Name: path, Data: data, Damage: errors.Unwrap(err)}
	tracksBefore := len(l.Tracks)
	if recognised := l.add(file); !recognised {
		l.Problems = append(l.Problems, path+` is neither an engine nor a track; delete it and run "revs setup" again`)
	}
	if len(l.Tracks) > tracksBefore {
		l.Tracks[tracksBefore].Name = name
	}
}
