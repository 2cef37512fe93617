package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/base/backend"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
)

// machineFlags are shared by every command that runs the machine.
type machineFlags struct{ launch.Options }

func (f *machineFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.Engine, "engine", "",
		"run `ENGINE`: acornsoft, superior, scout or a file (default: the first of those that is installed)")
	flags.StringVar(&f.OS, "os", "", "use the operating system ROM in `FILE` and not our own")
	registerCPU(cmd)
}

// registerCPU adds --cpu, which takes effect as soon as it is parsed.
func registerCPU(cmd *cobra.Command) {
	cmd.Flags().Func("cpu",
		"run 6502 code with `BACKEND`: native or interpreter (default: native where that is possible)", chooseCPU)
}

func chooseCPU(name string) error {
	switch name {
	case backend.Native:
		if err := emu.NewCore(new(emu.CPU), nil).UseNative(true); err != nil {
			return fmt.Errorf("%w; leave the flag out to use the interpreter", err)
		}
	case backend.Interpreter:
	default:
		return errors.New("it must be native or interpreter")
	}
	backend.SetNative(name == backend.Native)
	return nil
}

// registerFix adds --fix-checksum, which only some of those commands have.
func (f *machineFlags) registerFix(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.FixChecksum, "fix-checksum", false,
		"mend the track's checksum in memory, leaving its file alone")
}

// driveFlags say who works the controls, and where that is recorded.
type driveFlags struct {
	practice, autopilot bool
	input, record       string
	race                bool
	// These are nil unless their flags are given.
	class      *game.Class
	laps, grid *int
	at         *float64
}

func (f *driveFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.practice, "practice", false, "work the menus into a practice lap, with wings of 20 and 20")
	flags.BoolVar(&f.autopilot, "autopilot", false, "let the autopilot drive practice laps, or the --race")
	flags.StringVar(&f.input, "input", "", "replay the recording in `FILE`")
	flags.BoolVar(&f.race, "race", false, "work the menus as far as the grid of a race")
	flags.Func("class", "race in `CLASS`: novice, amateur or professional (default novice)",
		parseInto(&f.class, game.ParseClass))
	flags.Func("laps", "race for `N` laps: 5, 10 or 20 (default 5)", parseInto(&f.laps, parseWholeNumber))
	flags.Func("grid", "race from `POSITION` 1 to 20 (default 20)", parseInto(&f.grid, parseWholeNumber))
	flags.Func("at", "in practice, drive to `METRES` from the start line and stop there", parseInto(&f.at, parseMetres))
}

// parseInto returns a flag's setter, which parses the flag's text and points *value at the result.
func parseInto[T any](value **T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		parsed, err := parse(text)
		*value = &parsed
		return err
	}
}

func parseWholeNumber(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil {
		return 0, errors.New("it must be a whole number")
	}
	return n, nil
}

func parseMetres(text string) (float64, error) {
	metres, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, errors.New("it must be a number of metres, such as 1250")
	}
	return metres, nil
}

// requestedRace returns the race that the flags ask for, or nil. --class, --laps and --grid imply --race.
func (f *driveFlags) requestedRace() *launch.Race {
	if !f.race && f.class == nil && f.laps == nil && f.grid == nil {
		return nil
	}
	race := launch.DefaultRace()
	if f.class != nil {
		race.Class = *f.class
	}
	if f.laps != nil {
		race.Laps = *f.laps
	}
	if f.grid != nil {
		race.Grid = *f.grid
	}
	return &race
}

// registerRecord adds --record, which the debugger lacks because it can go back in time.
func (f *driveFlags) registerRecord(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.record, "record", "", "record the keys and joystick in `FILE`")
}

// recorder returns the output for --record.
func (f *driveFlags) recorder(g *launch.Game) output {
	return output{f.record, func(file *safefile.File) func() error { return g.Record(file) }}
}

// request returns the game that a command's flags and its optional TRACK argument ask for.
func request(machine machineFlags, drive driveFlags, args []string) launch.Request {
	r := launch.Request{
		Options:   machine.Options,
		Practice:  drive.practice,
		Autopilot: drive.autopilot,
		Race:      drive.requestedRace(),
		At:        drive.at,
		Input:     drive.input,
		Recorded:  drive.record != "",
	}
	if len(args) > 0 {
		r.Track = &args[0]
	}
	return r
}

// launcher opens the user's library. Warnings and notes go to the terminal.
func (a *app) launcher() (*launch.Launcher, error) {
	return launch.Open(a.warn, func(text string) { a.notef("%s", text) })
}
