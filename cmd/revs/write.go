package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/safefile"
)

// The extensions that choose what a track command writes.
const (
	sourceExtension = ".toml"
	binaryExtension = ".bin"
	discExtension   = ".ssd"
)

// extension returns a path's extension in lower case, with its dot.
func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func withoutExtension(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// outputFlags go with every track command that writes a file.
type outputFlags struct {
	path  string
	force bool
}

func (f *outputFlags) register(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&f.path, "output", "o", "", usage)
	forceFlag(cmd, &f.force)
}

func (f *outputFlags) write(data []byte) error { return safefile.Write(f.path, data, f.force) }

// namedData is a file that is waiting to be written.
type namedData struct {
	path string
	data []byte
}

// writeAll writes some files and returns their paths. It gives none of them its name until all have been
// written, so one bad path leaves nothing behind.
func writeAll(files []namedData, force bool) ([]string, error) {
	var paths []string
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
		started = append(started, file)
		paths = append(paths, f.path)
	}
	for _, file := range started {
		if err := file.Commit(); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// sameFile reports whether two paths lead to one existing file.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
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
