package document

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/library/saves"
)

// These are the editor's folders in the library.
const (
	// DesignsFolder has the sources that were given no other place.
	DesignsFolder = "designs"
	// SharedFolder has the files that were written to be given away.
	SharedFolder = "shared"
	draftsFolder = "drafts"
)

// Extension is that of a source's file.
const Extension = ".toml"

// Store holds files that may be replaced and removed.
type Store interface {
	saves.Store
	// Replace writes a file whole or not at all, whether or not it exists.
	Replace(name string, data []byte) error
	// Remove removes a file, if there is one.
	Remove(name string)
}

// Folder is a store in a folder on the host.
type Folder struct{ saves.Dir }

// FolderAt returns the store in a folder, which need not exist yet.
func FolderAt(dir string) Folder { return Folder{saves.Dir(dir)} }

// Replace keeps the file's mode, and writes through any symbolic link.
func (f Folder) Replace(name string, data []byte) error {
	file := f.Where(name)
	if info, err := os.Stat(file); err == nil && info.Mode().Perm()&0o222 == 0 {
		return fmt.Errorf("cannot write %s: it is read-only", file)
	}
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	return safefile.Write(file, data, true)
}

// Remove removes a file, if it can.
func (f Folder) Remove(name string) { _ = os.Remove(f.Where(name)) }

// AddFile writes a new file, and returns its name. If the name is taken by a file with other content, a
// number is added to it.
func AddFile(store saves.Store, name string, data []byte) (string, error) {
	const mostCopies = 999
	extension := path.Ext(name)
	stem := strings.TrimSuffix(name, extension)
	for number := 2; number <= mostCopies; number++ {
		err := store.Create(name, data)
		if !errors.Is(err, fs.ErrExist) {
			return name, err
		}
		if existing, err := store.Read(name); err == nil && bytes.Equal(existing, data) {
			return name, nil
		}
		name = fmt.Sprintf("%s-%d%s", stem, number, extension)
	}
	return "", fmt.Errorf("there are %d files like %s already; remove some", mostCopies, store.Where(name))
}

// encodingOf returns a file's encoding. Anything but UTF-16 is passed through as it is.
func encodingOf(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM)
	}
	return encoding.Nop
}

// decode returns a file's content as it is edited.
func decode(data []byte) []byte {
	text, _ := encodingOf(data).NewDecoder().Bytes(data) // What is not valid is replaced, and is no error.
	return text
}

// encodeLike returns some text in the encoding of a file's content.
func encodeLike(file, text []byte) []byte {
	data, _ := encodingOf(file).NewEncoder().Bytes(text) // What is not valid is replaced, and is no error.
	return data
}
