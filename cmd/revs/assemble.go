package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/debug/hookfile"
	"github.com/revs-emu/revs/internal/game/symbols"
	"github.com/revs-emu/revs/trackfile"
)

func (a *app) assembleCommand() *cobra.Command {
	var out outputFlags
	cmd := &cobra.Command{
		Use:   "assemble FILE [-o FILE]",
		Short: "Assemble 6502 source, such as a disassembled track",
		Long: `Assemble 6502 source in BeebAsm's syntax, such as "revs disassemble" writes, and write
its bytes to a file. As in BeebAsm, each SAVE writes the file that it names, in the current
folder. A hook that a track's source names is built by "revs track build" instead.`,
		Example: "  revs assemble brands.asm -o mine.bin && revs track fix mine.bin",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.assemble(out, args[0]) },
	}
	out.register(cmd, "write to `FILE` (default: the name in SAVE, or else the source's, ending in .bin)")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) assemble(out outputFlags, path string) error {
	if strings.EqualFold(filepath.Ext(path), ".toml") {
		return fmt.Errorf(`%s is a track's source; run "revs track build %s"`, path, words.ForShell(path))
	}
	source, err := symbols.AssembleFile(path, asm.Options{})
	if err != nil {
		return errors.Join(err, adviceForHook(path))
	}
	code := source.Code
	for _, line := range code.Printed {
		a.notef("%s\n", line)
	}
	a.warn(source.Warnings()...)
	saves, err := nameSaves(source, path, out.path)
	if err != nil {
		return err
	}
	a.warn(layoutWarnings(code)...)

	var files []namedData
	var sizes []string
	for _, save := range saves {
		files = append(files, namedData{path: save.Name, data: save.Code})
		sizes = append(sizes, fmt.Sprintf("%s for %s", words.Count(len(save.Code), "byte"), address(save.Origin)))
	}
	paths, err := writeAll(files, out.force)
	if err != nil {
		return err
	}
	for _, file := range files {
		track, err := trackfile.Parse(file.data)
		if err == nil && !track.ChecksumOK() {
			a.warn(fmt.Sprintf(`the track's checksum is wrong, so the game will reject it; run "revs track fix %s"`,
				words.ForShell(file.path)))
		}
	}
	return a.wrote(strings.Join(sizes, " and "), paths...)
}

// adviceForHook says how to build a file that is part of a track's hook. For any other file it returns nil.
func adviceForHook(path string) error {
	track, _ := hookfile.TrackFor(path) // If no one track has the file, there is no advice to give.
	if track == "" || track == path {
		return nil
	}
	return fmt.Errorf(`it is part of a track's hook; run "revs track build %s"`, words.ForShell(track))
}

// nameSaves returns what is to be written, each with its path as its name. output is the flag -o, or "".
func nameSaves(source symbols.Assembled, path, output string) ([]asm.Saved, error) {
	saves := slices.Clone(source.Code.Saves)
	if len(saves) == 0 {
		saves = []asm.Saved{{Origin: source.Code.Origin, Code: source.Code.Code}}
	}
	if output != "" && len(saves) > 1 {
		return nil, fmt.Errorf("%s has %d SAVEs, but -o names one file; leave it out to write all", path, len(saves))
	}
	taken := map[string]bool{}
	for i, save := range saves {
		name := cmp.Or(output, save.Name, withoutExtension(path)+binaryExtension)
		key := strings.ToLower(filepath.Clean(name)) // Some file systems ignore case.
		isTarget := func(file string) bool { return sameFile(name, source.Path(file)) }
		switch {
		case len(save.Code) == 0:
			return nil, fmt.Errorf("%s assembles to no bytes for %s", path, name)
		case output == "" && save.Name != "" && !filepath.IsLocal(name):
			return nil, fmt.Errorf("%s saves %s, which is outside the current folder; change the SAVE, or use -o",
				path, textfile.Quote(name))
		case slices.ContainsFunc(source.Code.Files, isTarget):
			return nil, fmt.Errorf("%s is the source itself, or a file that it reads; name another file with -o", name)
		case taken[key]:
			return nil, fmt.Errorf("%s saves %s twice; give each SAVE a name of its own", path, name)
		}
		taken[key] = true
		saves[i].Name = name
	}
	return saves, nil
}

// layoutWarnings says where the files have more or less than the code, or an address that was not chosen.
func layoutWarnings(code *asm.Program) []string {
	if len(code.Saves) > 0 {
		return unsavedWarnings(code)
	}
	var warnings []string
	if code.Origin == 0 {
		warnings = append(warnings, "the code starts at &0000; use ORG if it is to run anywhere else")
	}
	next := int(code.Origin)
	for b := range code.Memory() {
		if int(b.Address) > next && int(b.Address) < int(code.Origin)+len(code.Code) {
			return append(warnings, fmt.Sprintf("nothing is assembled from %s to %s, so the file has zeros there; "+
				"use SAVE to choose what is written", address(uint16(next)), address(b.Address-1)))
		}
		next = int(b.Address) + 1
	}
	return warnings
}

// unsavedWarnings names the first byte that was assembled and then neither saved nor copied, if there is one.
func unsavedWarnings(code *asm.Program) []string {
	assembled := map[uint16]bool{} // Memory also has the addresses that were skipped.
	for b := range code.Bytes() {
		assembled[b.Address] = true
	}
	for b := range code.Memory() {
		holds := func(save asm.Saved) bool {
			return b.Address >= save.Origin && int(b.Address-save.Origin) < len(save.Code)
		}
		if assembled[b.Address] && !b.Copied && !slices.ContainsFunc(code.Saves, holds) {
			return []string{fmt.Sprintf("%s:%d: no SAVE takes the code at %s, so it is not written",
				filepath.Base(b.File), b.Line, address(b.Address))}
		}
	}
	return nil
}
