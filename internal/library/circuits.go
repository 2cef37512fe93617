package library

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/library/download"
	"github.com/revs-emu/revs/trackfile/convert"
)

// CircuitsCredit says whose work the real circuits are.
const CircuitsCredit = "The circuits' centre lines are by Tomislav Bacinger, under the MIT licence, " +
	"from github.com/" + circuitsRepository + "."

const (
	circuitsRepository = "bacinger/f1-circuits"
	circuitsCommit     = "4c9c9aaae234172c52b7edac1d5d2a42e897eed8"
	circuitsLicence    = "f093960027c8ebcc3220000b8316ec29cc6f9149b7625ebad02524bf44ebf2f3" // the SHA-256 of LICENSE.md
)

// CircuitCount returns the number of real circuits that can be downloaded.
func CircuitCount() int { return len(realCircuits) }

// DownloadCircuits downloads the real circuits from a server that is laid out like GitHub's, and makes a track of
// each. It calls progress as it starts on each one, counting from 1. It stops at the first error, and then also
// returns the tracks that it had made.
func DownloadCircuits(ctx context.Context, server string, progress func(number int, name string)) (*Found, error) {
	get := func(path, sha256 string) ([]byte, error) {
		file := download.File{Repository: circuitsRepository, Commit: circuitsCommit, Path: path, SHA256: sha256}
		return file.Get(ctx, server, func(_, _ int64) {})
	}
	found := new(Found)
	licence, err := get("LICENSE.md", circuitsLicence)
	if err != nil {
		return found, err
	}
	found.Licences = map[string][]byte{"f1-circuits": licence}
	for i, circuit := range realCircuits {
		progress(i+1, circuit.name)
		path := "circuits/" + circuit.id + ".geojson"
		data, err := get(path, circuit.sha256)
		if err != nil {
			return found, err
		}
		track, err := circuit.makeTrack(circuitsRepository+"/"+path, data)
		if err != nil {
			return found, err
		}
		found.Tracks = append(found.Tracks, track)
	}
	return found, nil
}

// makeTrack imports a circuit from the content of its file.
func (c realCircuit) makeTrack(from string, data []byte) (Track, error) {
	file, err := convert.Open(from, data)
	if err != nil {
		return Track{}, err
	}
	result, err := file.Import(convert.Options{Name: c.name, Reverse: drawnBackwards[c.id]})
	if err != nil {
		return Track{}, err
	}
	return Track{Track: result.Built.Track, Name: c.name, From: from}, nil
}

// keepLicences puts in the library the licences that came with some tracks, unless they are there already.
func (l *Library) keepLicences(found *Found) error {
	folder := filepath.Join(l.Dir, licencesDir)
	for name, text := range found.Licences {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return fmt.Errorf("cannot keep the licence of %s: %w", name, err)
		}
		err := safefile.Write(filepath.Join(folder, name+".txt"), text, false)
		if err != nil && !errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	return nil
}
