package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
)

func (a *app) disassembleCommand() *cobra.Command {
	var flags machineFlags
	var out outputFlags
	cmd := &cobra.Command{
		Use:   "disassemble TRACK [-o FILE]",
		Short: "Write a track and its hook as source for the assembler",
		Long: `Write a track and its hook as source for the assembler, with labels, the engine's
names and the track's fields. Code is told from data by following it, and by driving
the track. "revs assemble" turns the source back into the same bytes.

` + trackHelp,
		Example: "  revs disassemble brands | less\n" +
			"  revs disassemble brands -o brands.asm && revs debug brands --symbols brands.asm",
		Args: arguments(cobra.ExactArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.disassemble(cmd.Context(), flags, out, args[0])
		},
	}
	flags.register(cmd)
	out.register(cmd, "write to `FILE` (default: standard output)")
	a.jsonFlag(cmd)
	return cmd
}

type disassembleResult struct {
	Name            string   `json:"name"`
	Instructions    int      `json:"instructions"`
	InstructionsRun int      `json:"instructions_run"`
	Source          string   `json:"source"`
	Files           []string `json:"files"`
}

func (a *app) disassemble(ctx context.Context, flags machineFlags, out outputFlags, spec string) error {
	launcher, c, err := a.chooseTrack(flags, spec)
	if err != nil {
		return err
	}
	if sameFile(out.path, c.Track.From) {
		return fmt.Errorf("%s is the track itself; name another file with -o", out.path)
	}
	source, err := launcher.Disassemble(ctx, c)
	if err != nil {
		return err
	}
	result := disassembleResult{
		Name:            c.Track.Name,
		Instructions:    len(source.Instructions),
		InstructionsRun: source.Ran,
		Source:          source.Text,
		Files:           []string{},
	}
	if out.path != "" {
		if err := out.write([]byte(source.Text)); err != nil {
			return err
		}
		result.Files = append(result.Files, out.path)
	}
	switch {
	case a.json:
		return printJSON(a, result)
	case out.path == "":
		a.printf("%s", source.Text)
	default:
		a.printf("Wrote %s to %s. Its hook has %s, of which %d ran.\n",
			result.Name, out.path, words.Count(result.Instructions, "instruction"), result.InstructionsRun)
	}
	return nil
}
