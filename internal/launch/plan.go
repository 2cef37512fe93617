package launch

import (
	"errors"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/convert"
)

// Request is a game as a user asks for it, by names and paths.
type Request struct {
	// Track is a file, CONTAINER:NAME, or the start of an installed track's name. If it is nil, the
	// track is the recording's, or else the library's usual one.
	Track *string
	Options
	// Practice has the menus worked into a practice lap.
	Practice bool
	// Autopilot has the autopilot drive practice laps.
	Autopilot bool
	// Race has the menus worked as far as the grid of a race, unless it is nil.
	Race *Race
	// At has the car driven to a place in practice, unless it is nil. It is in metres from the start line.
	At *float64
	// Input is the file of a recording to replay, or empty.
	Input string
	// Recorded says that the caller is going to record the game from its start.
	Recorded bool
}

// Plan is a game with all its parts found.
type Plan struct {
	Choice
	// Practice and Compete say where the game's first menu is to lead. With neither, it is left alone.
	Practice, Compete bool
	// Autopilot has the autopilot drive practice laps. Tour has it drive scout's car instead.
	Autopilot, Tour bool
	// Race, unless it is nil, is a race whose grid the game is to start from.
	Race *Race
	// At, unless it is nil, is where the car is to be left in practice, in metres from the start line.
	// A distance of more than a lap wraps round.
	At *float64
	// From, unless it is nil, has practice start at once at that many metres from the start line. The session
	// then has a copy of the track with other settings, so nothing of it should be saved. Scout ignores it.
	From *float64
	// Pause, if set, is called after every tenth of an emulated second of the search for Race or At.
	Pause func()
	// Recording is to be replayed, or is nil.
	Recording *Recording
}

// Recording is a recording or a saved state, with its name for messages.
type Recording struct {
	*replay.Recording
	Name string
}

// ReadRecording reads the recording in a file.
func ReadRecording(path string) (*Recording, error) {
	data, err := media.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return ParseRecording(path, data)
}

// ParseRecording reads a recording from its text.
func ParseRecording(name string, data []byte) (*Recording, error) {
	r, err := replay.Parse(name, data)
	if err != nil {
		return nil, err
	}
	return &Recording{Recording: r, Name: name}, nil
}

// FindTrack returns the first of some tracks that the recording could have been made on.
func (r *Recording) FindTrack(tracks []library.Track) (library.Track, bool) {
	for _, t := range tracks {
		if r.Track.Fits(replay.Part{Name: t.Name, Digest: replay.Digest(t.Bytes())}) {
			return t, true
		}
	}
	return library.Track{}, false
}

// RecordedEngine returns the engine that a recording was made with, or nil if that is not installed or
// not named.
func (l *Launcher) RecordedEngine(r *Recording) *game.Engine {
	if r.Engine.Name == game.Scout {
		return game.ScoutEngine()
	}
	if installed := l.Library.Engine(r.Engine.Name); installed != nil && r.Engine.Name != "" {
		return installed.Engine
	}
	return nil
}

// Plan finds all that a request names. A recording's own track and engine are used unless the request
// names others.
func (l *Launcher) Plan(r Request) (Plan, error) {
	if r.Autopilot && r.Input != "" {
		return Plan{}, errors.New("--autopilot and --input both work the controls; give one")
	}
	if err := r.checkOpening(); err != nil {
		return Plan{}, err
	}
	askedForEngine := r.Engine != ""
	plan := Plan{Practice: r.Practice, Autopilot: r.Autopilot, Race: r.Race, At: r.At}
	if r.Input != "" {
		recording, err := ReadRecording(r.Input)
		if err != nil {
			return Plan{}, err
		}
		if engine := l.RecordedEngine(recording); engine != nil && r.Engine == "" {
			r.Engine = engine.Name
		}
		plan.Recording = recording
	}
	track, beside, err := l.requestedTrack(r.Track, plan.Recording)
	if err != nil {
		return Plan{}, err
	}
	plan.Choice, err = l.chooseMachine(track, beside, r.Options)
	if err != nil {
		return Plan{}, err
	}
	if plan.Recording != nil && plan.Engine.Name == game.Scout {
		plan.Engine = game.ScoutFor(plan.Recording.Recording)
	}
	plan.ScoutByDefault = plan.Engine.Name == game.Scout && !askedForEngine
	if err := plan.checkAtIsOnLap(); err != nil {
		return Plan{}, err
	}
	fromState := plan.Recording != nil && plan.Recording.State != nil
	if fromState && (r.Recorded || r.Practice) {
		return Plan{}, fmt.Errorf(
			"%s starts from a saved state, so it goes with neither --record nor --practice", r.Input)
	}
	return plan, nil
}

// recordedLap returns the first lap of a log if a recording was made on that, and otherwise the track that was named.
// A log of several laps gives their average, but older recordings of it are of its first lap.
func (l *Launcher) recordedLap(named library.Track, spec string, r *Recording) library.Track {
	_, fits := r.FindTrack([]library.Track{named})
	if fits || named.Source == nil || named.Source.Imported == nil {
		return named
	}
	laps, _, err := l.Library.FindTracks(spec + ":" + convert.FirstLapRoute)
	firstLap, fits := r.FindTrack(laps)
	if err != nil || !fits {
		return named
	}
	l.note(fmt.Sprintf("%s was made on the first lap of %s, so that is used", r.Name, spec))
	return firstLap
}

// requestedTrack finds the track that is named, or else the recording's, or else the usual one.
func (l *Launcher) requestedTrack(spec *string, r *Recording) (library.Track, *library.Found, error) {
	if spec != nil {
		track, beside, err := l.FindTrack(*spec)
		if err == nil && r != nil {
			track = l.recordedLap(track, *spec, r)
		}
		return track, beside, err
	}
	nothing := new(library.Found)
	if r == nil || r.Track == (replay.Part{}) {
		return l.Library.DefaultTrack(), nothing, nil
	}
	track, found := r.FindTrack(slices.Concat(l.Library.Tracks, library.BuiltIn()))
	if !found {
		return track, nothing, fmt.Errorf(
			"%s is of the track %v, which is not installed; name its file too", r.Name, r.Track)
	}
	return track, nothing, nil
}
