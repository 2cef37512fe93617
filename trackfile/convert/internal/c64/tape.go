package c64

import (
	"bytes"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// A T64 has a header, a directory of slots, and then the files' data.
const (
	t64SlotCountAt = 34
	t64TitleAt     = 40
	t64TitleSize   = 24
	t64HeaderSize  = 64
)

// These are the fields of a slot.
const (
	slotKindAt        = 0
	slotLoadAddressAt = 2
	slotEndAddressAt  = 4
	slotPositionAt    = 8
	slotNameAt        = 16
	slotSize          = 32
)

// isT64 reports whether data starts as a T64 does. Tools disagree about all of the signature
// but its first three letters, and cartridges and tape recordings begin with those too.
func isT64(data []byte) bool {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	return starts("C64") && !starts("C64 CARTRIDGE") && !starts("C64-TAPE-RAW")
}

// slot is an entry for a file in the directory of a T64.
type slot struct {
	at       int // the offset of the entry
	position int // the offset of the file's data
}

// readT64 reads a T64, which is an archive of files and not a recording of a tape.
func readT64(data foreign.Bytes) (directory, error) {
	if err := data.Need(0, t64HeaderSize, "the header"); err != nil {
		return directory{}, err
	}
	slots, err := readSlots(data)
	if err != nil {
		return directory{}, err
	}
	dir := directory{title: data.Name(t64TitleAt, t64TitleSize)}
	for _, s := range slots {
		dir.files = append(dir.files, readT64File(data, s, slots))
	}
	return dir, nil
}

// readSlots returns the slots that hold files. The header's count of slots is often wrong,
// so readSlots always reads the first slot, and it stops where any file's data begins.
func readSlots(data foreign.Bytes) ([]slot, error) {
	const kindFile = 1
	var slots []slot
	dataStart := len(data)
	for i := range max(data.U16(t64SlotCountAt), 1) {
		at := t64HeaderSize + i*slotSize
		if i > 0 && at >= dataStart {
			break
		}
		if err := data.Need(at, slotSize, "an entry in the directory"); err != nil {
			return nil, err
		}
		if len(slots) == maxFiles {
			return nil, foreign.Errorf(at, "there are more than %d files", maxFiles)
		}
		if data[at+slotKindAt] == kindFile {
			s := slot{at: at, position: data.I32(at + slotPositionAt)}
			slots = append(slots, s)
			dataStart = min(dataStart, s.position)
		}
	}
	return slots, nil
}

// readT64File returns the file in a slot, with its load address in front, as it would be on a disc.
// End addresses are often wrong, so an implausible one is replaced by the room that the file has.
func readT64File(data foreign.Bytes, s slot, all []slot) foreign.Member {
	const bogusEndAddress = 0xC3C6 // One converter wrote this for every file.
	m := foreign.Member{Name: data.Name(s.at+slotNameAt, fileNameSize), Kind: "prg"}
	if s.position < t64HeaderSize || s.position >= len(data) {
		m.Damage = foreign.Errorf(s.at+slotPositionAt,
			"its data is said to be at byte %d, and the image has %d", s.position, len(data))
		return m
	}

	room := len(data) - s.position
	isLast := true
	for _, other := range all {
		if other.position > s.position && other.position-s.position <= room {
			room = other.position - s.position
			isLast = false
		}
	}
	room = min(room, memorySize)

	endAddress := data.U16(s.at + slotEndAddressAt)
	size := endAddress - data.U16(s.at+slotLoadAddressAt)
	switch {
	case endAddress == bogusEndAddress || size <= 0 || size > room && !isLast:
		size = room
	case size > room: // The image has been cut short.
		m.Damage = data.Need(s.position, size, "its data")
		size = room
	}
	loadAddress := data[s.at+slotLoadAddressAt:][:2]
	m.Data = slices.Concat(loadAddress, data[s.position:][:size])
	return m
}
