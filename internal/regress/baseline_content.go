package regress

import (
	"bytes"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/trackfile"
)

// content accounts for every byte of a track that is in memory while the game runs. Each byte is in one
// field or one block.
type content struct {
	fields []storedField
	blocks []block
}

// storedField is one of the track's values.
type storedField struct {
	trackfile.Field
	bytes []byte // one for each address
}

// block is a run of bytes that is known only by its digest, so that a baseline holds no code.
type block struct {
	start  uint16
	length int
	digest string
}

// maxBlockLength is short enough to place a change, and too long to recover the bytes from their digest.
const maxBlockLength = 16

// hookTablePrefixes starts the names of the fields that are part of a hook, and not of the track's design.
var hookTablePrefixes = []string{"CallTrackHook", "patch ", "curve table ", "sine "}

// belongsToHook reports whether a field is the hook's code or data. Unused bytes count too, since nothing
// tells them from code.
func belongsToHook(f trackfile.Field) bool {
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(f.Name, prefix) }
	return f.Opaque || slices.ContainsFunc(hookTablePrefixes, hasPrefix)
}

// trackMemory returns a track's file, indexed by the addresses that it has while the game runs.
func trackMemory(track *trackfile.Track) []byte {
	return append(make([]byte, trackfile.Base), track.Bytes()...)
}

// newContent returns the content of a track.
func newContent(track *trackfile.Track) content {
	var c content
	var hidden []uint16
	memory := trackMemory(track)
	for _, f := range track.Fields() {
		f.Addresses = slices.DeleteFunc(f.Addresses, func(addr uint16) bool { return !game.InTrack(addr) })
		switch {
		case belongsToHook(f):
			hidden = append(hidden, f.Addresses...)
		case len(f.Addresses) > 0:
			c.fields = append(c.fields, storedField{Field: f, bytes: bytesAt(memory, f.Addresses)})
		}
	}
	slices.Sort(hidden)
	c.blocks = newBlocks(memory, hidden)
	return c
}

func bytesAt(memory []byte, addresses []uint16) []byte {
	data := make([]byte, len(addresses))
	for i, addr := range addresses {
		data[i] = memory[addr]
	}
	return data
}

// newBlocks returns the blocks that cover some addresses, which must be in order.
func newBlocks(memory []byte, addresses []uint16) []block {
	var blocks []block
	for len(addresses) > 0 {
		b := block{start: addresses[0], length: 1}
		for b.length < min(len(addresses), maxBlockLength) && addresses[b.length] == b.end() {
			b.length++
		}
		b.digest = replay.Digest(b.in(memory))
		blocks = append(blocks, b)
		addresses = addresses[b.length:]
	}
	return blocks
}

// end returns the address after the block's last.
func (b block) end() uint16 { return b.start + uint16(b.length) }

// in returns the bytes that some memory has at the block's addresses.
func (b block) in(memory []byte) []byte { return memory[b.start:b.end()] }

// differsIn reports whether some memory has other bytes than those that the block was made from.
func (b block) differsIn(memory []byte) bool { return replay.Digest(b.in(memory)) != b.digest }

// locateChange returns the address of the byte that has changed in a block that differs. It finds the byte
// by trying every value at every place. If more than one has changed, it returns the block's start and false.
func (b block) locateChange(memory []byte) (addr uint16, exact bool) {
	for i := range b.length {
		trial := bytes.Clone(b.in(memory))
		for value := range 256 {
			trial[i] = byte(value)
			if replay.Digest(trial) == b.digest {
				return b.start + uint16(i), true
			}
		}
	}
	return b.start, false
}

// addressesOf returns the addresses that some blocks cover.
func addressesOf(blocks []block) []uint16 {
	var addresses []uint16
	for _, b := range blocks {
		for addr := b.start; addr < b.end(); addr++ {
			addresses = append(addresses, addr)
		}
	}
	return addresses
}

// coversTrack reports whether the content has every address of a track exactly once.
func (c content) coversTrack() bool {
	addresses := addressesOf(c.blocks)
	for _, f := range c.fields {
		addresses = append(addresses, f.Addresses...)
	}
	slices.Sort(addresses)
	first, last := game.TrackRange()
	return slices.Equal(addresses, addressesOf([]block{{start: first, length: int(last-first) + 1}}))
}
