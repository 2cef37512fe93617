package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/launch"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// The emulated seconds that a run lasts.
const (
	defaultSeconds   = 5
	untilSeconds     = 600 // with --until, which may never come
	autopilotSeconds = 150 // time for a flying lap of most tracks
	maxSeconds       = replay.MaxSeconds
)

type runOptions struct {
	machineFlags
	captureFlags
	bareFlags
	driveFlags
	until   string
	hits    int
	seconds float64
	timed   bool // --seconds was given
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
	flags := cmd.Flags()
	flags.StringVar(&o.until, "until", "", "stop before the instruction at `WHERE`")
	flags.IntVar(&o.hits, "hits", 1, "with --until, stop before its `N`th execution")
	flags.Float64Var(&o.seconds, "seconds", 0,
		fmt.Sprintf("stop `S` emulated seconds after switching on (default %d, %d with --until, %d with --autopilot, or a recording's length)",
			defaultSeconds, untilSeconds, autopilotSeconds))
	a.jsonFlag(cmd)
	return cmd
}

func (o *runOptions) check(cmd *cobra.Command, args []string) error {
	given := cmd.Flags().Changed
	o.timed = given("seconds")
	switch {
	case o.timed && (math.IsNaN(o.seconds) || o.seconds <= 0 || o.seconds > maxSeconds):
		return fmt.Errorf("--seconds must be more than 0 and at most %d", maxSeconds)
	case o.hits < 1:
		return errors.New("--hits must be at least 1")
	case (given("hits") || given("until")) && o.until == "":
		return errors.New("--hits and --until need a symbol or an address: --until WHERE")
	case o.bare && (len(args) > 0 || o.driveFlags != driveFlags{} || o.FixChecksum || given("engine")):
		return errors.New("--bare runs no game, so it takes no track, --engine, --practice, --fix-checksum, --autopilot, --input or --record")
	case !o.bare && (given("rom") || given("load") || given("type")):
		return errors.New("--rom, --load and --type go with --bare")
	}
	return nil
}

// runner is a game's session or a bare machine.
type runner interface {
	Run(until uint64) bool
	Step()
	Cycles() uint64
	SetBreakpoint(addr uint16, on bool)
	Loops() int
	Fault() *game.Fault
}

// subject is what a run runs.
type subject struct {
	runner
	machine *bbc.Machine
	symbols game.Symbols
	busy    uint64 // cycles for which it has typing to do
	explain func(*game.Fault) error
	drive   *launch.Game // nil for a bare machine
}

type runResult struct {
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

func (a *app) run(ctx context.Context, o runOptions, args []string) error {
	ctx, cancel := context.WithCancel(ctx) // for the autopilot
	defer cancel()
	s, err := a.prepare(ctx, o, args)
	if err != nil {
		return err
	}
	end := defaultSeconds*bbc.ClockRate + s.busy
	if o.autopilot {
		end = autopilotSeconds * bbc.ClockRate
	}
	if o.until != "" {
		addr, err := s.symbols.Resolve(o.until)
		if err != nil {
			return fmt.Errorf("--until: %w", err)
		}
		s.SetBreakpoint(addr, true)
		end = untilSeconds*bbc.ClockRate + s.busy
	}
	if o.timed {
		end = s.Cycles() + uint64(math.Round(o.seconds*bbc.ClockRate))
	} else if s.drive != nil && s.drive.Recording != nil && s.drive.Recording.End != 0 {
		end, o.timed = s.drive.Recording.End, true
	}
	var capture capture
	defer capture.discard()
	if err := begin(o, s, &capture); err != nil {
		return err
	}
	stop, err := runUntil(ctx, s, end, o.hits)
	for err == nil && stop == stopTime && !o.timed && o.until == "" && s.drive != nil && s.drive.Session.Watchdog.Suspicious() { // wait for a verdict
		stop, err = runUntil(ctx, s, s.Cycles()+bbc.ClockRate/10, o.hits)
	}
	if err == nil {
		err = capture.finish()
	}
	if err != nil {
		return err
	}
	if stop == stopTime && o.until != "" {
		a.warn(fmt.Sprintf("time ran out before %s of %s", words.Count(o.hits, "execution"), o.until))
	}
	return errors.Join(a.printRun(s, stop), s.explain(s.Fault()))
}

func (a *app) prepare(ctx context.Context, o runOptions, args []string) (subject, error) {
	if o.bare {
		return prepareBare(o.machineFlags, o.bareFlags)
	}
	launcher, err := a.launcher()
	if err != nil {
		return subject{}, err
	}
	d, err := launcher.Launch(ctx, request(o.machineFlags, o.driveFlags, args))
	if err != nil {
		return subject{}, err
	}
	s := subject{runner: d.Session, machine: d.Session.Machine, symbols: d.Engine.Symbols(), explain: d.Explain, drive: d}
	if d.Recording != nil && len(d.Recording.Events) > 0 {
		s.busy = d.Recording.Events[len(d.Recording.Events)-1].Cycle
	}
	return s, nil
}

// begin opens a run's files, and starts its driver.
func begin(o runOptions, s subject, c *capture) error {
	if s.drive == nil {
		return c.create(o.force, o.outputs(s.machine))
	}
	if err := c.create(o.force, append(o.outputs(s.machine), o.recorder(s.drive))); err != nil {
		return err
	}
	if s.drive.Inputs != nil {
		s.drive.Session.Inputs.Replay(s.drive.Inputs)
	}
	return nil
}

// The reasons for stopping, other than a fault.
const (
	stopTime  = "time"
	stopUntil = "until"
)

// runUntil runs to a cycle, a breakpoint's last hit or a fault, and says which.
func runUntil(ctx context.Context, r runner, end uint64, hits int) (string, error) {
	const slice = bbc.ClockRate / 10
	for r.Cycles() < end && r.Fault() == nil {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		if !r.Run(min(end, r.Cycles()+slice)) && r.Fault() == nil {
			if hits--; hits == 0 {
				return stopUntil, nil
			}
			r.Step()
		}
	}
	stop := stopTime
	if fault := r.Fault(); fault != nil {
		stop = string(fault.Kind)
	}
	return stop, nil
}

func (a *app) printRun(s subject, stop string) error {
	r := s.machine.Registers()
	result := runResult{
		Stop: stop, Cycles: s.Cycles(), Loops: s.Loops(), Text: s.machine.Text(),
		PC: r.PC, A: r.A, X: r.X, Y: r.Y, S: r.S, P: r.P,
	}
	if fault := s.Fault(); fault != nil {
		result.Message = fault.Message
	}
	if s.drive != nil && s.drive.Session.Telemetry.BestLap() != 0 {
		result.BestLap = game.LapTime(s.drive.Session.Telemetry.BestLap())
	}
	if a.json {
		return printJSON(a, result)
	}
	if screen := strings.Trim(strings.Join(result.Text, "\n"), "\n"); screen != "" {
		a.printf("%s\n\n", screen)
	}
	a.printf("Stopped (%s) at &%04X after %.3f s: %d cycles, %s\n",
		stop, r.PC, float64(result.Cycles)/bbc.ClockRate, result.Cycles, words.Count(result.Loops, "driving loop"))
	if result.BestLap != "" {
		a.printf("Best lap: %s\n", result.BestLap)
	}
	return nil
}
