package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
)

func (a *app) setupCommand() *cobra.Command {
	var download bool
	cmd := &cobra.Command{
		Use:   "setup [PATH...] [--download]",
		Short: "Install the game's engines and tracks",
		Long: `Install the engines and tracks found, by their content, in files or folders.

Nothing installed is ever replaced, and nothing is downloaded without --download.
REVS_HOME overrides the folder that they go in.`,
		Example: "  revs setup --download\n  revs setup revs.ssd ~/beeb/discs",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 && !download {
				return usageError(cmd, errors.New("name a disc image, file or folder that has Revs on it, or give --download"))
			}
			launcher, err := a.launcher()
			if err != nil {
				return err
			}
			return a.setup(cmd.Context(), launcher.Library, args, download)
		},
	}
	cmd.Flags().BoolVar(&download, "download", false, "download both engines and the six released tracks")
	a.jsonFlag(cmd)
	return cmd
}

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
func (a *app) setup(ctx context.Context, lib *library.Library, paths []string, download bool) error {
	sources, faults := a.searchPaths(paths)
	if download {
		found, err := a.downloadDiscs(ctx)
		sources, faults = append(sources, found), append(faults, err)
	}
	result := setupResult{Home: lib.Dir, Engines: []setupItem{}, Tracks: []setupItem{}}
	var rows [][]string
	seen := map[string]bool{}
	note := func(kind, from string, items *[]setupItem, outcome library.Outcome, err error) {
		if faults = append(faults, err); err != nil || seen[outcome.Path] {
			return
		}
		seen[outcome.Path] = true
		*items = append(*items, setupItem{outcome.Name, from, outcome.Path, outcome.Added})
		verb := "Already had"
		if outcome.Added {
			verb = "Installed"
		}
		rows = append(rows, []string{verb, kind, outcome.Name, "from " + from})
	}
	for _, found := range sources {
		for _, e := range found.Engines {
			if e.Name == game.Other {
				a.warn(e.From + " is not an engine that we recognise; it is used only if there is no other")
			}
			outcome, err := lib.InstallEngine(e)
			note("engine", e.From, &result.Engines, outcome, err)
		}
		for _, t := range found.Tracks {
			if !t.ChecksumOK() {
				a.warn(t.From + " has a wrong checksum, so the game will reject it; \"revs track fix\" mends that")
			}
			outcome, err := lib.InstallTrack(t)
			note("track", t.From, &result.Tracks, outcome, err)
		}
	}
	if len(rows) > 0 && a.json {
		faults = append(faults, printJSON(a, result))
	} else if len(rows) > 0 {
		a.printTable(rows)
		a.printf("They are in %s. \"revs\" opens the track picker.\n", lib.Dir)
	}
	return errors.Join(faults...)
}

func (a *app) searchPaths(paths []string) (sources []*library.Found, faults []error) {
	var empty []error
	for _, path := range paths {
		found := new(library.Found)
		err := found.Search(path)
		a.warn(found.Problems...)
		switch {
		case err != nil:
			faults = append(faults, err)
		case len(found.Engines)+len(found.Tracks) == 0:
			empty = append(empty, found.ExplainMissing(path, "engine or track"))
		default:
			for _, u := range found.BuildFailures {
				faults = append(faults, u.Err)
			}
			sources = append(sources, found)
		}
	}
	if len(sources) == 0 {
		return nil, append(faults, empty...)
	}
	for _, err := range empty { // as when the shell has expanded a *
		a.warn(err.Error())
	}
	return sources, faults
}

func (a *app) downloadDiscs(ctx context.Context) (*library.Found, error) {
	found := new(library.Found)
	for _, disc := range library.Discs() {
		name := path.Base(disc.Path)
		a.notef("Downloading %s ", name)
		dots := 0
		data, err := disc.Get(ctx, a.server, func(done, _ int64) {
			const bytesPerDot = 4096
			_, _ = io.WriteString(a.stderr, strings.Repeat(".", int(done/bytesPerDot)-dots))
			dots = int(done / bytesPerDot)
		})
		if err != nil {
			a.notef("failed\n")
			return found, fmt.Errorf("%w; if you can get the file another way, run \"revs setup %s\"", err, name)
		}
		a.notef(" %d bytes, SHA-256 verified\n", len(data))
		if err := found.SearchData(name, data); err != nil {
			return found, err
		}
	}
	return found, nil
}
