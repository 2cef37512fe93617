package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
)

type listResult struct {
	Home    string         `json:"home"`
	Engines []listedEngine `json:"engines"`
	Tracks  []listedTrack  `json:"tracks"`
}

type listedEngine struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	BuiltIn bool   `json:"built_in"`
	Path    string `json:"path,omitempty"`
}

type listedTrack struct {
	Name       string `json:"name"`
	Sections   int    `json:"sections"`
	Segments   int    `json:"segments"`
	ChecksumOK bool   `json:"checksum_ok"`
	BuiltIn    bool   `json:"built_in"`
	Path       string `json:"path,omitempty"`
}

func (a *app) listCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "list",
		Short:   "List the installed and built-in engines and tracks",
		Example: "  revs list\n  revs list --json",
		Args:    arguments(cobra.NoArgs),
		RunE:    func(*cobra.Command, []string) error { return a.list() },
	}
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) list() error {
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	lib := launcher.Library
	result := listResult{Home: lib.Dir}
	var engines, tracks [][]string
	for _, e := range slices.Concat(lib.Engines, []library.Engine{{Engine: game.ScoutEngine()}}) {
		engine := listedEngine{Name: e.Name, Title: e.Title(), BuiltIn: e.From == "", Path: e.From}
		result.Engines = append(result.Engines, engine)
		engines = append(engines, []string{"", engine.Name, origin(engine.BuiltIn), engine.Title})
	}
	for _, t := range slices.Concat(lib.Tracks, library.BuiltIn()) {
		result.Tracks = append(result.Tracks, listedTrack{
			Name:       t.Name,
			Sections:   t.SectionCount(),
			Segments:   t.Segments(),
			ChecksumOK: t.ChecksumOK(),
			BuiltIn:    t.BuiltIn,
			Path:       t.From,
		})
		tracks = append(tracks, trackRow(t))
	}
	if a.json {
		return printJSON(a, result)
	}
	a.printf("Engines\n")
	a.printTable(engines)
	a.printf("Tracks\n")
	a.printTable(tracks)
	a.printf("Installed files are kept in %s\n", lib.Dir)
	if len(lib.Engines) == 0 {
		a.printf("Revs is not installed; \"revs setup --download\" installs it.\n")
	}
	return nil
}

func trackRow(t library.Track) []string {
	length := fmt.Sprintf("%.2f km", t.Kilometres())
	row := []string{"", t.Name, origin(t.BuiltIn), length, words.Count(t.SectionCount(), "section")}
	if !t.ChecksumOK() {
		row = append(row, "wrong checksum")
	}
	return row
}

func origin(builtIn bool) string {
	if builtIn {
		return "built in"
	}
	return "installed"
}
