package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/window"
)

const keysHelp = `To drive off: hold T until the engine starts, then hold S and tap Q.
  L ; or left, right  steer        SPACE  steer harder     Q, TAB  gear up, down
  S or up             throttle     A or down  brake        T       starter
V changes the view, H shows every key, and Escape the menu.
Gamepads and wheels work as they are.
`

type playOptions struct {
	machineFlags
	driveFlags
	viewFlags
	aids         aidsFlag
	force, watch bool
}

// override lets the flags that were given stand in for the player's settings.
func (o playOptions) override(s *settings.Settings) {
	s.Picture.View = cmp.Or(o.view, s.Picture.View)
	s.Picture.Camera = cmp.Or(o.cameraName, s.Picture.Camera)
	if o.aids.given {
		s.Aids.Starter = o.aids.set.Has(aids.Starter)
		s.Aids.Gears = o.aids.set.Has(aids.Gears)
		s.Aids.Brakes = o.aids.set.Has(aids.Brakes)
		s.Aids.Steering = o.aids.set.Has(aids.Steering)
	}
}

func (a *app) playCommand() *cobra.Command {
	var o playOptions
	cmd := &cobra.Command{
		Use:   "play [TRACK]",
		Short: "Play a track in a window",
		Long:  "Play a track in a window.\n\n" + trackHelp + "\n\n" + strings.TrimSpace(keysHelp),
		Example: `  revs play
  revs play brands --practice
  revs play oulton --race --class amateur --aids all
  revs play --watch mine.toml
  revs play monza.csv
  revs play snetterton --autopilot --camera trackside
  revs play oulton --practice --ghost friend.rec
  revs play mytrack.bin --engine superior
  revs play revs-plus.ssd:oulton`,
		Args: arguments(cobra.MaximumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := o.check(cmd); err != nil {
				return usageError(cmd, err)
			}
			return a.play(cmd.Context(), o, args)
		},
	}
	o.machineFlags.register(cmd)
	o.registerFix(cmd)
	o.driveFlags.register(cmd)
	o.registerRecord(cmd)
	o.viewFlags.register(cmd, "the one that you last chose, or smooth")
	o.aids.register(cmd, "those in your settings")
	forceFlag(cmd, &o.force)
	cmd.Flags().BoolVar(&o.watch, "watch", false,
		"build the track again whenever its file is saved, and put the car back where it was")
	return cmd
}

const trackHelp = `TRACK is a track's file or source, a file that can be imported, a container that
holds one track, CONTAINER:NAME, or the start of an installed or built-in track's name.`

// pick opens the track picker.
func (a *app) pick(ctx context.Context) error {
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	if err := window.CheckDisplay(); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	player, speaker := a.newPlayer(ctx, launcher.Library, nil)
	return a.showWindow(ctx, player, speaker)
}

func (a *app) play(ctx context.Context, o playOptions, args []string) error {
	if o.watch && (len(args) == 0 || o.autopilot || o.input != "" || o.record != "") {
		return errors.New("--watch needs a track's file, and goes with none of --autopilot, --input and --record")
	}
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	noDisplay := window.CheckDisplay()
	if noDisplay == nil && o.Engine == "" && launcher.Library.Engine("") == nil {
		if err := a.offerDownload(ctx, launcher.Library); err != nil {
			return err
		}
	}
	ctx, cancel := context.WithCancel(ctx) // This ends the autopilot and the watcher.
	defer cancel()
	o.practice = o.practice || o.watch && !o.race
	if o.Engine == "" && o.input == "" {
		o.Engine = preferredEngine(launcher.Library)
	}
	plan, err := launcher.Plan(request(o.machineFlags, o.driveFlags, args))
	if err != nil {
		return err
	}
	g, err := launcher.Start(ctx, plan)
	if err != nil {
		return err
	}
	var capture capture
	defer capture.discard()
	if err := capture.create(o.force, []output{o.recorder(g)}); err != nil {
		return err
	}
	ghost, err := launcher.ReadGhost(ctx, g.Choice, o.ghost)
	if err != nil {
		return err
	}
	player, speaker := a.newPlayerWith(ctx, launcher.Library, g.OS, o.override)
	if o.watch {
		if err := launch.Watch(ctx, g.Track, o.Options, player.Rebuilt); err != nil {
			return err
		}
	}
	// A track that fails at once is better reported here than in a window.
	if fault := player.Play(g); fault != nil {
		return g.Explain(fault)
	}
	if noDisplay != nil {
		return noDisplay
	}
	if ghost != nil {
		player.RaceAgainst(g.Track, ghost)
	}
	launcher.NoteScout(g.Choice)
	if g.Engine.Name != game.Scout && !o.autopilot && !player.Settings.Aids.Gears {
		a.notef("%s", keysHelp)
	}
	if err := a.showWindow(ctx, player, speaker); err != nil {
		return err
	}
	return errors.Join(capture.finish(), g.Explain(player.Fault(g.Session)))
}

// offerDownload asks a person at a terminal whether to install the game. If the
// download fails, play goes on with scout.
func (a *app) offerDownload(ctx context.Context, lib *library.Library) error {
	if !isTerminal(a.stdin) {
		return nil
	}
	a.notef("Revs is not installed, and is not ours to ship. Download it (70 KB) from\ngithub.com/%s? [y/N] ",
		library.Discs()[0].Repository)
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
	if err := a.setup(ctx, lib, nil, downloads{game: true}); err != nil && ctx.Err() == nil {
		a.warn(err.Error())
	}
	return ctx.Err()
}
