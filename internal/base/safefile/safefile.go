// Package safefile writes a file whole or not at all, and replaces an existing file only when asked to.
//
// The data goes into a temporary file in the same folder, which takes the real name once it is
// complete. [Write] does all of that in one call, and [Create] is for data that arrives in parts.
// A device or a pipe cannot be renamed, so it is written directly and may be left half written.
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
	existing, err := os.Stat(path)
	switch {
	case err != nil:
		return createTemporary(path, replace)
	case existing.IsDir():
		return nil, fmt.Errorf("cannot write %s: it is a folder", path)
	case !existing.Mode().IsRegular():
		return openDirect(path)
	case !replace:
		return nil, writeError(path, fs.ErrExist)
	}

	// Replace the file that a link points to, and not the link.
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return nil, err
	}
	f, err := createTemporary(target, replace)
	if err != nil {
		return nil, err
	}
	_ = f.Chmod(existing.Mode().Perm()) // Some file systems have no permissions to keep.
	return f, nil
}

// createTemporary creates the temporary file that will become path.
func createTemporary(path string, replace bool) (*File, error) {
	temporary := filepath.Join(filepath.Dir(path), ".revs-"+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, writeError(path, err)
	}
	return &File{File: file, path: path, replace: replace}, nil
}

// openDirect opens a device or a pipe.
func openDirect(path string) (*File, error) {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, writeError(path, err)
	}
	return &File{File: file, path: path, direct: true}, nil
}

// writeError returns an error that names path. It keeps only the cause of err, whose own
// text would show the temporary name.
func writeError(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Commit closes the file and moves it to its real name.
func (f *File) Commit() error {
	if err := f.finish(); err != nil {
		return writeError(f.path, err)
	}
	return nil
}

func (f *File) finish() error {
	if f.direct {
		return f.Close()
	}
	if err := f.Sync(); err != nil {
		return err
	}
	if err := f.Close(); err != nil {
		return err
	}
	if !f.replace {
		// Unlike a rename, a link fails if the name has been taken meanwhile. Not every file
		// system has links, so any other error falls back to a rename.
		if err := os.Link(f.Name(), f.path); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	return os.Rename(f.Name(), f.path)
}

// Discard removes the temporary file. It leaves a committed file in place.
func (f *File) Discard() {
	_ = f.Close()
	if !f.direct {
		_ = os.Remove(f.Name())
	}
}

// Write writes a whole file. Unless replace is set, it fails with [fs.ErrExist] if there is one already.
func Write(path string, data []byte, replace bool) error {
	f, err := Create(path, replace)
	if err != nil {
		return err
	}
	defer f.Discard()
	if _, err := f.Write(data); err != nil {
		return writeError(f.path, err)
	}
	return f.Commit()
}
