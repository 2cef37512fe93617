package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
)

// driveFlags say who works the controls, and where that is recorded.
type driveFlags struct {
	practice, autopilot bool
	input, record       string
}

func (f *driveFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.practice, "practice", false, "work the menus into a practice lap, with wings of 20 and 20")
	flags.BoolVar(&f.autopilot, "autopilot", false, "let the autopilot drive practice laps")
	flags.StringVar(&f.input, "input", "", "replay the recording in `FILE`")
}

func (f *driveFlags) registerRecord(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.record, "record", "", "record the keys and joystick in `FILE`")
}

// drive is a session with its driver.
type drive struct {
	choice
	session   *game.Session
	recording *replay.Recording // that is being replayed, or nil
}

// startDrive chooses the track and machine, by default a recording's own, and switches on.
func (a *app) startDrive(lib *library.Library, machine machineFlags, f driveFlags, args []string) (d drive, err error) {
	if f.autopilot && f.input != "" {
		return d, errors.New("--autopilot and --input both work the controls; give one")
	}
	if f.input != "" {
		data, err := media.ReadFile(f.input)
		if err != nil {
			return d, err
		}
		if d.recording, err = replay.Parse(f.input, data); err != nil {
			return d, err
		}
		if name := d.recording.Engine.Name; machine.engine == "" && (name == game.Scout || lib.Engine(name) != nil) {
			machine.engine = name
		}
		if len(args) == 0 {
			if args, err = recordedTrack(lib, f.input, d.recording.Track); err != nil {
				return d, err
			}
		}
	}
	if d.choice, err = a.choose(lib, machine, args); err != nil {
		return d, err
	}
	if d.session, err = game.Start(d.Config); err != nil || d.recording == nil || d.recording.State == nil {
		return d, err
	}
	if f.record != "" || f.practice {
		return d, fmt.Errorf("%s starts from a saved state, so it goes with neither --record nor --practice", f.input)
	} else if err := d.session.Resume(d.recording); err != nil {
		return d, fmt.Errorf("%s: %w", f.input, err)
	}
	return d, nil
}

// recordedTrack finds a recording's track among those installed.
func recordedTrack(lib *library.Library, path string, want replay.Part) ([]string, error) {
	if want == (replay.Part{}) {
		return nil, nil
	}
	for _, t := range slices.Concat(lib.Tracks, library.BuiltIn()) {
		if want.Fits(replay.Part{Name: t.Name, Digest: replay.Digest(t.Bytes())}) {
			if t.BuiltIn {
				return []string{t.Name}, nil
			}
			return []string{t.From}, nil
		}
	}
	return nil, fmt.Errorf("%s is of the track %v, which is not installed; name its file too", path, want)
}

// takeControls hands the session to its driver. Any recorder must have been started.
func (a *app) takeControls(ctx context.Context, d drive, f driveFlags) error {
	source, err := a.driver(ctx, d, f)
	if source != nil {
		d.session.Inputs.Replay(source)
	}
	return err
}

// driver gives the inputs that the flags ask for, or nil.
func (a *app) driver(ctx context.Context, d drive, f driveFlags) (replay.Source, error) {
	if f.autopilot {
		source, err := autopilot.Drive(ctx, d.Config, func(m *autopilot.Mishap, at game.Place) {
			a.warn(fmt.Sprintf("the autopilot has given up at %v: %v", at, m))
		})
		if fault := new(game.Fault); errors.As(err, &fault) {
			return nil, d.faultError(fault)
		} else if err != nil {
			return nil, fmt.Errorf("--autopilot: %w", err)
		}
		return source, nil
	}
	if f.practice || d.recording != nil && d.recording.Practice {
		d.session.Menus.Practice()
	}
	if r := d.recording; r != nil {
		now := d.Setup()
		changes := r.MachineChanges(now)
		if !r.Track.Fits(now.Track) {
			changes = append(changes, fmt.Sprintf("was made on the track %v, and this is %v", r.Track, now.Track))
		}
		for _, change := range changes {
			if r.State == nil { // which has its own operating system
				a.warn(f.input + " " + change + ", so it may go differently")
			}
		}
		return r.Source(), nil
	}
	return nil, nil
}

// recorder is the output for --record.
func (f *driveFlags) recorder(s *game.Session) output {
	return output{f.record, func(file *safefile.File) func() error {
		w := replay.NewWriter(file, s.Setup())
		s.Inputs.OnInput = w.Add
		return func() error {
			if s.Fault() != nil { // a replay must come to the instruction on this cycle
				return w.End(s.Cycles() + 1)
			}
			return w.End(s.Cycles())
		}
	}}
}
