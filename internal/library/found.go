package library

import (
	"fmt"
	"os"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/kmz"
	"github.com/revs-emu/revs/internal/base/unread"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert"
	"github.com/revs-emu/revs/trackfile/design"
)

// Engine is an engine and where it came from.
type Engine struct {
	*game.Engine
	From string
}

// Found is the engines and tracks that searches have found. The zero value is ready to use.
type Found struct {
	Engines []Engine
	Tracks  []Track
	// Problems has a message for each file that is damaged or doubtful.
	Problems []string
	// BuildFailures lists the track sources that would not build.
	BuildFailures []BuildFailure
	// Importable holds the first few files that could be imported as tracks. Searching a folder adds none.
	Importable []media.File

	// Licences holds the terms under which the tracks were obtained, by the name of their source.
	Licences map[string][]byte

	// The files that are neither engines nor tracks. The first few are kept, to explain an empty result.
	others     []media.File
	otherCount int

	// The search that is under way.
	onHost   bool // it is of the host's files, and not of data
	inFolder bool // it is of a folder
}

// maxOthers is the most files that are kept in each of Importable and others.
const maxOthers = 8

// reader opens containers. It is told what our own files look like, so that it takes none for a container.
var reader = media.Reader{Known: func(data []byte) bool {
	_, err := trackfile.Parse(data)
	return err == nil || game.Identify(data) != nil || design.Recognise(data) || kmz.Is(data)
}}

// Search adds what is at a path, which may be a file, a container or a folder.
func (f *Found) Search(path string) error {
	f.onHost = true
	f.inFolder = isDir(path)
	return reader.Walk(path, func(file media.File) { f.add(file) })
}

// SearchData adds what is in the content of a file or a container. name is for messages.
func (f *Found) SearchData(name string, data []byte) error {
	f.onHost = false
	f.inFolder = false
	files, err := reader.Unpack(name, data)
	for _, file := range files {
		f.add(file)
	}
	return err
}

// add sorts a file by its content. It returns false if the file is intact, but is not an engine, a track
// or a track's source.
func (f *Found) add(file media.File) bool {
	if file.Damage != nil {
		f.Problems = append(f.Problems, fmt.Sprintf("%s is damaged: %v", file.Path(), file.Damage))
		return true
	}
	if engine := game.Identify(file.Data); engine != nil {
		f.Engines = append(f.Engines, Engine{engine, file.Path()})
	} else if design.Recognise(file.Data) {
		f.addSource(file)
	} else if track, err := trackfile.Parse(file.Data); err == nil {
		f.Tracks = append(f.Tracks, newTrack(track, file, nil))
	} else {
		f.addOther(file)
		return false
	}
	if file.Warning != "" {
		f.Problems = append(f.Problems, file.Path()+": "+file.Warning)
	}
	return true
}

// addSource builds a track's source, and adds the track or the failure.
func (f *Found) addSource(file media.File) {
	track, err := build(file, f.onHost && !file.Packed())
	if err != nil {
		f.BuildFailures = append(f.BuildFailures, BuildFailure{file.Path(), err, track.Source.Files})
		return
	}
	f.Tracks = append(f.Tracks, track)
}

// addOther notes a file that is not an engine, a track or a track's source.
func (f *Found) addOther(file media.File) {
	if !f.inFolder && len(f.Importable) < maxOthers && convert.Recognise(file.Data) {
		f.Importable = append(f.Importable, file)
	}
	f.otherCount++
	if len(f.others) < maxOthers {
		f.others = append(f.others, file)
	}
}

// hasAny reports whether an engine or a track has been found.
func (f *Found) hasAny() bool { return len(f.Engines)+len(f.Tracks) > 0 }

// enginePreference lists the engines' names, best first.
var enginePreference = []string{game.Acornsoft, game.Superior, game.Other}

