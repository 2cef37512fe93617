package main

import (
	"fmt"

	"github.com/spf13/cobra"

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
			if err := checkMapPath(out.path); err != nil {
				return usageError(cmd, err)
			}
			return a.drawMap(flags, out, args[0])
		},
	}
	flags.register(cmd)
	out.register(cmd, "write the map to `FILE`, which ends in .svg or .png (default: the track's name and .svg)")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) drawMap(flags machineFlags, out outputFlags, spec string) error {
	launcher, c, err := a.chooseTrack(flags, spec)
	if err != nil {
		return err
	}
	if out.path == "" {
		out.path = library.FileName(c.Track.Name) + ".svg"
	}
	m, err := launcher.Map(c)
	if err != nil {
		return err
	}
	data, err := encodeMap(m, out.path)
	if err != nil {
		return err
	}
	if err := out.write(data); err != nil {
		return err
	}
	return a.wrote("a map of "+c.Track.Name, out.path)
}

// checkMapPath refuses a name that would promise a format that maps are not drawn in.
func checkMapPath(path string) error {
	if ext := extension(path); ext != "" && ext != ".svg" && ext != ".png" {
		return fmt.Errorf("a map is .svg or .png, not %s", ext)
	}
	return nil
}

// encodeMap returns a map as a PNG if path ends in .png, and otherwise as SVG.
func encodeMap(m *trackmap.Map, path string) ([]byte, error) {
	if extension(path) == ".png" {
		return m.PNG()
	}
	return m.SVG(), nil
}
