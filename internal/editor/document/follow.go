package document

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
)

// Change is what another program has done to a document's files.
type Change int

// The kinds of change.
const (
	NoChange Change = iota
	// Reloaded means that the file has changed, and the document now has its text.
	Reloaded
	// HookChanged means that one of the hook's files has changed.
	HookChanged
	// Conflict means that the file has changed, and so has the document. Neither has been touched.
	Conflict
	// Removed means that the file has gone. The document keeps its text, and counts it as unsaved work.
	Removed
)

// follower is what a document remembers between looks at its files.
type follower struct {
	// seen is the file's content at the last look, and reported is that of the last conflict.
	seen, reported []byte
	missing        int // the number of looks in a row that have found no file
	// hookStamps has the stamp that each of the hook's files had when it was last read.
	hookStamps map[string]string
}

// Follow looks at the document's files, and reports each change once. Call it several times a second.
//
// A text editor may take several steps to save a file. So a change counts only once two looks agree on it.
func (d *Document) Follow() Change {
	if change := d.followSource(); change != NoChange {
		return change
	}
	change := NoChange
	for name, was := range d.hookStamps {
		if now := d.stamp(name); now != was {
			d.hookStamps[name] = now
			change = HookChanged
		}
	}
	return change
}

func (d *Document) followSource() Change {
	const looksToMiss = 5
	if d.Name() == "" {
		return NoChange
	}
	data, err := d.store().Read(d.name)
	if errors.Is(err, fs.ErrNotExist) && d.filed {
		d.missing++
		if d.missing == looksToMiss {
			d.filed = false
			d.base = nil
			return Removed
		}
	}
	if err != nil {
		return NoChange
	}
	d.missing = 0
	steady := bytes.Equal(data, d.seen)
	d.seen = data
	switch {
	case !steady || d.filed && bytes.Equal(data, d.base):
		return NoChange
	case len(data) == 0:
		return NoChange // A slow text editor has emptied the file, and has yet to fill it.
	case bytes.Equal(decode(data), d.Text):
		d.take(data)
		return NoChange
	case !d.Edited():
		d.take(data)
		return Reloaded
	case d.reported != nil && bytes.Equal(data, d.reported):
		return NoChange
	}
	d.reported = append([]byte{}, data...)
	return Conflict
}

// take makes the document agree with a content of its file.
func (d *Document) take(data []byte) {
	d.base = data
	d.seen = data
	d.Text = decode(data)
	d.filed = true
	d.reported = nil
	d.DropDraft()
}

// stamp returns something that changes whenever one of the hook's files does.
func (d *Document) stamp(name string) string {
	info, err := fs.Stat(d.Files(), name)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// followedFiles is the folder of a document's hook, wherever the document is now. It has each file that is
// asked for followed, whether that exists or not.
type followedFiles struct{ document *Document }

func (f followedFiles) Open(name string) (fs.File, error) {
	f.follow(name)
	return f.document.Files().Open(name)
}

func (f followedFiles) Stat(name string) (fs.FileInfo, error) {
	f.follow(name)
	return fs.Stat(f.document.Files(), name)
}

func (f followedFiles) follow(name string) {
	d := f.document
	if d.hookStamps == nil {
		d.hookStamps = map[string]string{}
	}
	if _, followed := d.hookStamps[name]; !followed {
		d.hookStamps[name] = d.stamp(name)
	}
}
