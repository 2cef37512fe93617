package settings

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/safefile"
)

// FileName is the name of the settings file, which is in the library.
const FileName = "settings.toml"

// File is the path of a settings file on the host. The file need not exist.
type File string

// FileIn returns the settings file of the library in a folder.
func FileIn(dir string) File { return File(filepath.Join(dir, FileName)) }

// Load always returns settings. They are the defaults if the file is missing, or has a fault.
func (f File) Load() (*Settings, error) {
	data, err := media.ReadFile(string(f))
	if errors.Is(err, fs.ErrNotExist) {
		return Default(), nil
	}
	if err != nil {
		return Default(), err
	}
	return Parse(string(f), data)
}

// WriteTemplate writes a file for the player to edit, if there is none and one can be written.
func (f File) WriteTemplate() { _ = f.write(Template(), false) }

// Save makes a change to the file as it now is, so that no edit made meanwhile is lost.
func (f File) Save(c Change) error {
	data, err := media.ReadFile(string(f))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	data, err = c.Apply(data)
	if err != nil {
		return fmt.Errorf("%s: %w", f, err)
	}
	return f.write(data, true)
}

func (f File) write(data []byte, replace bool) error {
	if err := os.MkdirAll(filepath.Dir(string(f)), 0o777); err != nil {
		return err
	}
	return safefile.Write(string(f), data, replace)
}
