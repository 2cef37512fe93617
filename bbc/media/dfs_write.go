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
	bootByRun   = 2 << 4
)

// DiscName makes a name that DFS allows, and that is none of those taken.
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

// MakeDisc gives a whole single-sided 80-track image that holds some files in
// directory $, and that runs !BOOT on SHIFT-BREAK.
func MakeDisc(title string, files []File) ([]byte, error) {
	if len(files) > discFiles {
		return nil, fmt.Errorf("a disc holds at most %d files, not %d", discFiles, len(files))
	}
	image := make([]byte, sideSize)
	title = title[:min(len(title), titleSize)]
	copy(image[sectorSize:], title[copy(image[:entrySize], title):])
	const sectors = sideSize / sectorSize
	image[headCount], image[headOptions], image[headSize] = byte(len(files)*entrySize), bootByRun|sectors>>8, sectors&0xFF

	sector := catalogueSize / sectorSize
	for i, f := range files {
		if f.Name == "" || len(f.Name) > longestName {
			return nil, fmt.Errorf("%q is not a name of 1 to %d characters", f.Name, longestName)
		}
		if copy(image[sector*sectorSize:], f.Data) < len(f.Data) {
			return nil, fmt.Errorf("%s does not fit on the disc", f.Name)
		}
		at := (len(files) - i) * entrySize // the catalogue runs from the last file to the first
		copy(image[at:], fmt.Sprintf("%-*s%c", longestName, f.Name, defaultDirName))
		entry := image[sectorSize+at:]
		entry[entryTopBits], entry[entryStart] = byte(sector>>8), byte(sector)
		put := func(offset, shift int, n uint32) {
			binary.LittleEndian.PutUint16(entry[offset:], uint16(n))
			entry[entryTopBits] |= byte(n>>16&3) << shift
		}
		put(entryLoad, shiftLoad, f.Load)
		put(entryExec, shiftExec, f.Exec)
		put(entryLength, shiftLength, uint32(len(f.Data)))
		sector += (len(f.Data) + sectorSize - 1) / sectorSize
	}
	return image, nil
}
