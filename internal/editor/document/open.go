package document

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/memfs"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/trackfile/design"
)

// New returns a document that has no file yet, and will be saved in the library. The text may be empty.
func New(library Store, text []byte) *Document {
	text = decode(text)
	return &Document{library: library, Text: text, base: text}
}

// IsSource reports whether a path on the host is a source's, or is that of a source still to be written.
func IsSource(file string) bool {
	if strings.EqualFold(filepath.Ext(file), Extension) {
		// CONTAINER:NAME may end like a source too.
		container, _, _ := strings.Cut(file[len(filepath.VolumeName(file)):], ":")
		_, err := os.Stat(file)
		info, containerErr := os.Stat(filepath.VolumeName(file) + container)
		return err == nil || containerErr != nil || info.IsDir()
	}
	data, err := media.ReadFile(file)
	return err == nil && design.Recognise(data)
}

// Open returns the document in a file on the host. The file need not build, nor even exist, but its folder must.
func Open(library Store, file string) (*Document, error) {
	file, err := filepath.Abs(file)
	if err != nil {
		return nil, err
	}
	d := &Document{library: library, dir: filepath.Dir(file), name: filepath.Base(file)}
	data, err := d.store().Read(d.name)
	if errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Stat(d.dir); err != nil {
			return nil, errors.New("there is no folder " + d.dir + " to save in; make it first")
		}
		return d, nil
	}
	if err != nil {
		return nil, err
	}
	d.take(data)
	return d, nil
}

// Designs returns the documents that have been saved in the library, in the order of their names.
func Designs(library Store) (designs []*Document) {
	for _, name := range slices.Sorted(slices.Values(library.List(DesignsFolder))) {
		if path.Ext(name) != Extension {
			name = path.Join(name, name+Extension) // It may be the folder of a source that has a hook.
		}
		d := &Document{library: library, name: path.Join(DesignsFolder, name)}
		if data, err := library.Read(d.name); err == nil {
			d.take(data)
			designs = append(designs, d)
		}
	}
	return designs
}

// OfTrack returns the document for a track. That is the track's own source, if that is a file. Otherwise it
// is a copy, which will be saved under a new name: beside the track's file, or else in the library.
func OfTrack(library Store, launcher *launch.Launcher, c launch.Choice) (*Document, error) {
	t := c.Track
	for _, d := range Designs(library) {
		if d.Where() == t.From {
			return d, nil
		}
	}
	if t.Source != nil && t.Source.Dir != "" && t.Source.Imported == nil {
		return Open(library, t.From)
	}
	text, err := launcher.Source(c)
	if err != nil {
		return nil, err
	}
	if t.Source != nil && t.Source.Imported != nil {
		text = t.Source.Imported.Source // This is of the latest version.
	}
	return New(library, text), nil
}

// SaveBeside has a document that has no file saved beside a file on the host, with a name like that file's.
func (d *Document) SaveBeside(file string) {
	file, err := filepath.Abs(file)
	if err != nil || d.name != "" {
		return
	}
	d.dir = filepath.Dir(file)
	d.name = strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) + Extension
	d.suggested = true
}

// Copy returns a document with the same text and hook, and no file.
func (d *Document) Copy() *Document {
	copied := New(d.library, d.Text)
	copied.carried = d.hookFiles()
	return copied
}

// hookFiles returns the files of the source's hook, as far as they can be read.
func (d *Document) hookFiles() memfs.FS {
	_, files, _ := d.build() // A source that does not build may still have read some.
	return files
}
