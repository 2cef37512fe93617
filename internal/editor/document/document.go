package document

import (
	"bytes"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/revs-emu/revs/internal/base/memfs"
)

// Document is a source that is being edited, and its file. Only one goroutine may use it.
type Document struct {
	// Text is the source as it is being edited. The editor sets it.
	Text []byte

	// library keeps the drafts, and any source that has no other place.
	library Store
	// dir is the folder on the host that has the file, or "" if the file is in the library.
	dir string
	// name is the file's name in that place. It is "" until the first save of a document that was given none.
	name string
	// suggested says that the name may be changed if it is taken.
	suggested bool
	// filed says that the document has been read from its file, or written to it.
	filed bool
	// base is the file's content when it was last read or written. With no file, it is the text at the start.
	base []byte
	// carried has the hook's files that came in a link, until they are saved. Otherwise it is nil.
	carried memfs.FS

	draftName string // "" until a draft has been kept
	follower
}

// store returns the place that has the document's file.
func (d *Document) store() Store {
	if d.dir == "" {
		return d.library
	}
	return FolderAt(d.dir)
}

// Name returns the name of the document's file, without its folder. It is "" if none has been chosen yet.
func (d *Document) Name() string {
	if d.name == "" || d.suggested {
		return ""
	}
	return path.Base(d.name)
}

// Where returns the place of the document's file in words, or "" if none has been chosen yet.
func (d *Document) Where() string {
	if d.Name() == "" {
		return ""
	}
	return d.store().Where(d.name)
}

// Edited reports whether the document has work that is in no file.
func (d *Document) Edited() bool { return !bytes.Equal(d.Text, decode(d.base)) }

// Unsaved reports whether saving would write anything.
func (d *Document) Unsaved() bool { return d.Edited() || !d.filed && len(d.Text) > 0 }

// Files returns the folder from which the source's hook is read.
func (d *Document) Files() fs.FS {
	if d.carried != nil {
		return d.carried
	}
	if d.name == "" {
		return memfs.FS{}
	}
	if folder := d.hostFolder(); folder != "" {
		return os.DirFS(folder)
	}
	return storedFolder{d.store(), path.Dir(d.name)}
}

// hostFolder returns the folder on the host that has the file, or "" if there is none.
func (d *Document) hostFolder() string {
	if folder, onHost := d.store().(Folder); onHost && d.name != "" {
		return filepath.Dir(folder.Where(d.name))
	}
	return ""
}

// storedFolder lets a hook be read from a folder of a store.
type storedFolder struct {
	store  Store
	folder string
}

func (f storedFolder) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	data, err := f.store.Read(path.Join(f.folder, name))
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	return memfs.FS{name: data}.Open(name)
}
