package launch

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/convert"
)

// Launcher finds tracks and engines, and starts games.
type Launcher struct {
	Library *library.Library
	// Warn is told of anything doubtful that does not stop the work. It may be called from another
	// goroutine, when the autopilot gives up.
	Warn func(...string)
	// Note is given text that explains a choice, such as how a track was imported. It may be nil.
	Note func(text string)
}

// Open returns a launcher for the user's library, and warns of any damaged file there.
func Open(warn func(...string), note func(string)) (*Launcher, error) {
	lib, err := library.Open()
	if err != nil {
		return nil, err
	}
	warn(lib.Problems...)
	return &Launcher{Library: lib, Warn: warn, Note: note}, nil
}

func (l *Launcher) note(text string) {
	if l.Note != nil {
		l.Note(text)
	}
}

// Options say what is to run a track. The zero value asks for the usual machine.
type Options struct {
	// Engine is an engine's name or a file. If it is empty, the best engine there is will be used.
	Engine string
	// OS is the file of an operating system ROM, or empty for our own.
	OS string
	// FixChecksum mends the track's checksum in memory.
	FixChecksum bool
}

// Choice is a track, and the machine that is to run it.
type Choice struct {
	Track  library.Track
	Engine *game.Engine
	OS     []byte // nil for our own
	// ScoutByDefault says that the engine is scout though the user did not ask for that.
	ScoutByDefault bool
}

// Config returns what a session needs of the choice.
func (c Choice) Config() game.Config {
	return game.Config{Engine: c.Engine, Track: c.Track.Track, OS: c.OS}
}

// Choose finds the track that spec names, and its machine.
func (l *Launcher) Choose(spec string, o Options) (Choice, error) {
	track, beside, err := l.FindTrack(spec)
	if err != nil {
		return Choice{}, err
	}
	return l.chooseMachine(track, beside, o)
}

// chooseMachine finds the machine for a track. beside is what was found with the track.
func (l *Launcher) chooseMachine(track library.Track, beside *library.Found, o Options) (Choice, error) {
	if o.FixChecksum {
		track.FixChecksum()
	}
	os, err := ReadOS(o.OS)
	if err != nil {
		return Choice{}, err
	}
	engine, err := l.FindEngine(o.Engine, beside)
	if err != nil {
		return Choice{}, err
	}
	byDefault := engine.Name == game.Scout && o.Engine == ""
	return Choice{Track: track, Engine: engine, OS: os, ScoutByDefault: byDefault}, nil
}

// FindTrack finds the one track that spec names, and also returns all that was found beside it.
func (l *Launcher) FindTrack(spec string) (library.Track, *library.Found, error) {
	track, beside, err := l.Library.FindTrack(spec)
	l.Warn(beside.Problems...)
	if source := track.Source; source != nil {
		l.Warn(source.Warnings...)
		if source.Imported != nil {
			l.note(ImportReport(source.Imported))
		}
	}
	return track, beside, err
}

// BestEngine returns the best engine that is installed, or scout if there is none.
func (l *Launcher) BestEngine() *game.Engine {
	if installed := l.Library.Engine(""); installed != nil {
		return installed.Engine
	}
	return game.ScoutEngine()
}

// FindEngine returns the engine with a name, or the one in a file. It looks for a name in the library,
// and then among what was found beside the track. If asked is empty it takes the best engine, or scout.
func (l *Launcher) FindEngine(asked string, beside *library.Found) (*game.Engine, error) {
	var found *library.Engine
	var err error
	switch name := strings.ToLower(asked); name {
	case game.Scout:
	case "", game.Acornsoft, game.Superior, game.Other:
		found, err = l.engineNamed(name, beside)
	default:
		found, err = l.engineInFile(asked)
	}
	if err != nil {
		return nil, err
	}
	if found == nil {
		return game.ScoutEngine(), nil
	}
	if found.Name == game.Other {
		l.Warn(found.From + " is not an engine that we recognise; it is taken to be laid out as Revs is")
	}
	return found.Engine, nil
}

// engineNamed returns nil, with no error, if name is empty and there is no engine at all.
func (l *Launcher) engineNamed(name string, beside *library.Found) (*library.Engine, error) {
	found := l.Library.Engine(name)
	if found == nil {
		found = beside.Engine(name)
	}
	if found == nil && name != "" {
		return nil, fmt.Errorf(
			`the %s engine is not installed; run "revs setup --download", or "revs setup" on a disc that has it`, name)
	}
	return found, nil
}

func (l *Launcher) engineInFile(path string) (*library.Engine, error) {
	var found library.Found
	err := found.Search(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("--engine takes acornsoft, superior, scout or a file, and there is no file %s", path)
	}
	if err != nil {
		return nil, err
	}
	l.Warn(found.Problems...)
	if engine := found.EngineOrProgram(); engine != nil {
		return engine, nil
	}
	return nil, found.ExplainMissing(path, "engine")
}

// ReadOS reads an operating system ROM. For an empty path it returns nil, which stands for our own.
func ReadOS(path string) ([]byte, error) {
	if path == "" {
		return nil, nil
	}
	data, err := media.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if len(data) != bbc.ROMSize {
		return nil, fmt.Errorf("%s is not an operating system ROM: it has %d bytes, not %d",
			path, len(data), bbc.ROMSize)
	}
	return data, nil
}

// NoteScout says why scout is running in place of the game, if the user did not ask for it.
func (l *Launcher) NoteScout(c Choice) {
	switch {
	case !c.ScoutByDefault:
	case l.Library.Engine("") != nil:
		l.note("revs: the recording was made in scout, our stand-in, so this is scout\n")
	default:
		l.note("revs: Revs is not installed, so this is scout, our stand-in; " +
			"\"revs setup --download\" installs the game\n")
	}
}

// ImportReport describes how a track was made from a file of another kind.
func ImportReport(r *convert.Result) string {
	text := r.Name
	if r.Author != "" {
		text += ", by " + r.Author + ","
	}
	text += fmt.Sprintf(" is from %s. It is %.2f km in %s, at %.4g%% scale, and keeps within %g m of the original.\n",
		r.Format, r.Kilometres, words.Count(r.Pieces, "piece"), 100*r.Scale, r.Deviation)
	if r.Route > 0 && r.Routes > 1 {
		text += fmt.Sprintf("  - this is route %d of %d; \"revs track import\" has --list and --route\n",
			r.Route, r.Routes)
	}
	for _, note := range r.Notes {
		text += "  - " + note + "\n"
	}
	if r.Credit != "" {
		text += "  " + r.Credit + "\n"
	}
	return text
}
