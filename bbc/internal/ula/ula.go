// Package ula is the BBC Micro's video ULA: it sets the character clock, and
// turns screen bytes into pixels through a sixteen-entry palette.
//
// Pixels come at 16 MHz, one byte each, holding red, green and blue in bits 0
// to 2.
package ula

import (
	"encoding/binary"
	"fmt"

	"github.com/revs-emu/revs/internal/base/wire"
)

// The bits of the control register.
const (
	controlFlash    = 0x01
	controlTeletext = 0x02
	controlRate     = 0x0C // pixels are shifted at 2, 4, 8 or 16 MHz
	controlFast     = 0x10 // characters at 2 MHz, not 1
	controlCursor   = 0xE0
)

// A palette entry holds its colour inverted, and this flag.
const paletteFlashes = 0x08

// White is every colour bit.
const White = 0x07

// ULA is the chip's state.
type ULA struct {
	Control byte
	palette [16]byte
}

// New gives the chip at power-on. A real one's registers are then arbitrary.
func New() ULA { return ULA{Control: controlFast} }

// WritePalette sets the entry that the top four bits name.
func (u *ULA) WritePalette(value byte) { u.palette[value>>4] = value & 0x0F }

// Teletext says whether the picture comes from the teletext chip instead.
func (u *ULA) Teletext() bool { return u.Control&controlTeletext != 0 }

// CharacterCycles is the length of a character in 2 MHz cycles.
func (u *ULA) CharacterCycles() int {
	if u.Control&controlFast != 0 {
		return 1
	}
	return 2
}

// CharacterWidth is the width of a character in pixels.
func (u *ULA) CharacterWidth() int { return 8 * u.CharacterCycles() }

// CursorCovers says whether the cursor inverts the character n places after
// the cursor's address.
func (u *ULA) CursorCovers(n uint16) bool {
	if u.Teletext() { // the teletext chip's delay brings the second place under the first
		return n == 0 && u.Control&controlCursor != 0
	}
	return n < 4 && u.Control&(0x80>>min(n, 2)) != 0
}

// Shifter turns screen bytes into pixels. It is only a cache, and no part of
// the machine's state.
type Shifter struct {
	ula    ULA
	known  [256]bool
	pixels [256][2]uint64 // eight to a word
}

// Draw fills dst with the pixels for every eighth byte of memory, which is how
// the bytes of one scanline lie.
func (s *Shifter) Draw(u *ULA, dst, memory []byte) {
	if s.ula != *u {
		s.ula, s.known = *u, [256]bool{}
	}
	width := u.CharacterWidth()
	for i := 0; len(dst) >= width; i, dst = i+8, dst[width:] {
		b := memory[i]
		if !s.known[b] {
			s.shift(b)
		}
		binary.LittleEndian.PutUint64(dst, s.pixels[b][0])
		if width > 8 {
			binary.LittleEndian.PutUint64(dst[8:], s.pixels[b][1])
		}
	}
}

// shift works as the chip does: bits 7, 5, 3 and 1 of a shift register choose
// the palette entry, and ones are shifted in.
func (s *Shifter) shift(b byte) {
	pixels := &s.pixels[b]
	s.known[b], *pixels = true, [2]uint64{}
	width := 8 >> (s.ula.Control & controlRate >> 2)
	ones := uint64(0x0101010101010101) >> (64 - 8*width)
	for x := 0; x < 16; x, b = x+width, b<<1|1 {
		entry := s.ula.palette[b>>4&8|b>>3&4|b>>2&2|b>>1&1]
		if entry&paletteFlashes == 0 || s.ula.Control&controlFlash == 0 {
			entry = ^entry
		}
		pixels[x/8] |= uint64(entry&White) * ones << (x % 8 * 8)
	}
}

func (u *ULA) String() string { return fmt.Sprintf("control %02X, palette % X", u.Control, u.palette) }

// Code stores or loads the state.
func (u *ULA) Code(c *wire.Coder) {
	wire.Numbers(c, &u.Control)
	c.Bytes(u.palette[:])
	for _, colour := range u.palette {
		c.Require(colour < 16)
	}
}
