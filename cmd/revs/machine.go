package main

import (
	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/launch"
)

// machineFlags are shared by every command that runs the machine.
type machineFlags struct{ launch.Options }

func (f *machineFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.Engine, "engine", "",
		"run `ENGINE`: acornsoft, superior, scout or a file (default: the first of those that is installed)")
	flags.StringVar(&f.OS, "os", "", "use the operating system ROM in `FILE` and not our own")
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
}

func (f *driveFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.practice, "practice", false, "work the menus into a practice lap, with wings of 20 and 20")
	flags.BoolVar(&f.autopilot, "autopilot", false, "let the autopilot drive practice laps")
	flags.StringVar(&f.input, "input", "", "replay the recording in `FILE`")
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
