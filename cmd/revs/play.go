package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/window"
)

const keysHelp = `To drive off: hold T until the engine starts, then hold S and tap Q.
  L ; or left, right  steer        SPACE  steer harder     Q, TAB  gear up, down
  S or up             throttle     A or down  brake        T       starter
H shows every key, and Escape the menu. Gamepads and wheels work as they are.
`

type playOptions struct {
	machineFlags
	driveFlags
	force, watch bool
}

func (a *app) playCommand() *cobra.Command {
	var o playOptions
	cmd := &cobra.Command{
		Use:   "play [TRACK]",
		Short: "Play a track in a window",
		Long:  "Play a track in a window.\n\n" + trackHelp + "\n\n" + strings.TrimSpace(keysHelp),
		Example: `  revs play
  revs play brands --practice
  revs play --watch mine.toml
  revs play monza.csv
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
	cmd.Flags().BoolVar(&o.watch, "watch", false, "build the track again whenever its file is saved, and go back to practice")
	return cmd
}

const trackHelp = `TRACK is a track's file or source, a file that can be imported, a container that
holds one track, CONTAINER:NAME, or the start of an installed or built-in track's name.`

// pick opens the track picker.
func (a *app) pick(ctx context.Context) error {
	lib, err := a.openLibrary()
	if err == nil {
		err = window.CheckDisplay()
	}
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	f, speaker := a.newFront(ctx, lib, nil)
	return window.Show(ctx, f, speaker, nil)
}

func (a *app) play(ctx context.Context, o playOptions, args []string) error {
	if o.watch && (len(args) == 0 || o.autopilot || o.input != "" || o.record != "") {
		return errors.New("--watch needs a track's file, and goes with none of --autopilot, --input and --record")
	}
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
	o.practice = o.practice || o.watch
	d, err := a.startDrive(lib, o.machineFlags, o.driveFlags, args)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx) // for the autopilot and the watcher
	defer cancel()
	var capture capture
	defer capture.discard()
	if err := capture.create(o.force, []output{o.recorder(d.session)}); err != nil {
		return err
	}
	inputs, err := a.driver(ctx, d, o.driveFlags)
	if err != nil {
		return err
	}
	f, speaker := a.newFront(ctx, lib, d.OS)
	if o.watch {
		if err := watch(ctx, d.track, o.machineFlags, func(t library.Track, err error) { f.Post(func() { f.Rebuilt(t, err) }) }); err != nil {
			return err
		}
	}
	// A track that fails at once is better reported here than in a window.
	g := play.Game{Track: d.track, Session: d.session, Inputs: inputs, ToTrack: o.practice || o.autopilot, Recorded: o.record != ""}
	if err := cmp.Or(d.faultError(f.Play(g)), noDisplay); err != nil {
		return err
	}
	if a.noteScout(d.choice, o.machineFlags); d.Engine.Name != game.Scout && !o.autopilot {
		a.notef("%s", keysHelp)
	}
	if err := window.Show(ctx, f, speaker, nil); err != nil {
		return err
	}
	return errors.Join(capture.finish(), d.faultError(f.Fault(d.session)))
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
