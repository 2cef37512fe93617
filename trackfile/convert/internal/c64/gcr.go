package c64

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const g64Signature = "GCR-1541"

// groups has the five bits that stand for each nibble.
var groups = []int{0x0A, 0x0B, 0x12, 0x13, 0x0E, 0x0F, 0x16, 0x17, 0x09, 0x19, 0x1A, 0x1B, 0x0D, 0x1D, 0x1E, 0x15}

// readG64 decodes every sector that is whole.
func readG64(data foreign.Bytes) (disc, error) {
	const versionAt, countAt, tableAt = 8, 9, 12
	if err := data.Need(0, tableAt, "the header"); err != nil {
		return nil, err
	} else if data[versionAt] != 0 {
		return nil, foreign.Errorf(versionAt, "this is version %d of the format, and only version 0 is read", data[versionAt])
	}
	halfTracks := int(data[countAt])
	if err := data.Need(tableAt, 4*halfTracks, "the table of tracks"); err != nil {
		return nil, err
	}
	d := disc{}
	for track := 1; track <= mostTracks && 2*(track-1) < halfTracks; track++ {
		at, name := data.I32(tableAt+8*(track-1)), fmt.Sprint("track ", track)
		if at == 0 {
			continue
		} else if err := data.Need(at, 2, "the length of "+name); err != nil {
			return nil, err
		} else if err := data.Need(at+2, data.U16(at), name); err != nil {
			return nil, err
		}
		d.decodeTrack(track, ring(data[at+2:][:data.U16(at)]), at+2)
	}
	return d, nil
}

// ring is a track's bits, which go round.
type ring []byte

func (r ring) bit(at int) int { return int(r[at/8%len(r)] >> (7 - at%8) & 1) }

// block decodes some bytes, or gives nil.
func (r ring) block(at, size int) []byte {
	block := make([]byte, size)
	for i := range 2 * size {
		group := 0
		for range 5 {
			group, at = group<<1|r.bit(at), at+1
		}
		nibble := slices.Index(groups, group)
		if nibble < 0 {
			return nil
		}
		block[i/2] = block[i/2]<<4 | byte(nibble)
	}
	return block
}

// sound says whether a block has a mark, and then bytes that cancel out.
func sound(block []byte, mark byte) bool {
	sum := mark
	for _, b := range block {
		sum ^= b
	}
	return block != nil && block[0] == mark && sum == 0
}

// decodeTrack goes twice round, since a sector may lie across the join.
func (d disc) decodeTrack(track int, r ring, position int) {
	const syncBits, headerMark, headerSize, dataMark = 10, 8, 6, 7
	ones, number := 0, -1
	for at := range 2 * 8 * len(r) {
		if r.bit(at) == 1 {
			ones++
			continue
		} else if ones < syncBits {
			ones = 0
			continue
		}
		ones = 0
		if header := r.block(at, headerSize); sound(header, headerMark) && int(header[3]) == track {
			number = int(header[2])
			continue
		}
		if a := (address{track, number}); number >= 0 && number < sectorsOn(track) && d[a].data == nil {
			if block := r.block(at, sectorSize+2); sound(block, dataMark) {
				d[a] = sector{block[1:][:sectorSize], position + at/8%len(r)}
			}
		}
		number = -1
	}
}
