package main

import (
	"bufio"
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/window"
)

const keysHelp = `To drive off: hold T until the engine starts, then hold S and tap Q.
  L ; or left, right  steer        SPACE  steer harder     Q, TAB  gear up, down
  S or up             throttle     A or down  brake        T       starter
With SHIFT: F10 pits, F4 and F5 volume, F7 retire, End pause (Backspace resumes),
right arrow back to the first menu.
`

type playOptions struct {
	machineFlags
	driveFlags
	force bool
}

func (a *app) playCommand() *cobra.Command {
	var o playOptions
	cmd := &cobra.Command{
		Use:   "play [TRACK]",
		Short: "Play a track in a window",
		Long:  "Play a track in a window.\n\n" + trackHelp + "\n\n" + strings.TrimSpace(keysHelp),
		Example: `  revs play
  revs play brands --practice
  revs play snetterton --autopilot
  revs play mytrack.bin --engine superior
  revs play revs-plus.ssd:oulton`,
		Args: arguments(cobra.MaximumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error { return a.play(cmd.Context(), o, args) },
	}
	o.machineFlags.register(cmd)
	o.registerFix(cmd)
	o.driveFlags.register(cmd)
	o.registerRecord(cmd)
	forceFlag(cmd, &o.force)
	return cmd
}

const trackHelp = `TRACK is a file, a container that holds one track, CONTAINER:NAME, or the start
of the name of an installed or built-in track.`

func (a *app) play(ctx context.Context, o playOptions, args []string) error {
	lib, err := a.openLibrary()
	if err != nil {
		return err
	}
	noDisplay := window.CheckDisplay()
	if noDisplay == nil && o.engine == "" && lib.Engine("") == nil {
		if err := a.offerDownload(ctx, lib); err != nil {
			return err
		}
	}
	d, err := a.startDrive(lib, o.machineFlags, o.driveFlags, args)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx) // for the autopilot
	defer cancel()
	var capture capture
	defer capture.discard()
	if err := capture.create(o.force, []output{o.recorder(d.session)}); err != nil {
		return err
	}
	if err := a.takeControls(ctx, d, o.driveFlags); err != nil {
		return err
	}
	// A track that fails at once is better reported here than in a window.
	const startUp = 2 * bbc.ClockRate
	if !d.session.Run(startUp) {
		return d.faultError(d.session.Fault())
	}
	if noDisplay != nil {
		return noDisplay
	}
	a.noteScout(d.choice, o.machineFlags)
	title := d.track.Name + " - scout (not Revs)"
	if d.Engine.Name != game.Scout {
		title = d.track.Name + " - Revs"
		if !o.autopilot {
			a.notef("%s", keysHelp)
		}
	}
	if err := window.Play(ctx, d.session, plain(title), a.warn); err != nil {
		return err
	}
	return errors.Join(capture.finish(), d.faultError(d.session.Fault()))
}

// offerDownload asks a person at a terminal whether to install the game. If the
// download fails, play goes on with scout.
func (a *app) offerDownload(ctx context.Context, lib *library.Library) error {
	if !isTerminal(a.stdin) {
		return nil
	}
	a.notef("Revs is not installed, and is not ours to ship. Download it (70 KB) from\ngithub.com/%s? [y/N] ", library.Discs()[0].Repository)
	answer := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(a.stdin).ReadString('\n')
		answer <- strings.ToLower(strings.TrimSpace(line))
	}()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case line := <-answer:
		if line != "y" && line != "yes" {
			return nil
		}
	}
	if err := a.setup(ctx, lib, nil, true); err != nil && ctx.Err() == nil {
		a.warn(err.Error())
	}
	return ctx.Err()
}
