package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/revs-emu/revs/internal/launch"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/debug/dap"
	"github.com/revs-emu/revs/internal/debug/tui"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/window"
)

type debugOptions struct {
	machineFlags
	driveFlags
	until, script string
	symbols       []string
	window        bool
}

func (a *app) debugCommand() *cobra.Command {
	var o debugOptions
	cmd := &cobra.Command{
		Use:   "debug [TRACK]",
		Short: "Step through a track's hook, forwards and backwards",
		Long: `Step through a track's hook, forwards and backwards. It stops at CallTrackHook.
In a terminal it fills the screen; with -x or piped input it is a plain console.
Without --window or --input, going on from the hook leads to a practice lap.

` + trackHelp,
		Example: `  revs debug brands
  revs debug mytrack.bin --symbols hook.asm --window
  revs debug mytrack.bin --input revs-failures/Mine-1a2b3c4d.rec
  echo 'step 5' | revs debug brands --until SwapCode`,
		Args: arguments(cobra.MaximumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("practice") {
				o.practice = !o.window && o.input == ""
			}
			return a.debug(cmd.Context(), o, args)
		},
	}
	o.machineFlags.register(cmd)
	o.registerFix(cmd)
	o.driveFlags.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&o.until, "until", "", "stop at `WHERE`, such as Entry or SwapCode, and not at the hook")
	flags.StringVarP(&o.script, "execute", "x", "", "run the commands in `FILE`, and leave")
	flags.StringArrayVar(&o.symbols, "symbols", nil, "load names from a listing, dump, label file or source `FILE` (repeatable)")
	flags.BoolVar(&o.window, "window", false, "show the game too, and drive it while it runs")
	return cmd
}

// openDebugger starts a session and runs it to where debugging starts.
func (a *app) openDebugger(ctx context.Context, o debugOptions, args []string, out io.Writer) (*console.Console, debug.Stop, error) {
	launcher, err := a.launcher()
	if err != nil {
		return nil, debug.Stop{}, err
	}
	d, err := launcher.Launch(ctx, request(o.machineFlags, o.driveFlags, args))
	if err != nil {
		return nil, debug.Stop{}, err
	}
	c := &console.Console{Debugger: debug.New(d.Session, d.Inputs), Out: out}
	if built := d.Track.Source; built != nil && built.Hook != nil {
		c.Symbols.AddHook(built.Hook, built.Dir)
	}
	for _, path := range o.symbols {
		if err := c.Load(path, false); err != nil {
			return nil, debug.Stop{}, fmt.Errorf("--symbols: %w", err)
		}
	}
	var end uint64
	if d.Recording != nil {
		end = d.Recording.End
	}
	stop, err := c.Open(ctx, o.until, end)
	if err != nil {
		err = fmt.Errorf("--until: %w", err)
	}
	return c, stop, errors.Join(err, ctx.Err())
}

func (a *app) debug(ctx context.Context, o debugOptions, args []string) error {
	ctx, cancel := context.WithCancel(ctx) // for the autopilot
	defer cancel()
	script, name := a.stdin, "line "
	if o.script != "" {
		data, err := media.ReadFile(o.script)
		if err != nil {
			return err
		}
		script, name = strings.NewReader(textfile.Decode(data)), o.script+":"
	}
	if err := window.CheckDisplay(); o.window && err != nil {
		return err
	}
	var opening strings.Builder
	c, stop, err := a.openDebugger(ctx, o, args, &opening)
	if err != nil {
		return err
	}
	c.Report(stop)
	converse := func(ctx context.Context, guard func(func())) error {
		if screen, ok := a.stdout.(io.Reader); ok && isTerminal(screen) && isTerminal(script) {
			return tui.Run(ctx, c, opening.String(), guard, plain)
		}
		a.printf("%s", opening.String())
		c.Out = plainWriter{a.stdout}
		return a.runScript(ctx, c, name, script, guard)
	}
	if o.window {
		err = a.debugInWindow(ctx, c, converse)
	} else {
		err = converse(ctx, func(use func()) { use() })
	}
	c.Out = plainWriter{a.stdout}
	return errors.Join(err, c.Close())
}

func (a *app) debugInWindow(ctx context.Context, c *console.Console, converse func(context.Context, func(func())) error) error {
	lib, err := library.Open()
	if err != nil {
		return err
	}
	f, speaker := a.newPlayer(ctx, lib, nil)
	p := realtime.NewGuest(c.Session, speaker, c.Input)
	f.Visit(c.Session, p)
	noWindow := window.Show(ctx, f, speaker, func(hosting context.Context) {
		c.Pace, c.Stopped = p.Pace, func(debug.Stop) { p.Show(c.Screenshot()) }
		p.Guard(func() { p.Show(c.Screenshot()) })
		if err = converse(hosting, p.Guard); hosting.Err() != nil { // perhaps only because the window was closed
			err = ctx.Err()
		}
	})
	return errors.Join(err, noWindow)
}

// runScript runs commands until one fails. Ctrl-C breaks into the one that is running.
func (a *app) runScript(ctx context.Context, c *console.Console, name string, script io.Reader, guard func(func())) error {
	lines, scanner := make(chan string), bufio.NewScanner(script)
	go func() {
		defer close(lines)
		for scanner.Scan() {
			select {
			case lines <- strings.TrimPrefix(scanner.Text(), "\uFEFF"):
			case <-ctx.Done():
				return
			}
		}
	}()
	for number := 1; ; number++ {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case line, more := <-lines:
			if !more {
				return scanner.Err()
			}
			running, breakIn := context.WithCancel(ctx)
			a.breakIn.Store(&breakIn)
			var err error
			guard(func() { err = c.Execute(running, line) })
			a.breakIn.Store(nil)
			if breakIn(); errors.Is(err, console.ErrQuit) {
				return nil
			} else if err != nil {
				return fmt.Errorf("%s%d: %w", name, number, err)
			}
		}
	}
}

func (a *app) dapCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "dap",
		Short:   "Be a debug adapter, for VS Code, Neovim and other editors",
		Long:    "Speak the Debug Adapter Protocol on standard input and output. An editor starts this.",
		Example: "  revs dap",
		Args:    arguments(cobra.NoArgs),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return dap.Serve(cmd.Context(), a.stdin, a.stdout, func(ctx context.Context, l dap.Launch, out io.Writer) (*console.Console, debug.Stop, error) {
				o := debugOptions{
					machineFlags: machineFlags{launch.Options{Engine: l.Engine, OS: l.OS, FixChecksum: l.FixChecksum}}, until: l.Until, symbols: l.Symbols,
					driveFlags: driveFlags{practice: l.Input == "", autopilot: l.Autopilot, input: l.Input},
				}
				var args []string
				if l.Track != "" {
					args = []string{l.Track}
				}
				return (&app{stderr: out}).openDebugger(ctx, o, args, out)
			})
		},
	}
}