// Engine returns the engine with a name, or nil. If name is "", it returns the best engine that there is.
func (f *Found) Engine(name string) *Engine {
	for _, candidate := range enginePreference {
		if name != "" && name != candidate {
			continue
		}
		for i := range f.Engines {
			if f.Engines[i].Name == candidate {
				return &f.Engines[i]
			}
		}
	}
	return nil
}

// EngineOrProgram returns the best engine that was found. It is for a file that the user has named as an
// engine, so if the search found only one unknown file that fits in memory, it takes that for an engine.
// Otherwise it returns nil.
func (f *Found) EngineOrProgram() *Engine {
	if engine := f.Engine(""); engine != nil {
		return engine
	}
	if f.otherCount != 1 || len(f.Tracks) > 0 {
		return nil
	}
	file := f.others[0]
	_, isKnownKind := media.Describe(file.Data)
	fits := game.EngineAddress+len(file.Data) <= trackfile.LoadAddress
	if isKnownKind || !fits {
		return nil
	}
	return &Engine{game.Unrecognised(file.Data), file.Path()}
}

// ExplainMissing returns an error that explains why a search of path did not find what was wanted. wanted
// is "track", "engine" or "engine or track".
func (f *Found) ExplainMissing(path, wanted string) error {
	if wanted != "engine" {
		if len(f.BuildFailures) > 0 {
			return f.BuildFailures[0].Err
		}
		if len(f.Importable) == 1 {
			return fmt.Errorf(`%s is not a Revs %s, but "revs track import" can make one of it`,
				f.Importable[0].Path(), wanted)
		}
	}
	if format := f.unreadFormat(); format != nil && wanted != "engine" && !isDir(path) {
		verb := "is"
		if len(f.others[0].Within) > 0 {
			verb = "holds"
		}
		return fmt.Errorf("%s is not a Revs %s, and cannot be imported: it %s %v", path, wanted, verb, format)
	}
	foundOneFile := len(f.Engines) == 0 && len(f.Tracks) == 0 && f.otherCount == 1
	if foundOneFile && len(f.others[0].Within) == 0 && !isDir(path) {
		return fmt.Errorf("%s is not a Revs %s: it is %s", path, wanted, describe(f.others[0]))
	}
	contents := f.contents()
	if len(contents) == 0 {
		return fmt.Errorf("%s holds no Revs %s, nor any other intact file", path, wanted)
	}
	return fmt.Errorf("%s holds no Revs %s, only %s", path, wanted, strings.Join(contents, ", "))
}

// unreadFormat returns the format of the files that were found, if most of them are of a format that has circuits
// but cannot be imported. A zipped shapefile is several such files. Otherwise it returns nil.
func (f *Found) unreadFormat() *unread.Format {
	if f.hasAny() || len(f.Importable) > 0 {
		return nil
	}
	if len(f.others) > 0 && len(f.others[0].Within) > 0 {
		if format := unread.ByName(f.others[0].Within[0]); format != nil {
			return format // The archive that holds them is of that format.
		}
	}
	counts := map[*unread.Format]int{}
	for _, file := range f.others {
		format := unread.Identify(file.Name, file.Data)
		counts[format]++
		if 2*counts[format] > f.otherCount {
			return format
		}
	}
	return nil
}

// contents returns a phrase for each thing that was found.
func (f *Found) contents() []string {
	var phrases []string
	for _, e := range f.Engines {
		phrases = append(phrases, "the engine of "+e.Title())
	}
	for _, t := range distinct(f.Tracks) {
		phrases = append(phrases, "the track "+t.Name)
	}
	for _, file := range f.others {
		phrases = append(phrases, fmt.Sprintf("%s (%s)", file.Name, describe(file)))
	}
	if more := f.otherCount - len(f.others); more > 0 {
		phrases = append(phrases, fmt.Sprintf("%d more", more))
	}
	return phrases
}

// describe returns a phrase for the kind of a file.
func describe(file media.File) string {
	kind, _ := media.Describe(file.Data)
	return kind
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
