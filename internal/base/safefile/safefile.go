// Package safefile writes files whole or not at all, and replaces none unasked.
package safefile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// File is a file being written under a temporary name.
type File struct {
	*os.File
	path    string
	replace bool
	direct  bool // the path is a device or a pipe, written as it is
}

// Create starts a file. Unless replace is set, it fails with [fs.ErrExist] if
// there is one at path already. Call [File.Commit] to finish, and
// [File.Discard] in any case.
func Create(path string, replace bool) (*File, error) {
	f := &File{path: path, replace: replace}
	info, err := os.Stat(path)
	switch exists := err == nil; {
	case exists && info.IsDir():
		return nil, fmt.Errorf("cannot write %s: it is a folder", path)
	case exists && !info.Mode().IsRegular():
		f.direct = true
		f.File, err = os.OpenFile(path, os.O_WRONLY, 0)
		return f.orError(err)
	case exists && !replace:
		return f.orError(fs.ErrExist)
	case exists: // replace what a link points to, not the link
		if f.path, err = filepath.EvalSymlinks(path); err != nil {
			return nil, err
		}
	}
	temporary := filepath.Join(filepath.Dir(f.path), ".revs-"+rand.Text()+".tmp")
	if f.File, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && info != nil {
		_ = f.Chmod(info.Mode().Perm()) // some file systems have no permissions to keep
	}
	return f.orError(err)
}

func (f *File) orError(err error) (*File, error) {
	if err == nil {
		return f, nil
	}
	if cause := errors.Unwrap(err); cause != nil { // without the temporary name
		err = cause
	}
	return nil, fmt.Errorf("cannot write %s: %w", f.path, err)
}

// Commit gives the file its name.
func (f *File) Commit() error {
	if f.direct {
		_, err := f.orError(f.Close())
		return err
	}
	err := f.Sync()
	if err == nil {
		err = f.Close()
	}
	if err == nil {
		err = f.rename()
	}
	_, err = f.orError(err)
	return err
}

func (f *File) rename() error {
	if !f.replace {
		// A link fails if the name has been taken meanwhile, but not every file system has links.
		if err := os.Link(f.Name(), f.path); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	return os.Rename(f.Name(), f.path)
}

// Discard removes whatever has not been committed.
func (f *File) Discard() {
	_ = f.Close()
	if !f.direct {
		_ = os.Remove(f.Name())
	}
}

// Write writes a whole file.
func Write(path string, data []byte, replace bool) error {
	f, err := Create(path, replace)
	if err != nil {
		return err
	}
	defer f.Discard()
	if _, err := f.Write(data); err != nil {
		_, err = f.orError(err)
		return err
	}
	return f.Commit()
}
