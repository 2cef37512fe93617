package library

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert"
	"github.com/revs-emu/revs/trackfile/design"
)

// Found is the engines and tracks in some files.
type Found struct {
	Engines []Engine
	Tracks  []Track
	// Problems names each file that is damaged or doubtful.
	Problems      []string
	BuildFailures []BuildFailure

	// Importable is the files that could be imported, outside any folder.
	Importable []media.File

	onHost bool         // the files are, and have not been given as data
	others []media.File // the first few of the rest, to explain an empty result
	rest   int

	inFolder bool
}

var reader = media.Reader{Known: func(data []byte) bool {
	_, err := trackfile.Parse(data)
	return err == nil || game.Identify(data) != nil || design.Recognise(data)
}}

// Search adds what is at a path: a file, a container or a folder.
func (f *Found) Search(path string) error {
	f.onHost, f.inFolder = true, isDir(path)
	return reader.Walk(path, func(file media.File) { f.add(file) })
}

// SearchData adds what is in some data.
func (f *Found) SearchData(name string, data []byte) error {
	f.onHost, f.inFolder = false, false
	files, err := reader.Unpack(name, data)
	for _, file := range files {
		f.add(file)
	}
	return err
}

// add sorts a file by its content, and says whether anything came of it.
func (f *Found) add(file media.File) bool {
	if file.Damage != nil {
		f.Problems = append(f.Problems, fmt.Sprintf("%s is damaged: %v", file.Path(), file.Damage))
		return true
	}
	if engine := game.Identify(file.Data); engine != nil {
		f.Engines = append(f.Engines, Engine{engine, file.Path()})
	} else if design.Recognise(file.Data) {
		if track, err := build(file, f.onHost && !file.Packed()); err != nil {
			f.BuildFailures = append(f.BuildFailures, BuildFailure{file.Path(), err})
		} else {
			f.Tracks = append(f.Tracks, track)
		}
	} else if track, err := trackfile.Parse(file.Data); err == nil {
		f.Tracks = append(f.Tracks, newTrack(track, file, nil))
	} else {
		const kept = 8
		if !f.inFolder && len(f.Importable) < kept && convert.Recognise(file.Data) {
			f.Importable = append(f.Importable, file)
		}
		if f.rest++; f.rest <= kept {
			f.others = append(f.others, file)
		}
		return false
	}
	if file.Warning != "" {
		f.Problems = append(f.Problems, file.Path()+": "+file.Warning)
	}
	return true
}

