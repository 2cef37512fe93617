package c64

import (
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// readTape reads a T64, which is an archive and no recording. Its counts and end addresses are often wrong.
func readTape(data foreign.Bytes) (title string, members []foreign.Member, err error) {
	const header, slotSize, slotCount, titleAt, titleSize, aFile, wrongEnd = 64, 32, 34, 40, 24, 1, 0xC3C6
	if err := data.Need(0, header, "the header"); err != nil {
		return "", nil, err
	}
	var slots, positions []int
	// The directory ends where the data starts, whatever the count says.
	for i, first := 0, len(data); i < max(data.U16(slotCount), 1) && (i == 0 || header+i*slotSize < first); i++ {
		at := header + i*slotSize
		if err := data.Need(at, slotSize, "an entry in the directory"); err != nil {
			return "", nil, err
		} else if len(slots) == mostFiles {
			return "", nil, foreign.Errorf(at, "there are more than %d files", mostFiles)
		} else if data[at] == aFile {
			slots, positions, first = append(slots, at), append(positions, data.I32(at+8)), min(first, max(data.I32(at+8), 0))
		}
	}
	for i, at := range slots {
		m := foreign.Member{Name: data.Name(at+16, nameSize), Kind: "prg"}
		from, room, size := positions[i], len(data)-positions[i], data.U16(at+4)-data.U16(at+2)
		last := true
		for _, other := range positions {
			if other > from && other-from <= room {
				room, last = other-from, false
			}
		}
		switch room = min(room, 1<<16); {
		case from < header || from >= len(data):
			m.Damage = foreign.Errorf(at+8, "its data is said to be at byte %d, and the image has %d", from, len(data))
		case data.U16(at+4) == wrongEnd || size <= 0 || size > room && !last:
			size = room
		case size > room:
			m.Damage, size = data.Need(from, size, "its data"), room
		}
		if from >= header && from < len(data) {
			m.Data = slices.Concat(data[at+2:at+4], data[from:][:size])
		}
		members = append(members, m)
	}
	return data.Name(titleAt, titleSize), members, nil
}
