package media

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
)

// An Acorn DFS disc starts with a catalogue of two sectors. Each sector has an
// eight-byte head and then an eight-byte entry for each file. The entries in the
// first sector hold names, and those in the second hold addresses and lengths.
const (
	sectorSize    = 256
	trackSize     = 10 * sectorSize
	sideSize      = 80 * trackSize
	catalogueSize = 2 * sectorSize
	entrySize     = 8
	maxSectors    = 1 << 10 // a sector number has ten bits

	headCount      = sectorSize + 5 // the number of files, times entrySize
	headOptions    = sectorSize + 6 // the boot option, and the top bits of the disc's size
	headSize       = sectorSize + 7 // the low byte of the disc's size in sectors
	bootOptionMask = 0x30
	defaultDirName = '$'
)

// The offsets in an entry of the second sector. The byte at entryTopBits holds the
// top two bits of all four numbers: the start sector's lowest, and the others' at these shifts.
const (
	entryLoad, shiftLoad     = 0, 2
	entryExec, shiftExec     = 2, 6
	entryLength, shiftLength = 4, 4
	entryTopBits             = 6
	entryStart               = 7
)

// watfordMark starts the second catalogue of Watford's 62-file discs.
var watfordMark = bytes.Repeat([]byte{0xAA}, entrySize)

// discEntry is one file's entry in a catalogue.
type discEntry struct {
	name          []byte // seven characters, then the directory
	load, exec    uint32
	start, length int // in bytes
}

func (e discEntry) end() int { return e.start + e.length }

func (e discEntry) overlaps(other discEntry) bool {
	return max(e.start, other.start) < min(e.end(), other.end())
}

// readEntries returns the entries of a catalogue, without checking them.
func readEntries(catalogue []byte) (entries []discEntry) {
	count := int(catalogue[headCount]) / entrySize
	for i := 1; i <= count; i++ {
		at := i * entrySize
		numbers := catalogue[sectorSize+at:]
		topBits := func(shift int) uint32 { return uint32(numbers[entryTopBits] >> shift & 3) }
		number := func(offset, shift int) uint32 {
			return topBits(shift)<<16 | uint32(binary.LittleEndian.Uint16(numbers[offset:]))
		}
		startSector := int(topBits(0))<<8 | int(numbers[entryStart])
		entries = append(entries, discEntry{
			name:   catalogue[at : at+entrySize],
			load:   number(entryLoad, shiftLoad),
			exec:   number(entryExec, shiftExec),
			start:  startSector * sectorSize,
			length: int(number(entryLength, shiftLength)),
		})
	}
	return entries
}

// catalogue returns the entries of the side that data starts with, and reports
// whether there really is a catalogue there. DFS has no signature, and real
// catalogues often declare the wrong size, so the test is that most of the entries
// make sense together.
func catalogue(data []byte) (entries []discEntry, ok bool) {
	if len(data) < catalogueSize {
		return nil, false
	}
	entries = readEntries(data)
	if len(data) >= 2*catalogueSize && bytes.HasPrefix(data[catalogueSize:], watfordMark) {
		entries = append(entries, readEntries(data[catalogueSize:])...)
	}
	size := (int(data[headOptions]&^bootOptionMask)<<8 | int(data[headSize])) * sectorSize
	usualSize := size == sideSize || size == sideSize/2
	if len(entries) == 0 {
		readableTitle := countNameCharacters(data[:entrySize]) == entrySize
		return nil, data[headCount] == 0 && usualSize && readableTitle
	}

	counted, sensible, onePerfect := judgeEntries(entries, len(data))
	// Chance can make one or two sensible entries, so that few need other evidence.
	if sensible <= 2 && !onePerfect && !usualSize {
		return entries, false
	}
	// If the head does not count a whole number of entries, every entry must make sense.
	if data[headCount]%entrySize != 0 {
		return entries, sensible == counted && counted > 1
	}
	return entries, 2*sensible > counted
}

// judgeEntries counts the entries that have any data, and those of them that make
// sense. onePerfect says whether some sensible entry also has a wholly readable
// name and lies within an image of imageSize bytes.
func judgeEntries(entries []discEntry, imageSize int) (counted, sensible int, onePerfect bool) {
	for i, e := range entries {
		if e.length == 0 { // empty files are often there only for their names to draw a picture or a title
			continue
		}
		counted++
		onDisc := e.start >= catalogueSize && e.end() <= maxSectors*sectorSize
		readable := countNameCharacters(e.name)
		if !onDisc || readable <= entrySize/2 || slices.ContainsFunc(entries[:i], e.overlaps) {
			continue
		}
		sensible++
		if e.end() <= imageSize && readable == entrySize {
			onePerfect = true
		}
	}
	return counted, sensible, onePerfect
}

// countNameCharacters counts the bytes that could be part of a name.
func countNameCharacters(name []byte) (count int) {
	for _, c := range name {
		if c == 0 || c&characterMask >= ' ' {
			count++
		}
	}
	return count
}

// isDisc reports whether data has a catalogue at the given offset.
func isDisc(data []byte, at int) bool {
	_, ok := catalogue(skip(data, at))
	return ok
}

