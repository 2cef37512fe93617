package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/trackfile"
)

func (a *app) diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff TRACK TRACK",
		Short: "Compare two tracks, field by field",
		Long: `Compare two tracks, field by field. As with diff, the exit status is 0 if they
are the same and 1 if they are not.`,
		Example: "  revs track diff silverstone mytrack.bin",
		Args:    arguments(cobra.ExactArgs(2)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.diff(args) },
	}
	a.jsonFlag(cmd)
	return cmd
}

type diffResult struct {
	Same        bool             `json:"same"`
	Differences []differenceInfo `json:"differences"`
}

type differenceInfo struct {
	Field   string `json:"field"`
	Address uint16 `json:"address"`
	A       string `json:"a"`
	B       string `json:"b"`
}

func (a *app) diff(specs []string) error {
	tracks, err := a.openTracks(specs...)
	if err != nil {
		return err
	}
	differences := trackfile.Diff(tracks[0].Track, tracks[1].Track)
	result := diffResult{Same: len(differences) == 0, Differences: []differenceInfo{}}
	for _, d := range differences {
		result.Differences = append(result.Differences, differenceInfo(d))
	}
	if err := a.printDiff(launch.Label(tracks[0]), launch.Label(tracks[1]), result); err != nil {
		return err
	}
	if !result.Same {
		return errReported
	}
	return nil
}

func (a *app) printDiff(labelA, labelB string, result diffResult) error {
	if a.json {
		return printJSON(a, result)
	}
	if result.Same {
		a.printf("%s and %s are the same\n", labelA, labelB)
		return nil
	}
	a.printf("--- %s\n+++ %s\n", labelA, labelB)
	for _, d := range result.Differences {
		a.printf("%s %s: %s -> %s\n", address(d.Address), d.Field, cmp.Or(d.A, "(none)"), cmp.Or(d.B, "(none)"))
	}
	a.printf("%s\n", words.Count(len(result.Differences), "difference"))
	return nil
}
