package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/game/symbols"
	"github.com/revs-emu/revs/trackfile"
)

func (a *app) assembleCommand() *cobra.Command {
	var out outputFlags
	cmd := &cobra.Command{
		Use:   "assemble FILE [-o FILE]",
		Short: "Assemble 6502 source, such as a disassembled track",
		Long: `Assemble 6502 source in BeebAsm's syntax, such as "revs disassemble" writes, and write
its bytes to a file. A hook that a track's source names is built by "revs track build" instead.`,
		Example: "  revs assemble brands.asm -o mine.bin && revs track fix mine.bin",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.assemble(out, args[0]) },
	}
	out.register(cmd, "write to `FILE` (default: the source's name, ending in .bin)")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) assemble(out outputFlags, path string) error {
	if out.path == "" {
		out.path = withoutExtension(path) + binaryExtension
	}
	if sameFile(out.path, path) {
		return fmt.Errorf("%s is the source itself; name another file with -o", out.path)
	}
	program, err := symbols.AssembleFile(path)
	if err != nil {
		return err
	}
	if len(program.Code) == 0 {
		return fmt.Errorf("%s assembles to no bytes", path)
	}
	if err := out.write(program.Code); err != nil {
		return err
	}
	track, err := trackfile.Parse(program.Code)
	if err == nil && !track.ChecksumOK() {
		a.warn(fmt.Sprintf(`the track's checksum is wrong, so the game will reject it; run "revs track fix %s"`,
			words.ForShell(out.path)))
	}
	return a.wrote(fmt.Sprintf("%s for %s", words.Count(len(program.Code), "byte"), address(program.Origin)), out.path)
}
