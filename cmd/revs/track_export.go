package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/game"
)

type exportOptions struct {
	machineFlags
	outputFlags
}

func (a *app) exportCommand() *cobra.Command {
	var o exportOptions
	cmd := &cobra.Command{
		Use:   "export TRACK... -o FILE",
		Short: "Make a bootable disc, or a raw file with a .inf",
		Long: `Export tracks for a real BBC Micro or another emulator.

If FILE ends in .ssd, it is a disc image with the installed engine and up to 20
tracks, which starts on SHIFT-BREAK. A container or folder gives all its tracks.
The disc holds the game, so it is for your own use.

Any other FILE is one track alone, with FILE.inf beside it.`,
		Example: `  revs track export mytrack.bin brands -o mine.ssd
  revs track export revs-plus.ssd:oulton -o OULTON`,
		Args: arguments(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkExportPath(o.path); err != nil {
				return usageError(cmd, err)
			}
			return a.export(o, args)
		},
	}
	cmd.Flags().StringVar(&o.Engine, "engine", "",
		"put `ENGINE` on the disc: acornsoft, superior, scout or a file (default: the first that is installed)")
	o.registerFix(cmd)
	o.outputFlags.register(cmd, "write to `FILE`")
	a.jsonFlag(cmd)
	return cmd
}

// checkExportPath refuses a name that would promise a format that is not written.
func checkExportPath(path string) error {
	if path == "" {
		return errors.New("name the file to write with -o FILE")
	}
	switch ext := extension(path); ext {
	case ".dsd", ".uef", ".zip", ".inf", ".adf":
		return fmt.Errorf("tracks are exported as %s or as a raw file, not as %s", discExtension, ext)
	}
	return nil
}

func (a *app) export(o exportOptions, specs []string) error {
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	export, err := launcher.GatherExport(specs, o.Options)
	if err != nil {
		return err
	}
	if extension(o.path) != discExtension {
		return a.exportRaw(o.outputFlags, export.Tracks)
	}
	disc, engine, err := launcher.MakeDisc(export)
	if err != nil {
		return err
	}
	if err := o.write(disc); err != nil {
		return err
	}
	return a.wrote(engine.Title()+" and "+words.Count(len(export.Tracks), "track"), o.path)
}

// exportRaw writes one track's bytes, and a .inf file with its addresses.
func (a *app) exportRaw(out outputFlags, tracks []game.DiscTrack) error {
	if len(tracks) > 1 {
		return fmt.Errorf("a raw file holds one track, not %d; choose one, or end the output's name in %s",
			len(tracks), discExtension)
	}
	file := game.TrackFile(tracks[0])
	paths, err := writeAll([]namedData{{out.path, file.Data}, {out.path + ".inf", file.Inf()}}, out.force)
	if err != nil {
		return err
	}
	return a.wrote(tracks[0].Title, paths...)
}
