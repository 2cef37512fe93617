// Package saves keeps what a player saves: states, best laps and screenshots. A
// file is only ever added, under the next number, so none is replaced.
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

// Store is files with slashes in their names.
type Store interface {
	// List gives the names in a folder, which need not exist.
	List(folder string) []string
	Read(name string) ([]byte, error)
	// Create fails with [fs.ErrExist] if the name is taken.
	Create(name string, data []byte) error
	// Where says where a file is, for people.
	Where(name string) string
}

func number(name string) int {
	n, _ := strconv.Atoi(strings.TrimSuffix(path.Base(name), path.Ext(name)))
	return n
}

// Newest lists the numbered files of a kind in a folder, from the last to be added.
func Newest(s Store, folder, extension string) (names []string) {
	for _, name := range s.List(folder) {
		if path.Ext(name) == extension && number(name) > 0 {
			names = append(names, path.Join(folder, name))
		}
	}
	slices.SortFunc(names, func(a, b string) int { return number(b) - number(a) })
	return names
}

// Add adds a file, and gives its name.
func Add(s Store, folder, extension string, data []byte) (name string, err error) {
	const tries = 10 // another revs may be adding too
	last := number(append(Newest(s, folder, extension), "")[0])
	for n := 1; n == 1 || n <= tries && errors.Is(err, fs.ErrExist); n++ {
		name = fmt.Sprintf("%s/%04d%s", folder, last+n, extension)
		err = s.Create(name, data)
	}
	return name, err
}

// Dir is a store in a folder on the host.
type Dir string

// Where gives a file's path.
func (d Dir) Where(name string) string { return filepath.Join(string(d), filepath.FromSlash(name)) }

// List gives the names in a folder.
func (d Dir) List(folder string) (names []string) {
	entries, _ := os.ReadDir(d.Where(folder)) // if it cannot be read, Create will say so
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func (d Dir) Read(name string) ([]byte, error) { return media.ReadFile(d.Where(name)) }

// Create writes a file atomically.
func (d Dir) Create(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(d.Where(name)), 0o777); err != nil {
		return errors.New("cannot make a folder: " + err.Error()) // not wrapped: "exists" would mislead
	}
	return safefile.Write(d.Where(name), data, false)
}