// stem is a file's name without its folders or a host's extension.
func stem(name string) string {
	name = name[strings.LastIndexAny(name, `/\`)+1:]
	if ext := filepath.Ext(name); len(ext) <= len(".bin") && len(name) > len(ext)+1 {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// ExplainMissing explains why path, which has been searched, gave no such thing as a
// "track" or an "engine".
func (f *Found) ExplainMissing(path, thing string) error {
	if len(f.BuildFailures) > 0 && thing != "engine" {
		return f.BuildFailures[0].Err
	} else if len(f.Importable) == 1 && thing != "engine" {
		return fmt.Errorf(`%s is not a Revs %s, but "revs track import" can make one of it`, f.Importable[0].Path(), thing)
	}
	var held []string
	for _, e := range f.Engines {
		held = append(held, "the engine of "+e.Title())
	}
	for _, t := range distinct(f.Tracks) {
		held = append(held, "the track "+t.Name)
	}
	if len(held) == 0 && f.rest == 1 && len(f.others[0].Within) == 0 && !isDir(path) {
		return fmt.Errorf("%s is not a Revs %s: it is %s", path, thing, describe(f.others[0]))
	}
	for _, file := range f.others {
		held = append(held, fmt.Sprintf("%s (%s)", file.Name, describe(file)))
	}
	if more := f.rest - len(f.others); more > 0 {
		held = append(held, fmt.Sprintf("%d more", more))
	}
	if len(held) == 0 {
		return fmt.Errorf("%s holds no Revs %s, nor any other intact file", path, thing)
	}
	return fmt.Errorf("%s holds no Revs %s, only %s", path, thing, strings.Join(held, ", "))
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// FindTracks resolves a TRACK argument: a file, container or folder,
// CONTAINER:NAME, or the start of an installed or built-in track's name. It
// gives every different track that fits, and all that was found beside them.
func (l *Library) FindTracks(spec string) ([]Track, *Found, error) {
	tracks, found, err := l.FindCopies(spec)
	for _, u := range found.BuildFailures {
		if err == nil {
			found.Problems = append(found.Problems, u.Err.Error())
		}
	}
	return distinct(tracks), found, err
}

// FindCopies is FindTracks, but gives every copy of a track.
func (l *Library) FindCopies(spec string) ([]Track, *Found, error) {
	found := new(Found)
	path, name := splitSpec(spec)
	if path == "" {
		tracks, err := l.named(spec)
		return tracks, found, err
	}
	if err := found.Search(path); err != nil {
		return nil, found, err
	}
	if len(found.Tracks) == 0 && strings.EqualFold(filepath.Ext(path), ".toml") && !isDir(path) {
		_, err := BuildFile(path) // which says more than that it is a text file
		return nil, found, cmp.Or(err, found.ExplainMissing(path, "track"))
	}
	if len(found.Tracks) == 0 && len(found.Importable) == 1 {
		track, err := Import(found.Importable[0], name)
		if err != nil {
			return nil, found, err
		}
		return []Track{track}, found, nil
	}
	if len(found.Tracks) == 0 {
		// A stray file or folder called "brands" should not hide the track.
		if tracks, err := l.named(spec); err == nil {
			return tracks, new(Found), nil
		}
		return nil, found, found.ExplainMissing(path, "track")
	}
	tracks := found.Tracks
	if name != "" {
		if tracks = matching(tracks, name); len(tracks) == 0 {
			return nil, found, fmt.Errorf("%s has no track called %q; it has %s", path, name, names(distinct(found.Tracks)))
		}
	}
	return tracks, found, nil
}

// FindTrack is FindTracks for an argument that must give one track.
func (l *Library) FindTrack(spec string) (Track, *Found, error) {
	tracks, found, err := l.FindTracks(spec)
	if err != nil {
		return Track{}, found, err
	}
	if len(tracks) == 1 {
		return tracks[0], found, nil
	}
	path, _ := splitSpec(spec)
	example := tracks[0].Name
	if len(exactly(tracks, example)) > 1 {
		example = strings.TrimLeft(strings.TrimPrefix(tracks[0].From, path), `:/\`)
	}
	return Track{}, found, fmt.Errorf("%s gives %d tracks: %s; choose one, as in %q", spec, len(tracks), names(tracks), path+":"+example)
}

// splitSpec finds the longest start of spec that is a path on the host.
func splitSpec(spec string) (path, name string) {
	for path = spec; path != ""; path = path[:max(strings.LastIndex(path, ":"), 0)] {
		if _, err := os.Stat(path); err == nil || errors.Is(err, fs.ErrPermission) {
			return path, strings.TrimPrefix(spec[len(path):], ":")
		}
	}
	return "", spec
}

func looksLikePath(spec string) bool { return strings.ContainsAny(spec, `./\`) }

func (l *Library) named(spec string) ([]Track, error) {
	all := slices.Concat(l.Tracks, builtInNames())
	switch tracks := matching(all, spec); {
	case looksLikePath(spec):
		return nil, fmt.Errorf("%s: no such file or folder", spec)
	case len(tracks) == 1:
		return []Track{tracks[0].loaded()}, nil
	case len(tracks) > 1:
		return nil, fmt.Errorf("%q could be %s; give more of the name", spec, names(tracks))
	case len(l.Tracks) == 0:
		return nil, fmt.Errorf("no file or track is called %q; there is %s, and \"revs setup\" installs more", spec, names(all))
	default:
		return nil, fmt.Errorf("no file or track is called %q; there are %s", spec, names(all))
	}
}

// fold drops a name's case, accents, spaces and punctuation.
func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsNumber(c) || c == '+' {
			return unicode.ToLower(c)
		}
		return -1
	}, norm.NFD.String(name))
}

func filter(tracks []Track, keep func(Track) bool) []Track {
	return slices.DeleteFunc(slices.Clone(tracks), func(t Track) bool { return !keep(t) })
}

func exactly(tracks []Track, name string) []Track {
	return filter(tracks, func(t Track) bool { return fold(t.Name) == fold(name) })
}

// matching finds tracks by the best of: the end of their path in a container,
// their name, their file's name, or the start of either.
func matching(tracks []Track, name string) []Track {
	key := fold(name)
	for _, fits := range []func(Track) bool{
		func(t Track) bool {
			start, ok := strings.CutSuffix(strings.ToLower(t.file.Path()), strings.ToLower(name))
			return ok && name != "" && strings.TrimRight(start, `:/\`) != start
		},
		func(t Track) bool { return key != "" && fold(t.Name) == key },
		func(t Track) bool { return key != "" && fold(stem(t.file.Name)) == key },
		func(t Track) bool {
			return key != "" && (strings.HasPrefix(fold(t.Name), key) || strings.HasPrefix(fold(stem(t.file.Name)), key))
		},
	} {
		if found := filter(tracks, fits); len(found) > 0 {
			return found
		}
	}
	return nil
}

// distinct drops the copies of a track after the first.
func distinct(tracks []Track) (unique []Track) {
	seen := map[string]bool{}
	for _, t := range tracks {
		if data := string(t.Bytes()); !seen[data] {
			seen[data], unique = true, append(unique, t)
		}
	}
	return unique
}

// names lists some tracks, with the file of any whose name is not its alone.
func names(tracks []Track) string {
	const most = 20
	var list []string
	for _, t := range tracks[:min(len(tracks), most)] {
		if len(exactly(tracks, t.Name)) > 1 && t.From != "" {
			t.Name += " (" + t.From + ")"
		}
		list = append(list, t.Name)
	}
	if len(tracks) > most {
		list = append(list, fmt.Sprintf("%d more", len(tracks)-most))
	}
	return strings.Join(list, ", ")
}

// DefaultTrack is Silverstone, or failing that any installed track, or ours.
func (l *Library) DefaultTrack() Track {
	return slices.Concat(exactly(l.Tracks, "Silverstone"), l.Tracks, builtInNames())[0].loaded()
}

// EngineOrProgram gives the best engine found. Failing that, if all that was searched
// is one file that could be a program, it gives that: the user has said so.
func (f *Found) EngineOrProgram() *Engine {
	if engine := f.Engine(""); engine != nil || f.rest != 1 || len(f.Tracks) > 0 {
		return engine
	}
	file := f.others[0]
	if _, known := media.Describe(file.Data); known || game.EngineAddress+len(file.Data) > trackfile.LoadAddress {
		return nil
	}
	return &Engine{game.Unrecognised(file.Data), file.Path()}
}

func describe(file media.File) string {
	kind, _ := media.Describe(file.Data)
	return kind
}
