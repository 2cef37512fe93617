// Package memfs is a read-only file system held in memory. It lets text that is not on disk, such
// as a line typed in the debugger, be given to code that reads from an [fs.FS].
//
// It holds only files: a folder cannot be opened or listed.
package memfs

import (
	"bytes"
	"io/fs"
	"path"
	"time"
)

// FS maps each file's name to its content.
type FS map[string][]byte

// Open opens the named file.
func (f FS) Open(name string) (fs.File, error) {
	data, found := f[name]
	if !found || !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return &file{Reader: bytes.NewReader(data), name: path.Base(name)}, nil
}

// file is an open file. It is also its own [fs.FileInfo], and its reader supplies Size.
type file struct {
	*bytes.Reader
	name string
}

func (f *file) Stat() (fs.FileInfo, error) { return f, nil }
func (f *file) Name() string               { return f.name }
func (*file) Close() error                 { return nil }
func (*file) Mode() fs.FileMode            { return 0o444 }
func (*file) ModTime() time.Time           { return time.Time{} }
func (*file) IsDir() bool                  { return false }
func (*file) Sys() any                     { return nil }
