package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/safefile"
)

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
