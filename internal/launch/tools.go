package launch

// This file has the jobs that run a chosen track briefly to learn something of it, and then stop.

import (
	"context"
	"errors"
	"fmt"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert"
	"github.com/revs-emu/revs/trackfile/design"
	"github.com/revs-emu/revs/trackfile/trackmap"
)

// Check returns a track's problems. If the track has a hook, Check runs it to find the road, and any
// fault in that run is one of the problems. shapeChecked is false if there was no road to check.
func (l *Launcher) Check(c Choice) (problems []trackfile.Problem, shapeChecked bool, err error) {
	road, err := game.FindRoad(c.Config())
	fault, isFault := errors.AsType[*game.Fault](err)
	switch {
	case errors.Is(err, game.ErrNeedsEngine):
		l.Warn("the road's shape was not checked, because the track's hook makes it: " + err.Error())
	case isFault && fault.Kind != game.FaultOSStart:
		road = c.Track.Road()
		problems = []trackfile.Problem{{
			Severity: trackfile.Error,
			Kind:     string(fault.Kind),
			Address:  fault.Address,
			Message:  "when run, the game " + fault.Message,
			Cure:     "mend any other error first; then look at the hook's code, and at what it writes",
		}}
	case err != nil:
		return nil, false, err
	}
	problems = append(c.Track.Check(road), problems...)
	trackfile.SortProblems(problems)
	for i, p := range problems {
		if p.Kind == "checksum" {
			problems[i].Cure = ChecksumCure(c.Track) // This one can name the track's file.
		}
	}
	return problems, road != nil, nil
}

// Map returns a track's map. A map helps most when the track is broken, so if the hook cannot be run to
// find the road, Map warns and draws what it can.
func (l *Launcher) Map(c Choice) (*trackmap.Map, error) {
	road, err := game.FindRoad(c.Config())
	if fault, isFault := errors.AsType[*game.Fault](err); isFault && fault.Kind == game.FaultOSStart {
		return nil, err
	}
	note := ""
	if err != nil {
		l.Warn("the hook could not be run to find the road: " + err.Error())
		road = c.Track.Road()
		if road == nil {
			road = c.Track.Sketch()
			note = "A sketch: the curves between the sections' starts are guessed."
		}
	}
	m, err := trackmap.New(c.Track.Name, note, c.Track.Track, road)
	if err != nil {
		return nil, TrackError{fmt.Errorf(`%s: %w; "revs track check" says why`, Label(c.Track), err)}
	}
	return m, nil
}

// Source returns the text that a track was built from. For a binary track it works out some source, and
// passes on any notes about that.
func (l *Launcher) Source(c Choice) ([]byte, error) {
	if c.Track.Source != nil {
		return c.Track.Source.Text, nil
	}
	road := c.Track.Road()
	if layout := c.Track.Layout(); layout == trackfile.Extra || layout == trackfile.Custom {
		var err error
		road, err = game.FindRoad(c.Config())
		if err != nil {
			return nil, fmt.Errorf("%s makes its road with a hook, which must be run: %w", Label(c.Track), err)
		}
	}
	text, notes, err := convert.Source(c.Track.Name, c.Track.Track, road)
	if err != nil {
		return nil, TrackError{fmt.Errorf("%s: %w", Label(c.Track), err)}
	}
	for _, note := range notes {
		l.note("revs: " + note + "\n")
	}
	return text, nil
}

// RunHook switches a machine on, and returns what the track's hook does as the game starts.
func (l *Launcher) RunHook(c Choice) (*game.HookRun, error) {
	l.NoteScout(c)
	session, err := game.Start(c.Config())
	if err != nil {
		return nil, err
	}
	run, err := game.RunHook(session)
	if fault, isFault := errors.AsType[*game.Fault](err); isFault {
		return nil, c.Explain(fault)
	}
	return run, err
}

// Tune has the autopilot drive a lap, and from that sets the track's class times and timer adjustment.
// It changes the track in memory only.
func (c Choice) Tune(ctx context.Context) error {
	loops, seconds, err := autopilot.TimeLap(ctx, c.Config())
	if fault, isFault := errors.AsType[*game.Fault](err); isFault {
		return c.Explain(fault)
	}
	if _, gaveUp := errors.AsType[*autopilot.Mishap](err); gaveUp {
		return TrackError{fmt.Errorf(`%s cannot be tuned, because %w; "revs test" says where`, Label(c.Track), err)}
	}
	if err != nil {
		return fmt.Errorf("--tune: %w", err)
	}
	design.Tune(c.Track.Track, float64(loops), game.TimerAdjustment(seconds/float64(loops)))
	return nil
}
