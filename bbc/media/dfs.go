package media

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
)

// An Acorn DFS disc starts with a catalogue of two sectors. The first holds
// names and the second addresses, eight bytes to a file after an eight-byte head.
const (
	sectorSize    = 256
	trackSize     = 10 * sectorSize
	sideSize      = 80 * trackSize
	catalogueSize = 2 * sectorSize
	entrySize     = 8
	maxSectors    = 1 << 10

	headCount      = sectorSize + 5 // files, times entrySize
	headOptions    = sectorSize + 6 // boot option, and the top of the size
	headSize       = sectorSize + 7 // in sectors
	defaultDirName = '$'
)

// The offsets in the second sector's entry. One byte holds the top two bits of
// all four numbers, at these shifts.
const (
	entryLoad, shiftLoad     = 0, 2
	entryExec, shiftExec     = 2, 6
	entryLength, shiftLength = 4, 4
	entryTopBits             = 6
	entryStart               = 7
)

// watfordMark starts the second catalogue of Watford's 62-file discs.
var watfordMark = bytes.Repeat([]byte{0xAA}, entrySize)

type discEntry struct {
	name          []byte // seven characters, then the directory
	load, exec    uint32
	start, length int // in bytes
}

func (e discEntry) end() int { return e.start + e.length }

func (e discEntry) overlaps(other discEntry) bool {
	return max(e.start, other.start) < min(e.end(), other.end())
}

func readEntries(catalogue []byte) (entries []discEntry) {
	for at := entrySize; at <= int(catalogue[headCount])&^(entrySize-1); at += entrySize {
		numbers := catalogue[sectorSize+at:]
		number := func(offset, shift int) uint32 {
			return uint32(binary.LittleEndian.Uint16(numbers[offset:])) | uint32(numbers[entryTopBits]>>shift&3)<<16
		}
		entries = append(entries, discEntry{
			name: catalogue[at : at+entrySize],
			load: number(entryLoad, shiftLoad), exec: number(entryExec, shiftExec),
			start:  (int(numbers[entryTopBits]&3)<<8 | int(numbers[entryStart])) * sectorSize,
			length: int(number(entryLength, shiftLength)),
		})
	}
	return entries
}

// catalogue gives the entries of the side that starts data, if it has a
// catalogue. DFS has no signature, and the sizes that real catalogues declare
// are often wrong, so the test is that most entries make sense together.
func catalogue(data []byte) (entries []discEntry, ok bool) {
	if len(data) < catalogueSize {
		return nil, false
	}
	entries = readEntries(data)
	if len(data) >= 2*catalogueSize && bytes.HasPrefix(data[catalogueSize:], watfordMark) {
		entries = append(entries, readEntries(data[catalogueSize:])...)
	}
	const bootOption = 0x30
	size := (int(data[headOptions]&^bootOption)<<8 | int(data[headSize])) * sectorSize
	usualHead := size == sideSize || size == sideSize/2
	if len(entries) == 0 {
		return nil, data[headCount] == 0 && usualHead && legible(data[:entrySize]) == entrySize
	}
	counted, sensible, present := 0, 0, false
	for i, e := range entries {
		if e.length == 0 { // catalogue art: names that draw a picture or a title
			continue
		}
		counted++
		clashes := slices.ContainsFunc(entries[:i], e.overlaps)
		if e.start >= catalogueSize && e.end() <= maxSectors*sectorSize && !clashes && legible(e.name) > entrySize/2 {
			sensible++
			present = present || e.end() <= len(data) && legible(e.name) == entrySize
		}
	}
	// Chance can make an entry or two, so those need more to go on. And a count
	// that is not a whole number of entries needs all of them to be right.
	tidy := data[headCount]%entrySize == 0
	return entries, (present || sensible > 2 || usualHead) && (tidy && 2*sensible > counted || sensible == counted && counted > 1)
}

// legible counts the bytes that could be part of a name.
func legible(name []byte) (count int) {
	for _, c := range name {
		if c == 0 || c&0x7F >= ' ' {
			count++
		}
	}
	return count
}

func isDisc(data []byte, at int) bool {
	_, ok := catalogue(data[min(at, len(data)):])
	return ok
}

// splitSides finds how an image is laid out, and gives each side's sectors.
func splitSides(image []byte) [][]byte {
	switch {
	case isDisc(image, trackSize):
	case isDisc(image, sideSize):
		return [][]byte{image[:sideSize], image[sideSize:]}
	case len(image) == sideSize && isDisc(image, sideSize/2) && !reachesPast(image, sideSize/2):
		return [][]byte{image[:sideSize/2], image[sideSize/2:]}
	case len(image) <= maxSectors*sectorSize && !alternateTracksBlank(image):
		return [][]byte{image}
	}
	sides := make([][]byte, 2)
	for at := 0; at < len(image); at += trackSize {
		side := at / trackSize % 2
		sides[side] = append(sides[side], image[at:min(at+trackSize, len(image))]...)
	}
	return sides
}

func reachesPast(image []byte, offset int) bool {
	entries, _ := catalogue(image)
	return slices.ContainsFunc(entries, func(e discEntry) bool { return e.end() > offset })
}

// alternateTracksBlank spots an interleaved image whose second side was never
// used: every other track is filler, though there are files beyond the first.
func alternateTracksBlank(image []byte) bool {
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
	const largestImage = 2 * maxSectors * sectorSize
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

func (e discEntry) file(side []byte) File {
	f := File{Name: bbcName(e.name[:entrySize-1]), Load: hostAddress(e.load), Exec: hostAddress(e.exec)}
	if dir := e.name[entrySize-1] & 0x7F; dir != defaultDirName && dir > ' ' && dir < 0x7F {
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

// hostAddress widens an 18-bit address. Both top bits mean "in the BBC Micro
// itself", which in 32 bits is &FFFFxxxx.
func hostAddress(addr uint32) uint32 {
	if addr>>16 == 3 {
		return addr | 0xFFFF0000
	}
	return addr
}
