package main

import (
	"path/filepath"
	"strings"

	"github.com/revs-emu/revs/internal/base/words"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/design"
)

const sourceExtension = ".toml"

func (a *app) newCommand() *cobra.Command {
	var out outputFlags
	cmd := &cobra.Command{
		Use:     "new [NAME] [-o FILE]",
		Short:   "Write the source of a working track, to edit",
		Example: "  revs track new\n  revs track new \"Misty Vale\" -o vale.toml",
		Args:    arguments(cobra.MaximumNArgs(1)),
		RunE: func(_ *cobra.Command, args []string) error {
			name := "My Circuit"
			if len(args) > 0 && out.path == "" && strings.EqualFold(filepath.Ext(args[0]), sourceExtension) {
				out.path = args[0]
			} else if len(args) > 0 {
				name = args[0]
			}
			if out.path == "" {
				out.path = sourceName(name)
			} else if len(args) == 0 || args[0] == out.path {
				name = strings.TrimSuffix(filepath.Base(out.path), filepath.Ext(out.path))
			}
			if err := out.write(design.Example(name)); err != nil {
				return err
			}
			err := a.wrote("the source of "+design.PlainName(name), out.path)
			if !a.json {
				a.printf("Drive it as you edit it:  revs play --watch %s\n", words.ForShell(out.path))
			}
			return err
		},
	}
	out.register(cmd, "write to `FILE` (default: the name, ending in .toml)")
	a.jsonFlag(cmd)
	return cmd
}

// sourceName gives the usual file for a track's source.
func sourceName(track string) string {
	return strings.ReplaceAll(strings.ToLower(library.FileName(track)), " ", "-") + sourceExtension
}
