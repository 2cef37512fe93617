package document

import (
	"cmp"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/revs-emu/revs/internal/base/memfs"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/design"
)

// unnamed stands for the file's name in the messages about a source that has no file.
const unnamed = "circuit" + Extension

// Options returns what the builder needs for the source's hook. Whichever files the builder reads are then
// followed for changes, so only the document's own goroutine may build with these options.
func (d *Document) Options() design.Options {
	return design.Options{Files: followedFiles{d}, Symbols: game.SharedSymbols()}
}

// Build builds the text as it is now.
func (d *Document) Build() (library.Track, error) {
	t, _, err := d.build()
	return t, err
}

// build also returns the hook's files that the builder read.
func (d *Document) build() (library.Track, memfs.FS, error) {
	var asked []string
	options := d.Options()
	options.Files = loggedFiles{options.Files, &asked}
	from := cmp.Or(d.Where(), unnamed)
	result, err := design.Build(from, d.Text, options)
	source := &library.Source{Text: d.Text, Result: result}
	if d.carried == nil {
		source.Dir = d.hostFolder()
	}
	hook := memfs.FS{}
	for _, name := range asked {
		if data, err := fs.ReadFile(d.Files(), name); err == nil {
			hook[name] = data
		}
		source.Files = append(source.Files, filepath.Join(source.Dir, filepath.FromSlash(name)))
	}
	if err != nil {
		return library.Track{}, hook, err
	}
	name := cmp.Or(result.Track.Name(), "Circuit")
	return library.Track{Track: result.Track, Name: name, From: from, Source: source}, hook, nil
}

// loggedFiles is a folder that logs the name of each file that is asked for.
type loggedFiles struct {
	files fs.FS
	names *[]string
}

func (f loggedFiles) Open(name string) (fs.File, error) {
	f.add(name)
	return f.files.Open(name)
}

// Stat does not open the file, which could wait for ever if that is a pipe.
func (f loggedFiles) Stat(name string) (fs.FileInfo, error) {
	f.add(name)
	return fs.Stat(f.files, name)
}

func (f loggedFiles) add(name string) {
	if !slices.Contains(*f.names, name) {
		*f.names = append(*f.names, name)
	}
}