// splitSides works out how an image is laid out, and returns the sectors of each side.
func splitSides(image []byte) [][]byte {
	if sides := doubleDensitySides(image); sides != nil {
		return sides
	}
	switch {
	case isDisc(image, trackSize): // the sides take turns, a track at a time
		return deinterleave(image, trackSize)
	case isDisc(image, sideSize): // one 80-track side follows the other
		return [][]byte{image[:sideSize], image[sideSize:]}
	case len(image) == sideSize && isDisc(image, sideSize/2) && !reachesPast(image, sideSize/2):
		// One 40-track side follows the other.
		return [][]byte{image[:sideSize/2], image[sideSize/2:]}
	case len(image) <= maxSectors*sectorSize && !alternateTracksBlank(image, trackSize):
		return [][]byte{image}
	default: // the sides take turns, but the second has no catalogue
		return deinterleave(image, trackSize)
	}
}

// doubleDensitySides returns the sides of a double-density image, which has 16 or 18 sectors to a track, or nil if
// the image is not one. Catalogues often declare the wrong size, so the image's layout must bear that size out.
func doubleDensitySides(image []byte) [][]byte {
	const sizeMask = 0x07 // a double-density disc's size has eleven bits
	if len(image) < catalogueSize {
		return nil
	}
	sectors := int(image[headOptions]&sizeMask)<<8 | int(image[headSize])
	size := sectors * sectorSize
	for _, sectorsPerTrack := range []int{16, 18} {
		track := sectorsPerTrack * sectorSize
		isUsual := sectors == 40*sectorsPerTrack || sectors == 80*sectorsPerTrack
		switch {
		case !isUsual || isDisc(image, trackSize):
		case isDisc(image, track):
			return deinterleave(image, track)
		case isDisc(image, size):
			return [][]byte{image[:size], image[size:]}
		case len(image) == 2*size, alternateTracksBlank(image, track):
			return deinterleave(image, track)
		case len(image) == size:
			return [][]byte{image}
		}
	}
	// Some tools declare the most that ten bits can hold, or a single density's size. The image's own size remains.
	for _, track := range []int{16 * sectorSize, 18 * sectorSize} {
		if len(image) == 2*80*track {
			return deinterleave(image, track)
		}
	}
	return nil
}

// deinterleave returns the two sides of an image in which their tracks alternate.
func deinterleave(image []byte, trackSize int) [][]byte {
	sides := make([][]byte, 2)
	for at := 0; at < len(image); at += trackSize {
		side := at / trackSize % 2
		track := image[at:min(at+trackSize, len(image))]
		sides[side] = append(sides[side], track...)
	}
	return sides
}

// reachesPast reports whether any file in the image's first catalogue ends after offset.
func reachesPast(image []byte, offset int) bool {
	entries, _ := catalogue(image)
	return slices.ContainsFunc(entries, func(e discEntry) bool { return e.end() > offset })
}

// alternateTracksBlank recognises an interleaved image whose second side was never
// used. Every odd track is one byte repeated, although some even track after the first has data.
func alternateTracksBlank(image []byte, trackSize int) bool {
	written := false
	for at := trackSize; at < len(image); at += trackSize {
		track := image[at:min(at+trackSize, len(image))]
		blank := bytes.Count(track, track[:1]) == len(track)
		if at/trackSize%2 == 1 && !blank {
			return false
		}
		written = written || !blank
	}
	return written
}

// readDisc reads a single- or double-sided image.
func readDisc(image []byte) (files []File) {
	const largestImage = 2 * 80 * 18 * sectorSize // both sides of 80 tracks, at double density
	if len(image) > largestImage || !isDisc(image, 0) && !isDisc(image, trackSize) {
		return nil
	}
	for side, data := range splitSides(image) {
		entries, ok := catalogue(data)
		if !ok {
			continue
		}
		for _, e := range slices.Backward(entries) { // into the order on the disc
			f := e.file(data)
			if side == 1 {
				f.Within = []string{"side 2"}
			}
			files = append(files, f)
		}
	}
	return files
}

// file returns the file that the entry describes, with its data from the given side.
func (e discEntry) file(side []byte) File {
	f := File{Name: printableName(e.name[:entrySize-1]), Load: hostAddress(e.load), Exec: hostAddress(e.exec)}
	dir := e.name[entrySize-1] & characterMask
	if dir != defaultDirName && dir > ' ' && dir < asciiDelete {
		f.Name = string(dir) + "." + f.Name
	}
	f.Data = side[min(e.start, len(side)):min(e.end(), len(side))]
	if len(f.Data) < e.length {
		f.Damage = fmt.Errorf("the disc image ends after %d of its %d bytes", len(f.Data), e.length)
	} else if e.length > 0 && e.start < catalogueSize {
		f.Damage = fmt.Errorf("the catalogue puts it at sector %d, which is the catalogue's own", e.start/sectorSize)
	}
	return f
}

// hostAddress widens an 18-bit address to 32 bits. If both top bits are set, the
// address is in the BBC Micro itself and not a second processor, which is written &FFFFxxxx.
func hostAddress(addr uint32) uint32 {
	if addr>>16 == 3 {
		return addr | 0xFFFF0000
	}
	return addr
}
