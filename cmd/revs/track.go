package main

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
)

func (a *app) trackCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "track",
		Short:   "Make, import, explain, check, draw and export tracks",
		Long:    "Make, import, explain, check, draw and export tracks.\n\n" + trackHelp,
		Example: "  revs track info brands\n  revs track check mytrack.bin\n  revs track map silverstone -o map.png",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return cmd.Help()
			}
			return usageError(cmd, fmt.Errorf("%q is not a track command", args[0]))
		},
	}
	cmd.AddCommand(
		a.newCommand(), a.buildCommand(), a.sourceCommand(), a.importCommand(), a.infoCommand(),
		a.checkCommand(), a.fixCommand(), a.mapCommand(), a.diffCommand(), a.exportCommand(), a.linkCommand(),
	)
	return cmd
}

// openTracks finds one track for each argument.
func (a *app) openTracks(specs ...string) ([]library.Track, error) {
	launcher, err := a.launcher()
	if err != nil {
		return nil, err
	}
	var tracks []library.Track
	for _, spec := range specs {
		track, _, err := launcher.FindTrack(spec)
		if err != nil {
			return nil, err
		}
		tracks = append(tracks, track)
	}
	return tracks, nil
}

// chooseTrack finds a track and the machine that would run it. It also returns the launcher that it used.
func (a *app) chooseTrack(flags machineFlags, spec string) (*launch.Launcher, launch.Choice, error) {
	launcher, err := a.launcher()
	if err != nil {
		return nil, launch.Choice{}, err
	}
	choice, err := launcher.Choose(spec, flags.Options)
	return launcher, choice, err
}

// kilometres returns a track's length to the nearest metre.
func kilometres(t library.Track) float64 { return math.Round(t.Kilometres()*1000) / 1000 }
