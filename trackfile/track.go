package trackfile

import (
	"bytes"
	"errors"
	"fmt"
)

const (
	// Base is the address of the file's first byte while the game runs.
	Base = 0x5300
	// LoadAddress is where the file is loaded before the engine starts.
	LoadAddress = 0x70DB
	// HookAddress is the address of CallTrackHook, which the engine calls once as it starts.
	HookAddress = 0x5A22
	// MinSize is the size of a track with a checksum and no name.
	MinSize = addrTag - Base
	// MaxSize is the size of the largest file that fits between LoadAddress and the end of RAM.
	MaxSize = 0x8000 - LoadAddress
)

// These are the addresses of the plain layout's tables, and of the parts that end every track.
const (
	addrSectionsHigh = 0x5300
	addrSignsX       = 0x53D0
	addrSignsZ       = 0x53E0
	addrSignsY       = 0x53F0
	addrAlongX       = 0x5400
	addrAlongY       = 0x5500
	addrAlongZ       = 0x5600
	addrAcrossX      = 0x5700
	addrAcrossZ      = 0x5800
	addrSectionsLow  = 0x5900
	addrSteering     = 0x59D0
	addrSignData     = 0x59EA
	addrSettings     = 0x59FA
	addrSpare        = 0x5A1B
	addrChecksum     = 0x5A25
	addrTag          = 0x5A29
	addrName         = 0x5A2D
)

const (
	tag         = "REVS"
	nameEnd     = "\r"
	longestName = 64
	// hookCallSize is the number of bytes that CallTrackHook has, which is enough for a JMP.
	hookCallSize = addrChecksum - HookAddress
)

// These are the 6502 opcodes that are looked for in a hook.
const (
	opBRK          = 0x00
	opJMP          = 0x4C
	opRTS          = 0x60
	opLDXImmediate = 0xA2
	opCPYAbsolute  = 0xCC
)

// ErrNotTrack is wrapped by the error for a file that is not a track.
var ErrNotTrack = errors.New("not a Revs track")

// Track is a track file.
type Track struct{ data []byte }

// New returns an empty track in the plain layout, with a hook that does nothing.
// The name should be printable ASCII.
func New(name string) *Track {
	name = name[:min(len(name), longestName)]
	t := &Track{append(make([]byte, MinSize), tag+name+nameEnd...)}
	t.at(HookAddress)[0] = opRTS
	return t
}

// Parse reads a track, even a broken one. It accepts any file of a possible size that has
// the REVS tag, a correct checksum, or sections that add up to the length of its lap.
func Parse(data []byte) (*Track, error) {
	if len(data) < MinSize || len(data) > MaxSize {
		return nil, fmt.Errorf("%w: it has %d bytes, and a track has from %d to %d",
			ErrNotTrack, len(data), MinSize, MaxSize)
	}
	t := &Track{bytes.Clone(data)}
	segments := t.Segments()
	sectionsAddUp := segments > 0 && segments == int(t.Settings().LapLength)
	if !t.hasTag() && !t.ChecksumOK() && !sectionsAddUp {
		return nil, fmt.Errorf("%w: it has no %s tag at offset &%X, and no track's checksum or sections",
			ErrNotTrack, tag, MinSize)
	}
	return t, nil
}

// Bytes returns a copy of the file.
func (t *Track) Bytes() []byte { return bytes.Clone(t.data) }

// at returns the file from an address onwards. Writing to the slice changes the track.
func (t *Track) at(addr int) []byte { return t.data[addr-Base:] }

// wordAt returns the unsigned 16-bit number whose low and high bytes are at two addresses.
func (t *Track) wordAt(low, high int) int { return int(t.at(low)[0]) | int(t.at(high)[0])<<8 }

// signedAt returns the signed byte at an address.
func (t *Track) signedAt(addr int) int { return int(int8(t.at(addr)[0])) }

func (t *Track) hasTag() bool { return bytes.HasPrefix(t.at(addrTag), []byte(tag)) }

// rawName returns the bytes of the name, without the carriage return that ends it.
func (t *Track) rawName() []byte {
	if !t.hasTag() {
		return nil
	}
	name := t.at(addrName)
	if end := bytes.IndexAny(name, nameEnd+"\x00"); end >= 0 {
		name = name[:end]
	}
	return name[:min(len(name), longestName)]
}

// Name returns the track's name, or "" if it has none. Each byte that is not printable ASCII
// becomes a question mark.
func (t *Track) Name() string {
	name := bytes.Clone(t.rawName())
	for i, c := range name {
		if c < ' ' || c > '~' {
			name[i] = '?'
		}
	}
	return string(bytes.TrimSpace(name))
}

// HasHook reports whether CallTrackHook does anything but return.
func (t *Track) HasHook() bool { return t.at(HookAddress)[0] != opRTS }

// HookEntry returns the address to which CallTrackHook jumps. ok is false if CallTrackHook
// is not a JMP.
func (t *Track) HookEntry() (addr uint16, ok bool) {
	return uint16(t.wordAt(HookAddress+1, HookAddress+2)), t.at(HookAddress)[0] == opJMP
}

// HookText describes the instruction at CallTrackHook, as in "RTS" or "JMP &5700".
func (t *Track) HookText() string {
	if entry, ok := t.HookEntry(); ok {
		return fmt.Sprintf("JMP &%04X", entry)
	}
	if !t.HasHook() {
		return "RTS"
	}
	return fmt.Sprintf("the code % X", t.at(HookAddress)[:hookCallSize])
}

// Checksum counts, modulo 256, the bytes of a track whose low two bits are 0, 1, 2 and 3.
type Checksum [4]byte

// String returns the four counts in hexadecimal.
func (c Checksum) String() string { return fmt.Sprintf("% X", c[:]) }

// Checksums returns the checksum that is stored in the file, and the one computed from its data.
func (t *Track) Checksums() (stored, computed Checksum) {
	for _, b := range t.data[:addrChecksum-Base] {
		computed[b&3]++
	}
	return Checksum(t.at(addrChecksum)), computed
}

// ChecksumOK reports whether the stored checksum is correct, so that the engine accepts the track.
func (t *Track) ChecksumOK() bool {
	stored, computed := t.Checksums()
	return stored == computed
}

// FixChecksum rewrites the checksum and nothing else.
func (t *Track) FixChecksum() {
	_, computed := t.Checksums()
	copy(t.at(addrChecksum), computed[:])
}
