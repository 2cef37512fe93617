package library

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/trackhook"
	"github.com/revs-emu/revs/trackfile/convert"
	"github.com/revs-emu/revs/trackfile/design"
)

// Source is the text that a track was built from.
type Source struct {
	Text []byte
	// Dir is the folder that holds the source and any hook's files. It is "" unless the source is a file
	// on the host.
	Dir string
	// Files lists the path of each of the hook's files that the build looked for.
	Files []string
	*design.Result
	// Imported says how the text was made from a file of another kind. It is nil unless it was.
	Imported *convert.Result
}

// BuildFailure is a track's source that would not build.
type BuildFailure struct {
	From string
	Err  error
	// Files lists the path of each of the hook's files that the build looked for.
	Files []string
}

// BuildFile builds a file on the host as a track's source, even if it does not look like one.
func BuildFile(path string) (Track, error) {
	data, err := media.ReadFile(path)
	if err != nil {
		return Track{}, err
	}
	return build(media.File{Name: path, Data: data}, true)
}

// Import makes a track from a file of another kind. route chooses among the file's routes, and is "" for
// the default.
func Import(file media.File, route string) (Track, error) {
	opened, err := convert.Open(file.Path(), file.Data)
	if err != nil {
		return Track{}, err
	}
	r, err := opened.Import(convert.Options{Route: route})
	if err != nil {
		return Track{}, err
	}
	if route != "" {
		// The route is treated as a file within a container, so that it has its own name and its own baseline.
		file.Within = append(slices.Clip(file.Within), file.Name)
		file.Name = strconv.Itoa(r.Route)
	}
	source, err := buildImport(r)
	if err != nil {
		return Track{}, err
	}
	return newTrack(source.Track, file, source), nil
}

// buildImport returns the source and the track for an import that is not saved as source. Best laps and
// recordings know such a track by its digest, so it is always built as version 1 of track source.
func buildImport(r *convert.Result) (*Source, error) {
	latest := fmt.Appendf(nil, "\nversion = %d\n", trackhook.Latest)
	text := bytes.Replace(r.Source, latest, []byte("\nversion = 1\n"), 1)
	built, err := design.Build(r.Name, text, design.Options{})
	if err != nil {
		return nil, err
	}
	// The import's notes already cover the warnings that do not depend on the version.
	warnings := built.Warnings
	built.Warnings = []string{}
	if len(warnings) > 0 {
		asLatest, err := design.Build(r.Name, r.Source, design.Options{})
		if err == nil && len(asLatest.Warnings) < len(warnings) {
			built.Warnings = []string{r.Name + ": the view can go black on its steepest descent; " +
				`to mend that, write it as source with "revs track import", and use the source`}
		}
	}
	for _, warning := range r.Warnings {
		built.Warnings = append(built.Warnings, r.Name+": "+warning)
	}
	return &Source{Text: text, Result: built, Imported: r}, nil
}

// Playable returns the different tracks that were found. If there are none, it imports the first importable
// file: its default route or, if that fails, its first few routes. name is what was searched, for errors.
func (f *Found) Playable(name string) ([]Track, error) {
	const maxRoutes = 8
	if len(f.Tracks) > 0 {
		return distinct(f.Tracks), nil
	}
	if len(f.Importable) == 0 {
		return nil, f.ExplainMissing(name, "track")
	}
	file := f.Importable[0]
	track, defaultErr := Import(file, "")
	if defaultErr == nil {
		return []Track{track}, nil
	}
	var tracks []Track
	for route := 1; route <= maxRoutes; route++ {
		if track, err := Import(file, strconv.Itoa(route)); err == nil {
			tracks = append(tracks, track)
		}
	}
	if len(tracks) == 0 {
		return nil, defaultErr
	}
	return tracks, nil
}

// build builds a track's source. Only a source that is a file on the host can have a hook of its own, since
// the hook's files are read from its folder. If the build fails, the track has only a Source, which lists
// the files that were looked for.
func build(file media.File, onHost bool) (Track, error) {
	source := &Source{Text: file.Data}
	var options design.Options
	if onHost {
		source.Dir = filepath.Dir(file.Path())
		options = design.Options{Files: loggedFolder{source.Dir, &source.Files}, Symbols: game.SharedSymbols()}
	}
	result, err := design.Build(file.Path(), file.Data, options)
	if err != nil {
		return Track{Source: source}, err
	}
	source.Result = result
	return newTrack(result.Track, file, source), nil
}

// loggedFolder is a folder on the host that logs the path of each file that is asked for, found or not.
type loggedFolder struct {
	dir string
	log *[]string
}

func (f loggedFolder) add(name string) {
	path := filepath.Join(f.dir, filepath.FromSlash(name))
	if fs.ValidPath(name) && !slices.Contains(*f.log, path) {
		*f.log = append(*f.log, path)
	}
}

func (f loggedFolder) Open(name string) (fs.File, error) {
	f.add(name)
	return os.DirFS(f.dir).Open(name)
}

func (f loggedFolder) Stat(name string) (fs.FileInfo, error) {
	f.add(name)
	return fs.Stat(os.DirFS(f.dir), name)
}
