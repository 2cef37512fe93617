// Package media opens the containers in which BBC Micro files are kept, as
// lists of named files: DFS discs (.ssd and .dsd), UEF tapes, raw files with a
// .inf, gzip, zip and folders. It goes by content, never by extension.
//
// It reads what it can: an intact file is delivered even from a damaged
// container, and a damaged file is delivered with the cause. Names are for
// showing and matching only, and must never be used as paths.
package media

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// The limits on what is opened.
const (
	// MaxSize bounds a file, and the total of everything unpacked from it.
	MaxSize = 64 << 20
	// MaxFiles bounds the files in an archive or a folder.
	MaxFiles = 20_000
	// maxNesting bounds containers within containers.
	maxNesting = 5
)

// The errors for input that is past a limit.
var (
	ErrTooLarge = fmt.Errorf("it is, or unpacks to, more than the limit of %d MiB", MaxSize>>20)
	ErrTooMany  = fmt.Errorf("it holds more than the limit of %d files", MaxFiles)
)

// File is a file that is not itself a container.
type File struct {
	// Name is its name on the BBC Micro if that is known, and otherwise on the host.
	Name string
	// Within lists the containers that it is in, outermost first.
	Within     []string
	Load, Exec uint32
	Data       []byte
	// Damage says why Data is not the whole file as it was saved, or is nil.
	Damage error
	// Warning is a doubt that does not stop the file being used, or "".
	Warning string

	hostName string // if a .inf has changed Name
	gzipped  bool
}

// Packed says whether the file was in a container or compressed, so that Data is
// not what the host has at Path.
func (f File) Packed() bool { return len(f.Within) > 0 || f.gzipped }

// Path names the file, as the host knows it, together with its containers.
func (f File) Path() string {
	return strings.Join(append(slices.Clip(f.Within), f.pathName()), ":")
}

func (f File) pathName() string { return cmp.Or(f.hostName, f.Name) }

// Reader opens containers. The zero value is ready to use.
type Reader struct {
	// Known, if set, recognises the files that the caller wants. A disc image has
	// no signature, so this makes sure that none of those is taken for one.
	Known func(data []byte) bool
}

// Unpack gives the files in some data, opening containers within containers.
// Data that is no container, or an empty one, gives one file. The error is for input past a limit.
func (r Reader) Unpack(name string, data []byte) ([]File, error) {
	return r.unpack(File{Name: name, Data: data})
}

func (r Reader) unpack(f File) ([]File, error) {
	if len(f.Data) > MaxSize {
		return nil, ErrTooLarge
	}
	u := unpacker{Reader: r, room: MaxSize}
	if err := u.add(f, 0); err != nil {
		return nil, err
	}
	return u.files, nil
}

type unpacker struct {
	Reader
	files []File
	room  int // bytes that may still be unpacked
}

// spend counts unpacked bytes against the limit.
func (u *unpacker) spend(size int) error {
	if u.room -= size; u.room < 0 {
		return ErrTooLarge
	}
	return nil
}

func (f File) startsWith(signature string) bool { return bytes.HasPrefix(f.Data, []byte(signature)) }

// add lists a file, or what is inside it.
func (u *unpacker) add(f File, depth int) error {
	if len(u.files) >= MaxFiles {
		return ErrTooMany
	}
	if f.startsWith(gzipSignature) && depth < maxNesting {
		plain, err := u.gunzip(f)
		if err != nil {
			return err
		}
		plain.gzipped = true
		return u.add(plain, depth+1)
	}
	inside, err := u.open(f, depth)
	if err != nil {
		return err
	}
	if len(inside) == 0 || f.Damage != nil {
		u.files = append(u.files, f)
	}
	for _, child := range inside {
		child.Within = slices.Concat(f.Within, []string{f.pathName()}, child.Within)
		if err := u.add(child, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// open gives the files directly inside f.
func (u *unpacker) open(f File, depth int) (inside []File, err error) {
	switch {
	case depth >= maxNesting, u.Known != nil && u.Known(f.Data):
		return nil, nil
	case f.startsWith(zipSignature):
		inside, err = u.readZip(f.Data)
		return applyInfs(inside), err
	case f.startsWith(uefSignature):
		return readTape(f.Data) // whose blocks have CRCs of their own
	case f.Damage == nil: // or nothing could tell which of a disc's files the damage is in
		inside = readDisc(f.Data)
	}
	for _, child := range inside { // which may overlap, and be discs themselves
		err = cmp.Or(err, u.spend(len(child.Data)))
	}
	return inside, err
}

// bbcName makes a name from a disc or tape fit to show.
func bbcName(raw []byte) string {
	name := make([]byte, 0, len(raw))
	for _, c := range raw {
		switch c &= 0x7F; {
		case c == 0:
			name = append(name, ' ')
		case c < ' ' || c == 0x7F:
			name = append(name, '?')
		default:
			name = append(name, c)
		}
	}
	if trimmed := strings.TrimSpace(string(name)); trimmed != "" {
		return trimmed
	}
	return "?"
}
