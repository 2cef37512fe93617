package c64

import (
	"fmt"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const (
	sectorSize     = 256
	mostTracks     = 42
	directoryTrack = 18
)

// address is a sector's. Tracks count from 1.
type address struct{ track, sector int }

func sectorsOn(track int) int {
	switch {
	case track < 1 || track > mostTracks:
		return 0
	case track <= 17:
		return 21
	case track <= 24:
		return 19
	case track <= 30:
		return 18
	}
	return 17
}

// offset is where a sector is in a D64.
func (a address) offset() (at int) {
	for track := 1; track < a.track; track++ {
		at += sectorsOn(track) * sectorSize
	}
	return at + a.sector*sectorSize
}

// sector is one that could be read, and where it is in its image.
type sector struct {
	data foreign.Bytes
	at   int
}

type disc map[address]sector

// wholeD64 gives the bytes of sectors in an image of some size, which may have an error code for each too, or 0.
func wholeD64(size int) int {
	for _, tracks := range []int{35, 40, mostTracks} {
		if whole := (address{track: tracks + 1}).offset(); size == whole || size == whole+whole/sectorSize {
			return whole
		}
	}
	return 0
}

// isD64 goes by the size or, for an image that has been cut short, by the start of its map of free sectors.
func isD64(data []byte) bool {
	at := address{track: directoryTrack}.offset()
	return wholeD64(len(data)) > 0 || len(data) > at+sectorSize && len(data) < (address{track: mostTracks + 1}).offset() && string(data[at:at+3]) == "\x12\x01A"
}

func readD64(data []byte) disc {
	if whole := wholeD64(len(data)); whole > 0 {
		data = data[:whole]
	}
	d := disc{}
	for track := 1; track <= mostTracks; track++ {
		for n := range sectorsOn(track) {
			if at := (address{track, n}).offset(); at+sectorSize <= len(data) {
				d[address{track, n}] = sector{data[at:][:sectorSize], at}
			}
		}
	}
	return d
}

// chain follows the links from a sector, which is named at a byte of the image.
func (d disc) chain(a address, namedAt int) (sectors []sector, err error) {
	for seen := map[address]bool{}; a.track != 0; {
		s, present := d[a]
		switch {
		case seen[a]:
			return sectors, foreign.Errorf(namedAt, "the links go round in a loop, back to track %d sector %d", a.track, a.sector)
		case a.sector >= sectorsOn(a.track):
			return sectors, foreign.Errorf(namedAt, "a link leads to track %d sector %d, which no disc has", a.track, a.sector)
		case !present:
			return sectors, foreign.Errorf(namedAt, "a link leads to track %d sector %d, which is unreadable or past the end of the image", a.track, a.sector)
		}
		seen[a], sectors = true, append(sectors, s)
		a, namedAt = address{int(s.data[0]), int(s.data[1])}, s.at
	}
	return sectors, nil
}

// files gives all that the directory lists as far as it can be read, with any error that stopped it.
func (d disc) files() (title string, members []foreign.Member, err error) {
	const entrySize, titleAt = 32, 0x90
	first := address{directoryTrack, 1}
	if s, present := d[address{track: directoryTrack}]; present {
		title = s.data.Name(titleAt, nameSize)
	}
	directory, err := d.chain(first, 0)
	if err != nil {
		err = fmt.Errorf("its directory is damaged: %w", err)
	}
	for _, s := range directory {
		for at := 0; at < sectorSize && len(members) < mostFiles; at += entrySize {
			entry := s.data[at:]
			kind := [8]string{1: "seq", 2: "prg", 3: "usr", 4: "rel"}[entry[2]&7]
			if kind == "" {
				continue
			}
			m := foreign.Member{Name: entry.Name(5, nameSize), Kind: kind}
			var sectors []sector
			sectors, m.Damage = d.chain(address{int(entry[3]), int(entry[4])}, s.at+at+3)
			for _, s := range sectors {
				end := sectorSize
				if s.data[0] == 0 {
					end = max(int(s.data[1])+1, 2)
				}
				m.Data = append(m.Data, s.data[2:end]...)
			}
			members = append(members, m)
		}
	}
	return title, members, err
}
