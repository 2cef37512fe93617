package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/scene/motion"
)

type runOptions struct {
	machineFlags
	captureFlags
	bareFlags
	driveFlags
	viewFlags
	aids     aidsFlag
	goal     launch.RunGoal
	sizeText string
	size     image.Point
}

// bareFlags describe a machine with no game.
type bareFlags struct {
	bare        bool
	roms, loads []string
	text        string
}

func (f *bareFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.bare, "bare", false, "run a plain Model B with no game")
	flags.StringArrayVar(&f.roms, "rom", nil,
		"with --bare, put `FILE` in the next sideways slot, from 15 down (repeatable)")
	flags.StringArrayVar(&f.loads, "load", nil, "with --bare, load `FILE@WHERE` after 1.5 s (repeatable)")
	flags.StringVar(&f.text, "type", "", "with --bare, then type `TEXT`, a newline being RETURN")
}

func (a *app) runCommand() *cobra.Command {
	var o runOptions
	cmd := &cobra.Command{
		Use:   "run [TRACK]",
		Short: "Run a track with no window",
		Long: "Run a track with no window, as fast as possible, and report where it stopped.\n\n" + trackHelp +
			"\nWHERE is a symbol, or an address written 0x5A22, &5A22 or $5A22.",
		Example: `  revs run silverstone --practice --screenshot view.png
  revs run mytrack.bin --until CallTrackHook --dump-ram ram.bin --json
  revs run --practice --until DrivingLoop --hits 20
  revs run brands --autopilot --record lap.rec
  revs run --input keys.rec --aids all --record driven.rec
  revs run brands --autopilot --seconds 40 --view smooth --camera chase --screenshot view.png
  revs run --bare --os os12.rom --rom basic.rom --type $'PRINT 6*7\n'`,
		Args: arguments(cobra.MaximumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := o.check(cmd, args); err != nil {
				return usageError(cmd, err)
			}
			return a.run(cmd.Context(), o, args)
		},
	}
	o.machineFlags.register(cmd)
	o.registerFix(cmd)
	o.captureFlags.register(cmd)
	o.bareFlags.register(cmd)
	o.driveFlags.register(cmd)
	o.registerRecord(cmd)
	o.aids.register(cmd, "none")
	o.viewFlags.register(cmd, "original")
	flags := cmd.Flags()
	flags.StringVar(&o.sizeText, "size", usualSize, "make a smooth --screenshot `WxH` pixels")
	flags.StringVar(&o.goal.Until, "until", "", "stop before the instruction at `WHERE`")
	flags.IntVar(&o.goal.Hits, "hits", 1, "with --until, stop before its `N`th execution")
	flags.Float64Var(&o.goal.Seconds, "seconds", 0, fmt.Sprintf(
		"stop `S` emulated seconds after switching on "+
			"(default %d, %d with --until, %d with --autopilot, or a recording's length)",
		launch.DefaultRunSeconds, launch.UntilRunSeconds, launch.AutopilotRunSeconds))
	a.jsonFlag(cmd)
	return cmd
}

// check refuses values that are out of range, and flags that do not go together.
func (o *runOptions) check(cmd *cobra.Command, args []string) error {
	given := cmd.Flags().Changed
	seconds := o.goal.Seconds
	asksForGame := len(args) > 0 || o.driveFlags != driveFlags{} || o.FixChecksum || given("engine")
	switch {
	case given("seconds") && (math.IsNaN(seconds) || seconds <= 0 || seconds > replay.MaxSeconds):
		return fmt.Errorf("--seconds must be more than 0 and at most %d", replay.MaxSeconds)
	case o.goal.Hits < 1:
		return errors.New("--hits must be at least 1")
	case (given("hits") || given("until")) && o.goal.Until == "":
		return errors.New("--hits and --until need a symbol or an address: --until WHERE")
	case o.bare && asksForGame:
		return errors.New("--bare runs no game, so it takes no track, " +
			"--engine, --practice, --fix-checksum, --autopilot, --input or --record, and no --race or --at")
	case o.bare && o.aids.set != aids.None:
		return errors.New("--bare runs no game, so it takes no --aids")
	case o.autopilot && o.aids.set != aids.None:
		return errors.New("--aids are for a driver, and --autopilot needs none; give one")
	case !o.bare && (given("rom") || given("load") || given("type")):
		return errors.New("--rom, --load and --type go with --bare")
	}
	return o.checkView(cmd)
}

