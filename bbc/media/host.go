package media

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/revs-emu/revs/internal/base/unread"
)

// Walk calls visit with each file at a path on the host. The path may be a plain
// file, a container or a folder. The path of a .inf stands for the file that it describes.
//
// A folder is searched with everything beneath it, except hidden folders and files
// over [MaxSize]. A file in it that cannot be read is delivered as damaged.
func (r Reader) Walk(path string, visit func(File)) error {
	info, err := os.Stat(path)
	if err != nil {
		return pathError(path, err)
	}
	if info.IsDir() {
		return pathError(path, r.walkFolder(path, visit))
	}
	file := cmp.Or(describedBy(path), path)
	return pathError(path, r.walkFile(file, visit))
}

// walkFolder visits the files beneath a folder.
func (r Reader) walkFolder(path string, visit func(File)) error {
	count := 0
	// The separator makes WalkDir follow path if it is a link.
	root := filepath.Clean(path) + string(filepath.Separator)
	return filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		count++
		if count > MaxFiles {
			return ErrTooMany
		}
		switch {
		case err != nil && name == root:
			return err
		case err != nil: // it is delivered as damage below
		case entry.IsDir() && name != root && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case worthReading(name) && describedBy(name) == "":
			err = r.walkFile(name, visit)
		}
		if err != nil {
			visit(File{Name: name, Damage: cause(err)})
		}
		return nil
	})
}

// worthReading reports whether path is a regular file of up to MaxSize bytes, and
// so not a device, a pipe or a folder.
func worthReading(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() <= MaxSize
}

// describedBy returns the path of the file that a .inf describes. It returns "" if
// path is not a .inf, or if that file is not there.
func describedBy(path string) string {
	described := strings.TrimSuffix(path, filepath.Ext(path))
	if isInf(path) && worthReading(described) {
		return described
	}
	return ""
}

// readInf returns the content of the .inf that stands beside a file, if there is one.
func readInf(path string) (inf []byte, ok bool) {
	if isInf(path) {
		return nil, false
	}
	for _, name := range infNames(path) {
		if worthReading(name) {
			inf, err := ReadFile(name)
			return inf, err == nil
		}
	}
	return nil, false
}

// walkFile visits one file on the host, or what is inside it. Its errors leave the path for the caller to add.
func (r Reader) walkFile(path string, visit func(File)) error {
	data, err := ReadFile(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	f := File{Name: path, Data: data}
	if inf, ok := readInf(path); ok {
		f.applyInf(inf)
	}
	files, err := r.unpack(f)
	if err != nil {
		return err
	}
	for _, f := range files {
		visit(f)
	}
	return nil
}

// ReadFile reads a file of up to [MaxSize] bytes. Its errors start with the path.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, pathError(path, err)
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Size() > MaxSize {
		return nil, pathError(path, ErrTooLarge)
	}
	data, err := io.ReadAll(io.LimitReader(file, MaxSize+1))
	if err == nil && len(data) > MaxSize {
		err = ErrTooLarge
	}
	return data, pathError(path, err)
}

// pathError returns an error that names the path once, before the cause. It returns nil if err is nil.
func pathError(path string, err error) error {
	if err == nil {
		return nil
	}
	// Videos and extracts of maps are often too large to read, and a smaller one would be no more use.
	if format := unread.ByName(path); format != nil && errors.Is(err, ErrTooLarge) {
		return fmt.Errorf("%s: %w; by its name it is %v", path, ErrTooLarge, format)
	}
	return fmt.Errorf("%s: %w", path, cause(err))
}

// cause returns err without the operation and path that package os adds.
func cause(err error) error {
	var wrapped *fs.PathError
	if errors.As(err, &wrapped) {
		return wrapped.Err
	}
	return err
}
