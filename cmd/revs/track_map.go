package main

import (
	"errors"
	"fmt"

	"github.com/revs-emu/revs/internal/launch"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/trackmap"
)

func (a *app) mapCommand() *cobra.Command {
	var flags machineFlags
	var out outputFlags
	cmd := &cobra.Command{
		Use:   "map TRACK [-o FILE]",
		Short: "Draw a track's plan and height profile",
		Long: `Draw a track's plan and height profile, as SVG or PNG.

A track with a hook is run in the installed engine, to find the road that the hook makes.`,
		Example: "  revs track map silverstone\n  revs track map mytrack.bin -o map.png",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := out.checkMap(); err != nil {
				return usageError(cmd, err)
			}
			return a.drawMap(flags, out, args)
		},
	}
	flags.register(cmd)
	out.register(cmd, "write the map to `FILE`, which ends in .svg or .png (default: the track's name and .svg)")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) drawMap(flags machineFlags, out outputFlags, args []string) error {
	c, err := a.chooseTrack(flags, args)
	if err != nil {
		return err
	}
	if out.path == "" {
		out.path = library.FileName(c.Track.Name) + ".svg"
	}
	note := ""
	road, err := game.FindRoad(c.Config())
	if fault := new(game.Fault); errors.As(err, &fault) && fault.Kind == game.FaultOSStart {
		return err
	} else if err != nil {
		// A map helps most when the track is broken, so draw what can be drawn.
		a.warn("the hook could not be run to find the road: " + err.Error())
		if road = c.Track.Road(); road == nil {
			road, note = c.Track.Sketch(), "A sketch: the curves between the sections' starts are guessed."
		}
	}
	m, err := trackmap.New(c.Track.Name, note, c.Track.Track, road)
	if err != nil {
		return launch.TrackError{Err: fmt.Errorf(`%s: %w; "revs track check" says why`, launch.Label(c.Track), err)}
	}
	data, err := out.render(m)
	if err == nil {
		err = out.write(data)
	}
	if err != nil {
		return err
	}
	return a.wrote("a map of "+c.Track.Name, out.path)
}

func (f *outputFlags) checkMap() error {
	if ext := f.extension(); ext != "" && ext != ".svg" && ext != ".png" {
		return fmt.Errorf("a map is .svg or .png, not %s", ext)
	}
	return nil
}

func (f *outputFlags) render(m *trackmap.Map) ([]byte, error) {
	if f.extension() == ".png" {
		return m.PNG()
	}
	return m.SVG(), nil
}
