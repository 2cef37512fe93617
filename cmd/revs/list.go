package main

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/internal/base/words"

	"github.com/spf13/cobra"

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
	origins := map[bool]string{false: "installed", true: "built in"}
	engines, tracks := [][]string{}, [][]string{}
	for _, e := range append(lib.Engines, library.Engine{Engine: game.ScoutEngine()}) {
		result.Engines = append(result.Engines, listedEngine{e.Name, e.Title(), e.From == "", e.From})
		engines = append(engines, []string{"", e.Name, origins[e.From == ""], e.Title()})
	}
	for _, t := range slices.Concat(lib.Tracks, library.BuiltIn()) {
		result.Tracks = append(result.Tracks, listedTrack{t.Name, t.SectionCount(), t.Segments(), t.ChecksumOK(), t.BuiltIn, t.From})
		row := []string{"", t.Name, origins[t.BuiltIn], fmt.Sprintf("%.2f km", t.Kilometres()), words.Count(t.SectionCount(), "section")}
		if !t.ChecksumOK() {
			row = append(row, "wrong checksum")
		}
		tracks = append(tracks, row)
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