// checkView reads the flags that choose the picture.
func (o *runOptions) checkView(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	if err := o.viewFlags.check(cmd); err != nil {
		return err
	}
	switch {
	case given("size") && !o.smooth():
		return errors.New("--size is for the smooth view; add --view smooth")
	case o.bare && o.smooth():
		return errors.New("--bare runs no game, so it has no smooth view")
	case o.screenshot == "" && (given("size") || given("camera") || given("ghost")):
		return errors.New("--size, --camera and --ghost are for a picture; add --screenshot FILE")
	}
	var err error
	o.size, err = parseSize(o.sizeText)
	return err
}

func (a *app) run(ctx context.Context, o runOptions, args []string) error {
	ctx, cancel := context.WithCancel(ctx) // Cancelling stops any autopilot.
	defer cancel()
	run, ghost, err := a.prepareRun(ctx, o, args)
	if err != nil {
		return err
	}

	var outputs []output
	if o.smooth() {
		view := run.Game.NewSmoothView(ghost)
		outputs = append(outputs, a.smoothScreenshot(o.screenshot, view, o.size, o.camera))
		o.screenshot = ""
	}
	outputs = append(outputs, o.outputs(run.Machine, a.warn)...)
	if run.Game != nil {
		outputs = append(outputs, o.recorder(run.Game))
	}
	var files capture
	defer files.discard()
	if err := files.create(o.force, outputs); err != nil {
		return err
	}
	result, err := run.Execute(ctx)
	if err != nil {
		return err
	}
	if err := files.finish(); err != nil {
		return err
	}

	if result.Stop == launch.StopTime && o.goal.Until != "" {
		a.warn(fmt.Sprintf("time ran out before %s of %s", words.Count(o.goal.Hits, "execution"), o.goal.Until))
	}
	err = a.printRun(run.Machine, result)
	if result.Fault != nil {
		return errors.Join(err, run.Game.Explain(result.Fault))
	}
	return err
}

// prepareRun switches on the game or the bare machine that the flags ask for, and finds any ghost.
func (a *app) prepareRun(ctx context.Context, o runOptions, args []string) (*launch.Run, *motion.Ghost, error) {
	if o.bare {
		run, err := launch.NewBareRun(launch.Bare{OS: o.OS, ROMs: o.roms, Loads: o.loads, Text: o.text}, o.goal)
		return run, nil, err
	}
	launcher, err := a.launcher()
	if err != nil {
		return nil, nil, err
	}
	g, err := launcher.Launch(ctx, request(o.machineFlags, o.driveFlags, args))
	if err != nil {
		return nil, nil, err
	}
	ghost, err := launcher.ReadGhost(ctx, g.Choice, o.ghost)
	if err != nil {
		return nil, nil, err
	}
	run, err := g.NewRun(o.goal)
	if err != nil {
		return nil, nil, err
	}
	return run, ghost, run.UseAids(o.aids.set)
}

// runJSON is what "revs run --json" prints.
type runJSON struct {
	Stop    string   `json:"stop"`
	Message string   `json:"message,omitempty"`
	Cycles  uint64   `json:"cycles"`
	PC      uint16   `json:"pc"`
	A       byte     `json:"a"`
	X       byte     `json:"x"`
	Y       byte     `json:"y"`
	S       byte     `json:"s"`
	P       byte     `json:"p"`
	Loops   int      `json:"loops"`
	Text    []string `json:"text"`
	BestLap string   `json:"best_lap,omitempty"`
}

func newRunJSON(m *bbc.Machine, result launch.RunResult) runJSON {
	r := m.Registers()
	object := runJSON{
		Stop:    string(result.Stop),
		Cycles:  m.Cycles(),
		PC:      r.PC,
		A:       r.A,
		X:       r.X,
		Y:       r.Y,
		S:       r.S,
		P:       r.P,
		Loops:   result.Loops,
		Text:    m.Text(),
		BestLap: result.BestLap,
	}
	if result.Fault != nil {
		object.Message = result.Fault.Message
	}
	return object
}

func (a *app) printRun(m *bbc.Machine, result launch.RunResult) error {
	if a.json {
		return printJSON(a, newRunJSON(m, result))
	}
	if screen := strings.Trim(strings.Join(m.Text(), "\n"), "\n"); screen != "" {
		a.printf("%s\n\n", screen)
	}
	seconds := float64(m.Cycles()) / bbc.ClockRate
	a.printf("Stopped (%s) at &%04X after %.3f s: %d cycles, %s\n",
		result.Stop, m.Registers().PC, seconds, m.Cycles(), words.Count(result.Loops, "driving loop"))
	if result.BestLap != "" {
		a.printf("Best lap: %s\n", result.BestLap)
	}
	return nil
}
