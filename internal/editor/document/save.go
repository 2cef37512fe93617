package document

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/library"
)

// ErrConflict is the error of a save that would overwrite another program's change.
var ErrConflict = errors.New("the file has been changed by something else")

// Save writes the text to the document's file. A document that has none is given one, which is named for its
// track and replaces nothing. If the file has changed since it was read, Save fails with [ErrConflict].
func (d *Document) Save() error {
	if d.Name() == "" {
		return d.saveFirst()
	}
	data, err := d.store().Read(d.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return d.write(d.store().Create, d.base)
	case err != nil:
		return err
	case bytes.Equal(decode(data), d.Text):
		d.take(data)
		return nil
	case !d.filed || !bytes.Equal(data, d.base):
		return ErrConflict
	}
	return d.write(d.store().Replace, data)
}

// write writes the text in the encoding of some earlier content.
func (d *Document) write(put func(name string, data []byte) error, earlier []byte) error {
	data := encodeLike(earlier, d.Text)
	if err := put(d.name, data); err != nil {
		return err
	}
	d.take(data)
	return nil
}

// saveFirst chooses a name for the document, and saves it there.
func (d *Document) saveFirst() error {
	name := d.name
	if name == "" {
		name = path.Join(DesignsFolder, d.Stem()+Extension)
	}
	if len(d.carried) > 0 {
		// A hook's files get a folder of their own, so that their names clash with no other's.
		folder, err := d.saveCarried(strings.TrimSuffix(name, Extension))
		if err != nil {
			return err
		}
		name = path.Join(folder, path.Base(folder)+Extension)
	}
	name, err := AddFile(d.store(), name, d.Text)
	if err != nil {
		return err
	}
	d.name = name
	d.suggested = false
	d.carried = nil
	d.hookStamps = nil
	d.take(d.Text)
	return nil
}

// saveCarried writes the hook's files into a new folder whose name starts with stem, and returns that name.
func (d *Document) saveCarried(stem string) (folder string, err error) {
	folder = stem
	for number := 2; len(d.store().List(folder)) > 0; number++ {
		folder = fmt.Sprintf("%s-%d", stem, number)
	}
	for _, name := range slices.Sorted(maps.Keys(d.carried)) {
		if err := d.store().Create(path.Join(folder, name), d.carried[name]); err != nil {
			return "", err
		}
	}
	return folder, nil
}

// Stem returns a name for the document's files, with no extension.
func (d *Document) Stem() string {
	if name := d.Name(); name != "" {
		return strings.TrimSuffix(name, path.Ext(name))
	}
	t, err := d.Build()
	if err != nil {
		return strings.TrimSuffix(unnamed, Extension)
	}
	return strings.ToLower(strings.ReplaceAll(library.FileName(t.Name), " ", "-"))
}

// KeepMine ends a conflict by saving the document. What the file had goes into a copy beside it, whose
// name is returned.
func (d *Document) KeepMine() (copyName string, err error) {
	theirs, err := d.store().Read(d.name)
	if err != nil {
		return "", err
	}
	copyName, err = d.keepCopy("other", theirs)
	if err != nil {
		return "", err
	}
	return copyName, d.write(d.store().Replace, theirs)
}

// TakeTheirs ends a conflict by reading the file. What the document had goes into a copy beside it, whose
// name is returned.
func (d *Document) TakeTheirs() (copyName string, err error) {
	theirs, err := d.store().Read(d.name)
	if err != nil {
		return "", err
	}
	copyName, err = d.keepCopy("mine", encodeLike(d.base, d.Text))
	if err != nil {
		return "", err
	}
	d.take(theirs)
	return copyName, nil
}

func (d *Document) keepCopy(whose string, data []byte) (string, error) {
	name, err := AddFile(d.store(), strings.TrimSuffix(d.name, path.Ext(d.name))+"-"+whose+Extension, data)
	return path.Base(name), err
}
