package library

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile/convert"
	"github.com/revs-emu/revs/trackfile/design"
)

// Source is the text that a track was built from.
type Source struct {
	Text []byte
	// Dir is the folder that its hook is in, or "" if it is not a file of its own.
	Dir string
	*design.Result
	// Imported is how the text was made from a file of another kind, or nil.
	Imported *convert.Result
}

// BuildFailure is source that has faults.
type BuildFailure struct {
	From string
	Err  error
}

// BuildFile builds a file on the host, whatever it looks like.
func BuildFile(path string) (Track, error) {
	data, err := media.ReadFile(path)
	if err != nil {
		return Track{}, err
	}
	return build(media.File{Name: path, Data: data}, true)
}

// Import makes a track of a file of another kind. route may be "".
func Import(file media.File, route string) (Track, error) {
	opened, err := convert.Open(file.Path(), file.Data)
	if err != nil {
		return Track{}, err
	}
	r, err := opened.Import(convert.Options{Route: route})
	if err != nil {
		return Track{}, err
	}
	if route != "" { // so that it has a name of its own, and a baseline
		file.Within, file.Name = append(slices.Clip(file.Within), file.Name), strconv.Itoa(r.Route)
	}
	return newTrack(r.Built.Track, file, &Source{Text: r.Source, Result: r.Built, Imported: r}), nil
}

// Playable gives the tracks found, or else those that can be imported: a file's usual
// route or, if it has none, its first few.
func (f *Found) Playable(name string) ([]Track, error) {
	const mostRoutes = 8
	if len(f.Tracks) > 0 {
		return distinct(f.Tracks), nil
	} else if len(f.Importable) == 0 {
		return nil, f.ExplainMissing(name, "track")
	}
	track, err := Import(f.Importable[0], "")
	if err == nil {
		return []Track{track}, nil
	}
	var tracks []Track
	for route := range mostRoutes {
		if track, err := Import(f.Importable[0], strconv.Itoa(route+1)); err == nil {
			tracks = append(tracks, track)
		}
	}
	if tracks == nil {
		return nil, err
	}
	return tracks, nil
}

func build(file media.File, onHost bool) (Track, error) {
	source, options := &Source{Text: file.Data}, design.Options{}
	if onHost {
		source.Dir = filepath.Dir(file.Path())
		options = design.Options{Files: os.DirFS(source.Dir), Symbols: game.SharedSymbols()}
	}
	var err error
	if source.Result, err = design.Build(file.Path(), file.Data, options); err != nil {
		return Track{}, err
	}
	return newTrack(source.Track, file, source), nil
}
