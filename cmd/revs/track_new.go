package main

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/design"
)

func (a *app) newCommand() *cobra.Command {
	var out outputFlags
	cmd := &cobra.Command{
		Use:     "new [NAME] [-o FILE]",
		Short:   "Write the source of a working track, to edit",
		Example: "  revs track new\n  revs track new \"Misty Vale\" -o vale.toml",
		Args:    arguments(cobra.MaximumNArgs(1)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.newTrack(out, args) },
	}
	out.register(cmd, "write to `FILE` (default: the name, ending in .toml)")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) newTrack(out outputFlags, args []string) error {
	name, path := newTrackNames(args, out.path)
	out.path = path
	if err := out.write(design.Example(name)); err != nil {
		return err
	}
	if err := a.wrote("the source of "+design.PlainName(name), path); err != nil {
		return err
	}
	if !a.json {
		a.printf("Drive it as you edit it:  revs play --watch %s\n", words.ForShell(path))
	}
	return nil
}

// newTrackNames returns a new track's name and path, from the optional NAME argument and -o flag. If only
// one is given, the other is made from it. A NAME that ends in .toml is taken to be the path.
func newTrackNames(args []string, output string) (name, path string) {
	const defaultName = "My Circuit"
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
