package main

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/editor/random"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/design"
)

func (a *app) newCommand() *cobra.Command {
	var out outputFlags
	var seed uint64
	cmd := &cobra.Command{
		Use:     "new [NAME] [-o FILE] [--random SEED]",
		Short:   "Write the source of a working track, to edit",
		Example: "  revs track new\n  revs track new \"Misty Vale\" -o vale.toml\n  revs track new --random 7",
		Args:    arguments(cobra.MaximumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("random") {
				name, path := newTrackNames(args, out.path, "My Circuit")
				return a.newTrack(name, outputFlags{path, out.force}, design.Example(name))
			}
			name, path := newTrackNames(args, out.path, random.Name(seed))
			return a.newTrack(name, outputFlags{path, out.force}, random.Source(seed, name))
		},
	}
	out.register(cmd, "write to `FILE` (default: the name, ending in .toml)")
	cmd.Flags().Uint64Var(&seed, "random", 0, "make up a circuit; the whole number `SEED` chooses which")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) newTrack(name string, out outputFlags, source []byte) error {
	if err := out.write(source); err != nil {
		return err
	}
	if err := a.wrote("the source of "+design.PlainName(name), out.path); err != nil {
		return err
	}
	if !a.json {
		a.printf("Drive it as you edit it:  revs play --watch %s\n", words.ForShell(out.path))
	}
	return nil
}

// newTrackNames returns a new track's name and path, from the optional NAME argument and -o flag. If only
// one is given, the other is made from it. A NAME that ends in .toml is taken to be the path.
func newTrackNames(args []string, output, defaultName string) (name, path string) {
	nameOf := func(path string) string { return withoutExtension(filepath.Base(path)) }
	switch {
	case len(args) == 0 && output == "":
		return defaultName, sourceName(defaultName)
	case output == "" && extension(args[0]) == sourceExtension:
		return nameOf(args[0]), args[0]
	case output == "":
		return args[0], sourceName(args[0])
	case len(args) == 0 || args[0] == output:
		return nameOf(output), output
	default:
		return args[0], output
	}
}

// sourceName returns the usual name of the file for a track's source.
func sourceName(track string) string {
	return strings.ReplaceAll(strings.ToLower(library.FileName(track)), " ", "-") + sourceExtension
}
