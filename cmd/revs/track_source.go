package main

import (
	"fmt"

	"github.com/spf13/cobra"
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
		RunE:    func(_ *cobra.Command, args []string) error { return a.writeSource(flags, out, args[0]) },
	}
	flags.register(cmd)
	out.register(cmd, "write to `FILE` (default: the track's name, ending in .toml)")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) writeSource(flags machineFlags, out outputFlags, spec string) error {
	launcher, c, err := a.chooseTrack(flags, spec)
	if err != nil {
		return err
	}
	if out.path == "" {
		out.path = sourceName(c.Track.Name)
	}
	if sameFile(out.path, c.Track.From) {
		return fmt.Errorf("%s is the track itself; name another file with -o", out.path)
	}
	text, err := launcher.Source(c)
	if err != nil {
		return err
	}
	if err := out.write(text); err != nil {
		return err
	}
	return a.wrote("the source of "+c.Track.Name, out.path)
}
