package media

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Walk calls visit with each file at a path on the host: a file, what is inside
// it, or everything under a folder. A file in a folder that cannot be read is
// delivered as damaged; hidden folders and files over MaxSize are passed over.
// A .inf stands for the file that it describes.
func (r Reader) Walk(path string, visit func(File)) error {
	info, err := os.Stat(path)
	if err != nil {
		return pathError(path, err)
	}
	if !info.IsDir() {
		return pathError(path, r.walkFile(cmp.Or(describedBy(path), path), visit))
	}
	count := 0
	// The separator makes WalkDir follow path if it is a link.
	root := filepath.Clean(path) + string(filepath.Separator)
	return pathError(path, filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		if count++; count > MaxFiles {
			return ErrTooMany
		}
		switch {
		case err != nil && name == root:
			return err
		case err != nil:
		case entry.IsDir() && name != root && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case worthReading(name) && describedBy(name) == "":
			err = r.walkFile(name, visit)
		}
		if err != nil {
			visit(File{Name: name, Damage: cause(err)})
		}
		return nil
	}))
}

// worthReading passes over a folder's devices, pipes and folders, and files too
// big to be anything of ours.
func worthReading(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() <= MaxSize
}

// describedBy gives the file that a .inf belongs to, or "".
func describedBy(path string) string {
	if data := strings.TrimSuffix(path, filepath.Ext(path)); isInf(path) && worthReading(data) {
		return data
	}
	return ""
}

func (r Reader) walkFile(path string, visit func(File)) error {
	data, err := ReadFile(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	f := File{Name: path, Data: data}
	if i := slices.IndexFunc(infNames(path), worthReading); i >= 0 && !isInf(path) {
		if inf, err := ReadFile(infNames(path)[i]); err == nil {
			f.applyInf(inf)
		}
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

// ReadFile reads a file of up to MaxSize bytes.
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

// pathError puts the path, once, before the cause.
func pathError(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", path, cause(err))
}

func cause(err error) error {
	if wrapped := new(fs.PathError); errors.As(err, &wrapped) {
		return wrapped.Err
	}
	return err
}
