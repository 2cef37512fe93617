// Package media opens the containers in which BBC Micro files are kept, as
// lists of named files. It goes by content, never by extension.
//
// It reads what it can: an intact file is delivered even from a damaged
// container, and a damaged file is delivered with the cause. Names are for
// showing and matching only, and must never be used as paths.
package media

import (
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
}

// Path names the file together with its containers.
func (f File) Path() string { return strings.Join(append(slices.Clip(f.Within), f.Name), ":") }

// Unpack gives the files in some data, opening containers within containers.
// Data that is no container gives one file. The error is for input past a limit.
func Unpack(name string, data []byte) ([]File, error) {
	u := unpacker{room: MaxSize}
	err := u.add(File{Name: name, Data: data})
	return u.files, err
}

type unpacker struct {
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

// add lists a file, or what is inside it.
func (u *unpacker) add(f File) error {
	if len(f.Data) > MaxSize {
		return ErrTooLarge
	}
	if len(u.files) >= MaxFiles {
		return ErrTooMany
	}
	inside, isContainer, err := u.open(f)
	if err != nil {
		return err
	}
	if !isContainer {
		u.files = append(u.files, f)
		return nil
	}
	for _, child := range inside {
		child.Within = slices.Concat(f.Within, []string{f.Name}, child.Within)
		if err := u.add(child); err != nil {
			return err
		}
	}
	return nil
}

// open gives the files directly inside f.
func (u *unpacker) open(f File) (inside []File, isContainer bool, err error) {
	if len(f.Within) >= maxNesting {
		return nil, false, nil
	}
	inside, isContainer = readDisc(f.Data)
	for _, child := range inside {
		if err == nil {
			err = u.spend(len(child.Data))
		}
	}
	return inside, isContainer, err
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
