package c64

import (
	"bytes"
	"fmt"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const (
	sectorSize     = 256
	maxDiscTracks  = 42
	directoryTrack = 18
)

// address identifies a sector. Tracks count from 1, and sectors from 0.
type address struct{ track, sector int }

var (
	// mapSector holds the disc's title and its map of free sectors.
	mapSector            = address{directoryTrack, 0}
	firstDirectorySector = address{directoryTrack, 1}
)

// sectorsOn returns the number of sectors on a track. The outer tracks are longer, and hold more.
func sectorsOn(track int) int {
	switch {
	case track < 1 || track > maxDiscTracks:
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

// d64Size returns the size of the sectors on a disc's first few tracks.
func d64Size(tracks int) int {
	size := 0
	for track := 1; track <= tracks; track++ {
		size += sectorsOn(track) * sectorSize
	}
	return size
}

// d64Offset returns where a sector is in a D64.
func (a address) d64Offset() int { return d64Size(a.track-1) + a.sector*sectorSize }

// sector is a sector that could be read.
type sector struct {
	data foreign.Bytes
	at   int // its offset in the image, for messages
}

// link returns the address of the next sector in a chain. In the last sector the track is 0.
func (s sector) link() address { return address{int(s.data[0]), int(s.data[1])} }

// contents returns the bytes of a file that a sector holds.
func (s sector) contents() []byte {
	const linkSize = 2
	if link := s.link(); link.track == 0 {
		lastUsed := link.sector // The last sector has this index in place of a sector number.
		return s.data[linkSize:max(lastUsed+1, linkSize)]
	}
	return s.data[linkSize:]
}

// disc holds the sectors of a disc that could be read.
type disc map[address]sector

// d64SectorBytes returns how many bytes are sectors in a D64 of some size, or 0 if no whole D64 has that size.
// The sectors may be followed by a byte for each, which is an error code.
func d64SectorBytes(imageSize int) int {
	for _, tracks := range []int{35, 40, maxDiscTracks} {
		if size := d64Size(tracks); imageSize == size || imageSize == size+size/sectorSize {
			return size
		}
	}
	return 0
}

// isD64 reports whether data has the size of a D64. An image that has been cut short is known by its map sector.
func isD64(data []byte) bool {
	// The map sector starts with a link to the directory, and the letter of the disc's format.
	const mapStart = "\x12\x01A"
	if d64SectorBytes(len(data)) > 0 {
		return true
	}
	at := mapSector.d64Offset()
	return len(data) > at+sectorSize && len(data) < d64Size(maxDiscTracks) &&
		bytes.HasPrefix(data[at:], []byte(mapStart))
}

// readD64 returns the sectors that are whole in a D64.
func readD64(data []byte) disc {
	if size := d64SectorBytes(len(data)); size > 0 {
		data = data[:size]
	}
	d := disc{}
	for track := 1; track <= maxDiscTracks; track++ {
		for n := range sectorsOn(track) {
			a := address{track, n}
			if at := a.d64Offset(); at+sectorSize <= len(data) {
				d[a] = sector{data[at:][:sectorSize], at}
			}
		}
	}
	return d
}

// chain returns the sectors that are linked together from a first address, which was found at the offset linkAt.
// If a link is bad, chain returns the sectors before it as well as an error.
func (d disc) chain(a address, linkAt int) ([]sector, error) {
	var sectors []sector
	seen := map[address]bool{}
	for a.track != 0 {
		s, present := d[a]
		switch {
		case seen[a]:
			return sectors, foreign.Errorf(linkAt,
				"the links go round in a loop, back to track %d sector %d", a.track, a.sector)
		case a.sector >= sectorsOn(a.track):
			return sectors, foreign.Errorf(linkAt,
				"a link leads to track %d sector %d, which no disc has", a.track, a.sector)
		case !present:
			return sectors, foreign.Errorf(linkAt,
				"a link leads to track %d sector %d, which is unreadable or past the end of the image",
				a.track, a.sector)
		}
		seen[a] = true
		sectors = append(sectors, s)
		a = s.link()
		linkAt = s.at
	}
	return sectors, nil
}

// These are the fields of an entry in the directory.
const (
	entryKindAt = 2
	entryLinkAt = 3 // the track and sector at which the file starts
	entryNameAt = 5
	entrySize   = 32
)

// fileKinds has the name for the low three bits of an entry's kind. An entry with no such name is not a file.
var fileKinds = [8]string{1: "seq", 2: "prg", 3: "usr", 4: "rel"}

// directory returns the disc's title and files.
// If the directory is damaged, it returns the files before the damage as well as an error.
func (d disc) directory() (directory, error) {
	const titleAt = 0x90
	var dir directory
	if s, present := d[mapSector]; present {
		dir.title = s.data.Name(titleAt, fileNameSize)
	}
	sectors, err := d.chain(firstDirectorySector, 0)
	for _, s := range sectors {
		for at := 0; at < sectorSize && len(dir.files) < maxFiles; at += entrySize {
			if m, isFile := d.readFile(s.data[at:], s.at+at); isFile {
				dir.files = append(dir.files, m)
			}
		}
	}
	if err != nil {
		return dir, fmt.Errorf("its directory is damaged: %w", err)
	}
	return dir, nil
}

// readFile returns the file that a directory entry describes. The entry's offset in the image is for messages.
func (d disc) readFile(entry foreign.Bytes, entryAt int) (m foreign.Member, isFile bool) {
	kind := fileKinds[entry[entryKindAt]&7]
	if kind == "" {
		return m, false
	}
	first := address{int(entry[entryLinkAt]), int(entry[entryLinkAt+1])}
	sectors, damage := d.chain(first, entryAt+entryLinkAt)
	m = foreign.Member{Name: entry.Name(entryNameAt, fileNameSize), Kind: kind, Damage: damage}
	for _, s := range sectors {
		m.Data = append(m.Data, s.contents()...)
	}
	return m, true
}
