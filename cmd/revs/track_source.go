package main

import (
	"fmt"

	"github.com/revs-emu/revs/internal/launch"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert"
)

func (a *app) sourceCommand() *cobra.Command {
	var flags machineFlags
	var out outputFlags
	cmd := &cobra.Command{
		Use:   "source TRACK [-o FILE]",
		Short: "Turn a built track into source, to edit",
		Long: `Turn a built track into source, to edit. A track in the plain layout builds back
byte for byte, until you change its road. One whose hook makes its road is run in
the engine, and a design is fitted to that.`,
		Example: "  revs track source silverstone\n  revs track source brands -o kent.toml",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.writeSource(flags, out, args) },
	}
	flags.register(cmd)
	out.register(cmd, "write to `FILE` (default: the track's name, ending in .toml)")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) writeSource(flags machineFlags, out outputFlags, args []string) error {
	c, err := a.chooseTrack(flags, args)
	if err != nil {
		return err
	}
	if out.path == "" {
		out.path = sourceName(c.Track.Name)
	}
	if sameFile(out.path, c.Track.From) {
		return fmt.Errorf("%s is the track itself; name another file with -o", out.path)
	}
	text, err := a.sourceOf(c)
	if err == nil {
		err = out.write(text)
	}
	if err != nil {
		return err
	}
	return a.wrote("the source of "+c.Track.Name, out.path)
}

func (a *app) sourceOf(c launch.Choice) (text []byte, err error) {
	if c.Track.Source != nil {
		return c.Track.Source.Text, nil
	}
	road := c.Track.Road()
	if layout := c.Track.Layout(); layout == trackfile.Extra || layout == trackfile.Custom {
		if road, err = game.FindRoad(c.Config()); err != nil {
			return nil, fmt.Errorf("%s makes its road with a hook, which must be run: %w", launch.Label(c.Track), err)
		}
	}
	text, notes, err := convert.Source(c.Track.Name, c.Track.Track, road)
	if err != nil {
		return nil, launch.TrackError{Err: fmt.Errorf("%s: %w", launch.Label(c.Track), err)}
	}
	for _, note := range notes {
		a.notef("revs: %s\n", note)
	}
	return text, nil
}
