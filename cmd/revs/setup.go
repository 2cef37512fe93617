package main

import (
	"context"
	"errors"
	"path"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/library"
)

func (a *app) setupCommand() *cobra.Command {
	var wanted downloads
	cmd := &cobra.Command{
		Use:   "setup [PATH...] [--download] [--circuits]",
		Short: "Install the game's engines and tracks",
		Long: `Install the engines and tracks found, by their content, in files or folders.

Nothing installed is ever replaced, and nothing is downloaded without --download or --circuits.
REVS_HOME overrides the folder that they go in.`,
		Example: "  revs setup --download\n  revs setup --circuits\n  revs setup revs.ssd ~/beeb/discs",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 && wanted == (downloads{}) {
				return usageError(cmd,
					errors.New("name a disc image, file or folder with Revs on it, or give --download or --circuits"))
			}
			launcher, err := a.launcher()
			if err != nil {
				return err
			}
			return a.setup(cmd.Context(), launcher.Library, args, wanted)
		},
	}
	cmd.Flags().BoolVar(&wanted.game, "download", false, "download both engines and the six released tracks")
	cmd.Flags().BoolVar(&wanted.circuits, "circuits", false, "download real circuits, and make a track of each")
	a.jsonFlag(cmd)
	return cmd
}

// downloads says what is to be downloaded.
type downloads struct{ game, circuits bool }

type setupResult struct {
	Home    string      `json:"home"`
	Engines []setupItem `json:"engines"`
	Tracks  []setupItem `json:"tracks"`
}

type setupItem struct {
	Name  string `json:"name"`
	From  string `json:"from"`
	Path  string `json:"path"`
	Added bool   `json:"added"`
}

// setup installs all that it can, and then reports what it could not.
func (a *app) setup(ctx context.Context, lib *library.Library, paths []string, wanted downloads) error {
	sources, searchErr := library.SearchPaths(paths, a.warn)
	var downloadErr, circuitsErr error
	if wanted.game {
		var discs *library.Found
		discs, downloadErr = a.downloadDiscs(ctx)
		sources = append(sources, discs)
	}
	if wanted.circuits {
		var circuits *library.Found
		circuits, circuitsErr = a.downloadCircuits(ctx)
		sources = append(sources, circuits)
	}
	installed, installErr := lib.InstallAll(sources, a.warn)
	printErr := a.printInstalled(lib.Dir, installed)
	return errors.Join(searchErr, downloadErr, circuitsErr, installErr, printErr)
}

func (a *app) printInstalled(home string, installed []library.Installed) error {
	if len(installed) == 0 {
		return nil
	}
	result := setupResult{Home: home, Engines: []setupItem{}, Tracks: []setupItem{}}
	var rows [][]string
	for _, file := range installed {
		item := setupItem{Name: file.Name, From: file.From, Path: file.Path, Added: file.Added}
		verb := "Already had"
		if file.Added {
			verb = "Installed"
		}
		kind := "track"
		if file.IsEngine {
			kind = "engine"
			result.Engines = append(result.Engines, item)
		} else {
			result.Tracks = append(result.Tracks, item)
		}
		rows = append(rows, []string{verb, kind, file.Name, "from " + file.From})
	}
	if a.json {
		return printJSON(a, result)
	}
	a.printTable(rows)
	a.printf("They are in %s. \"revs\" opens the track picker.\n", home)
	return nil
}

// downloadCircuits downloads and imports the real circuits, naming each as it comes to it.
func (a *app) downloadCircuits(ctx context.Context) (*library.Found, error) {
	a.notef("%s\n", library.CircuitsCredit)
	return library.DownloadCircuits(ctx, a.server, func(number int, name string) {
		a.notef("[%d/%d] %s\n", number, library.CircuitCount(), name)
	})
}

// downloadDiscs downloads the game's discs, showing its progress as dots. Even with an error, it returns
// what was on the discs that did arrive.
func (a *app) downloadDiscs(ctx context.Context) (*library.Found, error) {
	const bytesPerDot = 4096
	found := new(library.Found)
	for _, disc := range library.Discs() {
		a.notef("Downloading %s ", path.Base(disc.Path))
		var dots int64
		size, err := found.Download(ctx, a.server, disc, func(done, _ int64) {
			for ; dots < done/bytesPerDot; dots++ {
				a.notef(".")
			}
		})
		if err != nil {
			a.notef("failed\n")
			return found, err
		}
		a.notef(" %d bytes, SHA-256 verified\n", size)
	}
	return found, nil
}
