package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/debug/dap"
	"github.com/revs-emu/revs/internal/debug/tui"
	"github.com/revs-emu/revs/internal/launch"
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
With --race or --at, it stops on the grid or at that place, and not at the hook.

` + trackHelp,
		Example: `  revs debug brands
  revs debug mytrack.bin --symbols hook.asm --window
  revs debug mytrack.bin --input revs-failures/Mine-1a2b3c4d.rec
  revs debug mytrack.toml --at 1250
  echo 'step 5' | revs debug brands --until SwapCode`,
		Args: arguments(cobra.MaximumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("practice") {
				o.practice = !o.window && o.input == "" && o.requestedRace() == nil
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
	flags.StringArrayVar(&o.symbols, "symbols", nil,
		"load names from a listing, dump, label file or source `FILE` (repeatable)")
	flags.BoolVar(&o.window, "window", false, "show the game too, and drive it while it runs")
	return cmd
}

func (a *app) debug(ctx context.Context, o debugOptions, args []string) error {
	ctx, cancel := context.WithCancel(ctx) // Cancelling stops any autopilot.
	defer cancel()
	script, err := a.debugScript(o.script)
	if err != nil {
		return err
	}
	if o.window {
		if err := window.CheckDisplay(); err != nil {
			return err
		}
	}
	launcher, err := a.launcher()
	if err != nil {
		return err
	}

	// The first output is held back, since the full-screen view would hide it.
	var opening strings.Builder
	r := console.Request{Game: request(o.machineFlags, o.driveFlags, args), Symbols: o.symbols, Until: o.until}
	c, stop, err := console.Open(ctx, launcher, r, &opening)
	if err != nil {
		return err
	}
	c.Report(stop)

	takeCommands := func(ctx context.Context, guard console.Guard) error {
		if screen, ok := a.stdout.(io.Reader); ok && isTerminal(screen) && isTerminal(script.Lines) {
			return tui.Run(ctx, c, tui.Options{Opening: opening.String(), Guard: guard, Clean: plain})
		}
		a.printf("%s", opening.String())
		c.Out = plainWriter{a.stdout}
		return c.RunScript(ctx, script, guard, a.interruptible)
	}
	if o.window {
		err = a.debugInWindow(ctx, launcher.Library, c, takeCommands)
	} else {
		err = takeCommands(ctx, console.Unguarded)
	}
	c.Out = plainWriter{a.stdout} // Closing may print, and the full-screen view has gone.
	return errors.Join(err, c.Close())
}

// debugScript returns the commands in a file, or those on standard input if path is empty.
func (a *app) debugScript(path string) (console.Script, error) {
	if path == "" {
		return console.Script{Lines: a.stdin}, nil
	}
	return console.ReadScript(path)
}

// debugInWindow shows the game in a window for as long as takeCommands runs.
func (a *app) debugInWindow(
	ctx context.Context,
	lib *library.Library,
	c *console.Console,
	takeCommands func(context.Context, console.Guard) error,
) error {
	d := c.Debugger
	front, speaker := a.newPlayer(ctx, lib, nil)
	shown := d.Session
	player := realtime.NewGuest(shown, speaker, d.Edit.Input)
	front.Visit(shown, player)
	showPicture := func() { player.Show(d.Screenshot()) }
	d.Pace = player.Pace
	c.OnStop = showPicture
	guard := func(use func()) {
		player.Guard(use)
		if d.Session == shown {
			return
		}
		// The command has started a new game, which needs a player of its own.
		session, guest := d.Session, realtime.NewGuest(d.Session, speaker, d.Edit.Input)
		shown, player = session, guest
		d.Pace = guest.Pace
		guest.Guard(showPicture)
		front.Post(func() { front.Visit(session, guest) })
	}

	var commandErr error
	windowErr := window.Show(ctx, front, speaker, func(whileOpen context.Context) {
		guard(showPicture)
		commandErr = takeCommands(whileOpen, guard)
		if whileOpen.Err() != nil {
			commandErr = ctx.Err() // Closing the window is not an error, but an interruption is.
		}
	})
	return errors.Join(commandErr, windowErr)
}

func (a *app) dapCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "dap",
		Short:   "Be a debug adapter, for VS Code, Neovim and other editors",
		Long:    "Speak the Debug Adapter Protocol on standard input and output. An editor starts this.",
		Example: "  revs dap",
		Args:    arguments(cobra.NoArgs),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return dap.Serve(cmd.Context(), a.stdin, a.stdout, launcherWritingTo)
		},
	}
	registerCPU(cmd)
	return cmd
}

// launcherWritingTo returns a launcher that prints its warnings and notes to w, in place of the terminal.
func launcherWritingTo(w io.Writer) (*launch.Launcher, error) {
	redirected := &app{stderr: w}
	return redirected.launcher()
}
