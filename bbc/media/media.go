package media

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/unread"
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
	// Name is the file's name on the BBC Micro if that is known, and otherwise its name on the host.
	Name string
	// Within lists the containers that the file is in, outermost first.
	Within []string
	// Load and Exec are the file's load and execution addresses, or 0 if they are not known.
	Load, Exec uint32
	Data       []byte
	// Damage says why Data is not the whole file as it was saved, or is nil.
	Damage error
	// Warning is a doubt that does not stop the file being used, or "".
	Warning string

	hostName string // the name on the host, if a .inf has changed Name
	gzipped  bool
}

// Packed reports whether the file was in a container or was compressed. If it
// was, reading Path on the host would not produce Data.
func (f File) Packed() bool { return len(f.Within) > 0 || f.gzipped }

// Path returns the names of the file's containers and then its own, joined with
// colons. It uses the name on the host even if a .inf gives another.
func (f File) Path() string {
	return strings.Join(append(slices.Clip(f.Within), f.pathName()), ":")
}

// pathName returns the last part of Path.
func (f File) pathName() string { return cmp.Or(f.hostName, f.Name) }

// Reader opens containers. The zero value is ready to use.
type Reader struct {
	// Known, if set, recognises the files that the caller wants, so that they are
	// never opened as containers. A disc image has no signature, and another file
	// can look like one by chance.
	Known func(data []byte) bool
}

// Unpack returns the files in data, opening containers within containers. If data
// is not a container, or is an empty one, it is returned as a single file with the
// given name. The only errors are [ErrTooLarge] and [ErrTooMany]; damage is
// reported in [File.Damage].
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

// unpacker gathers the files of one input, and keeps it within the limits.
type unpacker struct {
	Reader
	files []File
	room  int // bytes that may still be unpacked
}

// countBytes counts unpacked bytes against the limit.
func (u *unpacker) countBytes(size int) error {
	u.room -= size
	if u.room < 0 {
		return ErrTooLarge
	}
	return nil
}

func (f File) startsWith(signature string) bool { return bytes.HasPrefix(f.Data, []byte(signature)) }

// add adds f to the files or, if f is a container, adds what is inside it. A
// damaged container is added as well as its content, so that the damage is reported.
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

// open returns the files directly inside f, or none if f is not a container.
func (u *unpacker) open(f File, depth int) ([]File, error) {
	switch {
	case depth >= maxNesting, u.Known != nil && u.Known(f.Data):
		return nil, nil
	case f.startsWith(zipSignature) && unread.ByContent(f.Data) != nil:
		return nil, nil // A spreadsheet, for one, is a zip archive, but its parts mean nothing to its user.
	case f.startsWith(zipSignature):
		inside, err := u.readZip(f.Data)
		return applyInfs(inside), err
	case f.startsWith(uefSignature):
		return readTape(f.Data)
	case f.Damage != nil:
		// Zips and tapes have CRCs, but nothing could tell which of a disc's files the damage is in.
		return nil, nil //nolint:nilerr // the caller delivers the damaged file whole
	}
	// A disc's files count against the limit, because they may overlap and may be discs themselves.
	inside := readDisc(f.Data)
	for _, child := range inside {
		if err := u.countBytes(len(child.Data)); err != nil {
			return nil, err
		}
	}
	return inside, nil
}

// The top bit of a character in a name is used as a flag, and is no part of the character.
const (
	characterMask = 0x7F
	asciiDelete   = 0x7F
)

// printableName returns a name from a disc or tape as printable ASCII. It is never empty.
func printableName(raw []byte) string {
	name := make([]byte, 0, len(raw))
	for _, c := range raw {
		c &= characterMask
		switch {
		case c == 0:
			name = append(name, ' ')
		case c < ' ' || c == asciiDelete:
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

// skip returns data without its first n bytes. If data is shorter than that, the result is empty.
func skip(data []byte, n int) []byte { return data[min(n, len(data)):] }
