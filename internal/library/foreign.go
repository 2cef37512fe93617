package library

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/trackfile/convert"
)

// OpenForeign opens a file that is to be imported. If the file is an archive, OpenForeign opens the one
// file in it that can be. columns is as for [convert.OpenTable].
func OpenForeign(path, columns string) (*convert.File, error) {
	data, err := readForeign(path)
	if err != nil {
		return nil, err
	}
	if convert.Recognise(data) {
		return convert.OpenTable(path, data, columns)
	}
	var found Found
	if found.SearchData(path, data) == nil {
		switch {
		case len(found.Importable) == 1:
			inner := found.Importable[0]
			return convert.OpenTable(inner.Path(), inner.Data, columns)
		case len(found.Tracks)+len(found.BuildFailures) > 0:
			return nil, fmt.Errorf(`%s has a Revs track already; "revs track source" turns one into source`, path)
		case found.unreadFormat() != nil && found.others[0].Packed():
			return nil, fmt.Errorf("%s cannot be imported, since it holds %v", path, found.unreadFormat())
		case len(found.Importable) > 1:
			return nil, fmt.Errorf("%s holds several files that could be imported; unpack it, and name one", path)
		}
	}
	return convert.Open(path, data) // This fails, and says what can be imported.
}

// readForeign reads a file that may be a log, and so larger than [media.ReadFile] allows.
// A large file is read straight into a buffer of its own size, so that it is in memory only once.
func readForeign(path string) ([]byte, error) {
	const large = 1 << 20
	info, err := os.Stat(path)
	switch {
	case err != nil || !info.Mode().IsRegular() || info.Size() < large:
		return media.ReadFile(path)
	case info.Size() > convert.MaxLogSize:
		return nil, fmt.Errorf(
			"%s has more than the limit of %d MiB for an import; export fewer laps or fewer channels",
			path, convert.MaxLogSize>>20)
	}
	return os.ReadFile(path)
}

// ExtractFiles returns the whole files in a foreign tape or disc, each with a name that is safe on any
// system and differs from the others in more than case. The error names the damaged files, which are
// left out. path is the tape's or disc's, for that message.
func ExtractFiles(path string, listing convert.Listing) ([]media.File, error) {
	var files []media.File
	var damage []error
	taken := map[string]bool{}
	for _, m := range listing.Members {
		if m.Damage != "" {
			damage = append(damage, fmt.Errorf("%s: %s was not extracted: %s", path, m.Name, m.Damage))
			continue
		}
		name := FileName(m.Name) + "." + m.Kind
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = fmt.Sprintf("%s %d.%s", FileName(m.Name), n, m.Kind)
		}
		taken[strings.ToLower(name)] = true
		files = append(files, media.File{Name: name, Data: m.Data})
	}
	return files, errors.Join(damage...)
}
