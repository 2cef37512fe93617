package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
)

func (a *app) fixCommand() *cobra.Command {
	var out outputFlags
	cmd := &cobra.Command{
		Use:     "fix TRACK [-o FILE]",
		Short:   "Rewrite a track's checksum, and nothing else",
		Example: "  revs track fix mytrack.bin\n  revs track fix games.ssd:mine -o mytrack.bin",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.fix(out, args[0]) },
	}
	out.register(cmd, "write the mended track to `FILE` (default: over the track's own file)")
	a.jsonFlag(cmd)
	return cmd
}

type fixResult struct {
	Changed bool     `json:"changed"`
	Old     string   `json:"old"`
	New     string   `json:"new"`
	Files   []string `json:"files"`
}

func (a *app) fix(out outputFlags, spec string) error {
	tracks, err := a.openTracks(spec)
	if err != nil {
		return err
	}
	t := tracks[0]
	stored, computed := t.Checksums()
	result := fixResult{Changed: stored != computed, Old: stored.String(), New: computed.String(), Files: []string{}}
	if out.path == "" && result.Changed {
		if err := checkFixableInPlace(t); err != nil {
			return err
		}
		out = outputFlags{path: t.From, force: true}
	}
	if out.path != "" {
		t.FixChecksum()
		if err := out.write(t.Bytes()); err != nil {
			return err
		}
		result.Files = []string{out.path}
	}
	switch {
	case a.json:
		return printJSON(a, result)
	case result.Changed:
		a.printf("%s: the checksum was %v and is now %v\n", out.path, stored, computed)
	case out.path != "":
		a.printf("%s: the checksum, %v, was right already; copied to %s\n", launch.Label(t), stored, out.path)
	default:
		a.printf("%s: the checksum, %v, is right already\n", launch.Label(t), stored)
	}
	return nil
}

// checkFixableInPlace returns an error unless the track's file holds its bytes and nothing else.
func checkFixableInPlace(t library.Track) error {
	if t.Source != nil {
		return fmt.Errorf(
			`%s is source, which keeps a wrong checksum only while it has a "checksum" line; delete that`, t.From)
	}
	if t.InContainer() {
		return fmt.Errorf(
			"%s is inside another file, which is never changed; name a file for the mended track with -o FILE", t.From)
	}
	return nil
}
