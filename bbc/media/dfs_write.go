package media

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
)

// The limits of a DFS disc.
const (
	discFiles   = 31
	longestName = entrySize - 1
	titleSize   = 12
)

// bootByRun is the boot option that makes SHIFT-BREAK run !BOOT as machine code.
const bootByRun = 2 << 4

// DiscName turns a name into one that DFS allows: up to seven capitals and digits.
// If the result is among those taken, it is given a number at the end.
func DiscName(name string, taken ...string) string {
	base := strings.Map(func(c rune) rune {
		if 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' {
			return c
		}
		return -1
	}, strings.ToUpper(name))
	if base == "" {
		base = "FILE"
	}
	name = base[:min(len(base), longestName)]
	for n := 2; slices.Contains(taken, name); n++ {
		suffix := fmt.Sprint(n)
		name = base[:min(len(base), longestName-len(suffix))] + suffix
	}
	return name
}

// MakeDisc returns a whole single-sided 80-track image that holds the files in
// directory $. The disc runs !BOOT on SHIFT-BREAK.
func MakeDisc(title string, files []File) ([]byte, error) {
	if len(files) > discFiles {
		return nil, fmt.Errorf("a disc holds at most %d files, not %d", discFiles, len(files))
	}
	image := make([]byte, sideSize)
	writeHead(image, title, len(files))

	sector := catalogueSize / sectorSize
	for i, f := range files {
		if f.Name == "" || len(f.Name) > longestName {
			return nil, fmt.Errorf("%q is not a name of 1 to %d characters", f.Name, longestName)
		}
		copied := copy(image[sector*sectorSize:], f.Data)
		if copied < len(f.Data) {
			return nil, fmt.Errorf("%s does not fit on the disc", f.Name)
		}
		writeEntry(image, len(files)-i, f, sector) // the catalogue runs from the last file to the first
		sector += (len(f.Data) + sectorSize - 1) / sectorSize
	}
	return image, nil
}

// writeHead writes the heads of the catalogue's two sectors. The title is split between them.
func writeHead(image []byte, title string, fileCount int) {
	title = title[:min(len(title), titleSize)]
	copied := copy(image[:entrySize], title)
	copy(image[sectorSize:], title[copied:])

	const sectors = sideSize / sectorSize
	image[headCount] = byte(fileCount * entrySize)
	image[headOptions] = bootByRun | sectors>>8
	image[headSize] = sectors & 0xFF
}

// writeEntry writes the catalogue entry of a file that starts at the given sector. Entries are numbered from 1.
func writeEntry(image []byte, number int, f File, sector int) {
	at := number * entrySize
	copy(image[at:], fmt.Sprintf("%-*s%c", longestName, f.Name, defaultDirName))

	entry := image[sectorSize+at:]
	entry[entryTopBits] = byte(sector >> 8)
	entry[entryStart] = byte(sector)
	put := func(offset, shift int, n uint32) {
		binary.LittleEndian.PutUint16(entry[offset:], uint16(n))
		entry[entryTopBits] |= byte(n>>16&3) << shift
	}
	put(entryLoad, shiftLoad, f.Load)
	put(entryExec, shiftExec, f.Exec)
	put(entryLength, shiftLength, uint32(len(f.Data)))
}
