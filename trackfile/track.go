// Package trackfile reads and writes the track files of Revs.
// docs/track-format.md describes the format.
//
// A [Track] keeps the file's bytes and gives typed views of them, so whatever
// is read is written back unchanged. Addresses are those after the engine has
// moved the track to [Base].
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
	// HookAddress is CallTrackHook, which the engine calls once as it starts.
	HookAddress = 0x5A22
	// MinSize is the size of a track with a checksum and no name.
	MinSize = addrTag - Base
	// MaxSize is the most that fits between LoadAddress and the end of RAM.
	MaxSize = 0x8000 - LoadAddress
)

// The places of the plain layout's tables.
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
	nameEnd     = '\r'
	longestName = 64
	opRTS       = 0x60
)

// ErrNotTrack is wrapped by the error for a file that is not a track.
var ErrNotTrack = errors.New("not a Revs track")

// Track is a track file.
type Track struct{ data []byte }

// New gives an empty track in the plain layout, with a hook that does nothing.
// The name should be printable ASCII.
func New(name string) *Track {
	t := &Track{append(make([]byte, MinSize), tag+name[:min(len(name), longestName)]+string(nameEnd)...)}
	t.at(HookAddress)[0] = opRTS
	return t
}

// Parse reads a track, sound or not. It takes a file to be one if it has the
// REVS tag, a right checksum, or sections that add up to its lap.
func Parse(data []byte) (*Track, error) {
	if len(data) < MinSize || len(data) > MaxSize {
		return nil, fmt.Errorf("%w: it has %d bytes, and a track has from %d to %d", ErrNotTrack, len(data), MinSize, MaxSize)
	}
	t := &Track{bytes.Clone(data)}
	lap := t.Segments()
	if !t.tagged() && !t.ChecksumOK() && (lap == 0 || lap != int(t.Settings().LapLength)) {
		return nil, fmt.Errorf("%w: it has no %s tag at offset &%X, and no track's checksum or sections", ErrNotTrack, tag, MinSize)
	}
	return t, nil
}

// Bytes gives a copy of the file.
func (t *Track) Bytes() []byte { return bytes.Clone(t.data) }

// at gives the file from an address on.
func (t *Track) at(addr int) []byte { return t.data[addr-Base:] }

func (t *Track) tagged() bool { return bytes.HasPrefix(t.at(addrTag), []byte(tag)) }

// rawName gives the name's bytes, without the return that ends it.
func (t *Track) rawName() []byte {
	if !t.tagged() {
		return nil
	}
	name := t.at(addrName)
	if end := bytes.IndexAny(name, "\r\x00"); end >= 0 {
		name = name[:end]
	}
	return name[:min(len(name), longestName)]
}

// Name gives the track's name, or "" if it has none. Anything in it that is
// not printable ASCII is given as a question mark.
func (t *Track) Name() string {
	name := bytes.Clone(t.rawName())
	for i, c := range name {
		if c < ' ' || c > '~' {
			name[i] = '?'
		}
	}
	return string(bytes.TrimSpace(name))
}

// HasHook says whether CallTrackHook does anything but return.
func (t *Track) HasHook() bool { return t.at(HookAddress)[0] != opRTS }

// Checksum counts, modulo 256, the bytes whose low two bits are 0, 1, 2 and 3.
type Checksum [4]byte

func (c Checksum) String() string { return fmt.Sprintf("% X", c[:]) }

// Checksums gives the checksum in the file and the one that its data gives.
func (t *Track) Checksums() (stored, computed Checksum) {
	for _, b := range t.data[:addrChecksum-Base] {
		computed[b&3]++
	}
	return Checksum(t.at(addrChecksum)), computed
}

// ChecksumOK says whether the engine will accept the track.
func (t *Track) ChecksumOK() bool {
	stored, computed := t.Checksums()
	return stored == computed
}

// FixChecksum rewrites the checksum and nothing else.
func (t *Track) FixChecksum() {
	_, computed := t.Checksums()
	copy(t.at(addrChecksum), computed[:])
}
