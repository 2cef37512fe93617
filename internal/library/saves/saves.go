// Package saves keeps what a player saves: states, best laps and screenshots.
//
// Each kind has a folder in a [Store], and its files are numbered. [Add] writes a file under the next number,
// so nothing is ever replaced, and [Newest] lists the files from the latest back. [Dir] is the store on a
// desktop. The web page has one of its own.
package saves

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/safefile"
)

// Store holds files. Their names use slashes on every system.
type Store interface {
	// List returns the names of the files in a folder, without the folder. The folder need not exist.
	List(folder string) []string
	// Read returns a file's content.
	Read(name string) ([]byte, error)
	// Create adds a file. It fails with [fs.ErrExist] if the name is taken.
	Create(name string, data []byte) error
	// Where returns a file's place in words, for a message.
	Where(name string) string
}

// Number returns the number in a file's name, or 0 if it has none.
func Number(name string) int {
	n, _ := strconv.Atoi(strings.TrimSuffix(path.Base(name), path.Ext(name)))
	return n
}

// Newest returns the full names of the numbered files in a folder that have an extension, newest first.
func Newest(s Store, folder, extension string) []string {
	var names []string
	for _, name := range s.List(folder) {
		if path.Ext(name) == extension && Number(name) > 0 {
			names = append(names, path.Join(folder, name))
		}
	}
	slices.SortFunc(names, func(a, b string) int { return Number(b) - Number(a) })
	return names
}

// Add writes a file under the next number in a folder, and returns its name.
func Add(s Store, folder, extension string, data []byte) (name string, err error) {
	const maxTries = 10 // Another revs may be taking numbers too.
	last := 0
	if names := Newest(s, folder, extension); len(names) > 0 {
		last = Number(names[0])
	}
	for try := 1; try <= maxTries; try++ {
		name = fmt.Sprintf("%s/%04d%s", folder, last+try, extension)
		err = s.Create(name, data)
		if !errors.Is(err, fs.ErrExist) {
			break
		}
	}
	return name, err
}

// Dir is a store in a folder on the host.
type Dir string

// Where returns a file's path on the host.
func (d Dir) Where(name string) string { return filepath.Join(string(d), filepath.FromSlash(name)) }

// List returns the names in a folder.
func (d Dir) List(folder string) []string {
	entries, _ := os.ReadDir(d.Where(folder)) // A folder that cannot be read is treated as empty.
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// Read returns a file's content.
func (d Dir) Read(name string) ([]byte, error) { return media.ReadFile(d.Where(name)) }

// Create writes a new file atomically, making its folder if need be.
func (d Dir) Create(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(d.Where(name)), 0o777); err != nil {
		// The error is not wrapped, because fs.ErrExist from here would not mean that the name is taken.
		return errors.New("cannot make a folder: " + err.Error())
	}
	return safefile.Write(d.Where(name), data, false)
}
