package c64

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// A G64 has a header, and then a table with the offset of each half track, or 0 for one that is absent.
// At that offset are a 16-bit length and that many bytes of raw bits.
const (
	g64Signature    = "GCR-1541"
	g64VersionAt    = 8
	g64HalfTracksAt = 9
	g64TableAt      = 12
	g64EntrySize    = 4
	g64LengthSize   = 2
)

func isG64(data []byte) bool { return bytes.HasPrefix(data, []byte(g64Signature)) }

// readG64 decodes every sector of a G64 that is undamaged. It ignores the half tracks between the whole ones.
func readG64(data foreign.Bytes) (disc, error) {
	if err := data.Need(0, g64TableAt, "the header"); err != nil {
		return nil, err
	}
	if version := data[g64VersionAt]; version != 0 {
		return nil, foreign.Errorf(g64VersionAt,
			"this is version %d of the format, and only version 0 is read", version)
	}
	halfTracks := int(data[g64HalfTracksAt])
	if err := data.Need(g64TableAt, g64EntrySize*halfTracks, "the table of tracks"); err != nil {
		return nil, err
	}
	d := disc{}
	for entry := 0; entry < min(halfTracks, 2*maxDiscTracks); entry += 2 {
		lengthAt := data.I32(g64TableAt + g64EntrySize*entry)
		if lengthAt == 0 {
			continue
		}
		track := 1 + entry/2
		name := fmt.Sprint("track ", track)
		if err := data.Need(lengthAt, g64LengthSize, "the length of "+name); err != nil {
			return nil, err
		}
		at := lengthAt + g64LengthSize
		length := data.U16(lengthAt)
		if err := data.Need(at, length, name); err != nil {
			return nil, err
		}
		d.decodeTrack(track, bitRing(data[at:][:length]), at)
	}
	return d, nil
}

// bitRing is the raw bits of one track, high bit first. The track is a circle, so an index may run past its end.
type bitRing []byte

func (r bitRing) bit(at int) int { return int(r[at/8%len(r)] >> (7 - at%8) & 1) }

// gcrCodes has the five bits that stand for each nibble in group coded recording.
var gcrCodes = []int{
	0b01010, 0b01011, 0b10010, 0b10011, 0b01110, 0b01111, 0b10110, 0b10111,
	0b01001, 0b11001, 0b11010, 0b11011, 0b01101, 0b11101, 0b11110, 0b10101,
}

// decode returns the size bytes that are recorded from a bit onwards, or nil if any code among them is invalid.
func (r bitRing) decode(at, size int) []byte {
	const codeBits = 5
	block := make([]byte, size)
	for i := range 2 * size {
		code := 0
		for range codeBits {
			code = code<<1 | r.bit(at)
			at++
		}
		nibble := slices.Index(gcrCodes, code)
		if nibble < 0 {
			return nil
		}
		block[i/2] = block[i/2]<<4 | byte(nibble)
	}
	return block
}

// A sector is recorded as a header block and then a data block. Each block follows a run of ones, called a sync,
// and starts with a mark that says which kind it is.
const (
	minSyncBits = 10

	// After its mark, a header block has a checksum, the sector, the track, and two bytes of the disc's ID.
	headerMark      = 0x08
	headerSectorAt  = 2
	headerTrackAt   = 3
	headerBlockSize = 6

	// After its mark, a data block has the sector's bytes and a checksum.
	dataMark      = 0x07
	dataBlockSize = 1 + sectorSize + 1
)

// isValidBlock reports whether a block starts with a mark and has the right checksum.
// The checksum makes the exclusive or of all the bytes after the mark zero.
func isValidBlock(block []byte, mark byte) bool {
	if block == nil || block[0] != mark {
		return false
	}
	var sum byte
	for _, b := range block[1:] {
		sum ^= b
	}
	return sum == 0
}

// decodeTrack adds the undamaged sectors of a track to the disc. The track's offset in the image is for messages.
// It goes round twice, since a sector may lie across the place where the image starts the track.
func (d disc) decodeTrack(track int, r bitRing, trackAt int) {
	const noSector = -1
	number := noSector // from the previous block, if that was a header
	ones := 0
	for at := range 2 * 8 * len(r) {
		if r.bit(at) == 1 {
			ones++
			continue
		}
		followsSync := ones >= minSyncBits
		ones = 0
		if !followsSync {
			continue
		}
		header := r.decode(at, headerBlockSize)
		if isValidBlock(header, headerMark) && int(header[headerTrackAt]) == track {
			number = int(header[headerSectorAt])
			continue
		}
		a := address{track, number}
		if number != noSector && number < sectorsOn(track) && d[a].data == nil {
			if block := r.decode(at, dataBlockSize); isValidBlock(block, dataMark) {
				d[a] = sector{data: block[1:][:sectorSize], at: trackAt + at/8%len(r)}
			}
		}
		number = noSector
	}
}
