package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/safefile"
)

func (a *app) trackCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "track",
		Short:   "Make, import, explain, check, draw and export tracks",
		Long:    "Make, import, explain, check, draw and export tracks.\n\n" + trackHelp,
		Example: "  revs track info brands\n  revs track check mytrack.bin\n  revs track map silverstone -o map.png",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return cmd.Help()
			}
			return usageError(cmd, fmt.Errorf("%q is not a track command", args[0]))
		},
	}
	cmd.AddCommand(a.newCommand(), a.buildCommand(), a.sourceCommand(), a.importCommand(), a.infoCommand(), a.checkCommand(), a.fixCommand(), a.mapCommand(), a.diffCommand(), a.exportCommand())
	return cmd
}

// openTracks finds one track for each argument.
func (a *app) openTracks(specs ...string) (tracks []library.Track, err error) {
	lib, err := a.openLibrary()
	if err != nil {
		return nil, err
	}
	for _, spec := range specs {
		track, _, err := a.findTrack(lib, spec)
		if err != nil {
			return nil, err
		}
		tracks = append(tracks, track)
	}
	return tracks, nil
}

// chooseTrack finds a track and the machine that would run it.
func (a *app) chooseTrack(flags machineFlags, args []string) (choice, error) {
	lib, err := a.openLibrary()
	if err != nil {
		return choice{}, err
	}
	return a.choose(lib, flags, args)
}

// outputFlags go with every track command that writes.
type outputFlags struct {
	path  string
	force bool
}

func (f *outputFlags) register(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&f.path, "output", "o", "", usage)
	forceFlag(cmd, &f.force)
}

func (f *outputFlags) write(data []byte) error { return safefile.Write(f.path, data, f.force) }

func (f *outputFlags) extension() string { return strings.ToLower(filepath.Ext(f.path)) }

type namedData struct {
	path string
	data []byte
}

// writeAll writes no file unless it can start them all, and gives their paths.
func writeAll(files []namedData, force bool) (paths []string, err error) {
	var started []*safefile.File
	for _, f := range files {
		file, err := safefile.Create(f.path, force)
		if err != nil {
			return nil, err
		}
		defer file.Discard()
		if _, err := file.Write(f.data); err != nil {
			return nil, err
		}
		started, paths = append(started, file), append(paths, f.path)
	}
	for _, file := range started {
		if err := file.Commit(); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	second, err2 := os.Stat(b)
	return err == nil && err2 == nil && os.SameFile(first, second)
}

// wrote reports the files that a command has written.
func (a *app) wrote(what string, paths ...string) error {
	if a.json {
		return printJSON(a, struct {
			Files []string `json:"files"`
		}{paths})
	}
	a.printf("Wrote %s to %s\n", what, strings.Join(paths, " and "))
	return nil
}

func address(addr uint16) string { return fmt.Sprintf("&%04X", addr) }
