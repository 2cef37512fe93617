package main

import (
	"errors"
	"fmt"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/launch"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
)

const discExtension = ".ssd"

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
		Example: "  revs track export mytrack.bin brands -o mine.ssd\n  revs track export revs-plus.ssd:oulton -o OULTON",
		Args:    arguments(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch ext := o.extension(); {
			case o.path == "":
				return usageError(cmd, errors.New("name the file to write with -o FILE"))
			case ext == ".dsd" || ext == ".uef" || ext == ".zip" || ext == ".inf" || ext == ".adf":
				return usageError(cmd, fmt.Errorf("tracks are exported as %s or as a raw file, not as %s", discExtension, ext))
			}
			return a.export(o, args)
		},
	}
	cmd.Flags().StringVar(&o.Engine, "engine", "", "put `ENGINE` on the disc: acornsoft, superior, scout or a file (default: the first that is installed)")
	o.registerFix(cmd)
	o.outputFlags.register(cmd, "write to `FILE`")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) export(o exportOptions, specs []string) error {
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	var tracks []game.DiscTrack
	beside := new(library.Found)
	for _, spec := range specs {
		found, all, err := launcher.Library.FindTracks(spec)
		if a.warn(all.Problems...); err != nil {
			return err
		}
		beside.Engines = append(beside.Engines, all.Engines...)
		for _, t := range found {
			if o.FixChecksum {
				t.FixChecksum()
			} else if !t.ChecksumOK() {
				return launch.TrackError{Err: fmt.Errorf("%s: its checksum is wrong, so the game would not start; %s", launch.Label(t), launch.ChecksumCure(t))}
			}
			tracks = append(tracks, game.DiscTrack{Title: t.Name, Track: t.Track})
		}
	}
	if o.extension() != discExtension {
		return a.exportRaw(o.outputFlags, tracks)
	}
	engine, err := launcher.FindEngine(o.Engine, beside)
	if err != nil {
		return err
	} else if engine.Name == game.Scout && o.Engine == "" {
		return fmt.Errorf("cannot make a disc: %w", game.ErrNeedsEngine)
	}
	disc, err := game.MakeDisc(engine, tracks)
	if err == nil {
		err = o.write(disc)
	}
	if err != nil {
		return err
	}
	return a.wrote(engine.Title()+" and "+words.Count(len(tracks), "track"), o.path)
}

// exportRaw writes both files or neither.
func (a *app) exportRaw(out outputFlags, tracks []game.DiscTrack) error {
	if len(tracks) > 1 {
		return fmt.Errorf("a raw file holds one track, not %d; choose one, or end the output's name in %s", len(tracks), discExtension)
	}
	file := game.TrackFile(tracks[0])
	paths, err := writeAll([]namedData{{out.path, file.Data}, {out.path + ".inf", file.Inf()}}, out.force)
	if err != nil {
		return err
	}
	return a.wrote(tracks[0].Title, paths...)
}
