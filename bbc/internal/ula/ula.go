// Package ula is the BBC Micro's video ULA: it sets the character clock, and
// turns screen bytes into pixels through a sixteen-entry palette.
//
// Pixels come at 16 MHz, one byte each, holding red, green and blue in bits 0
// to 2.
//
// [ULA] holds the two registers, and is part of the machine's state. A [Shifter]
// does the drawing, and remembers the pixels of each byte until a register
// changes. Teletext pixels come from package teletext instead.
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

// paletteFlashes marks a palette entry that flashes. The entry's other three bits hold its colour, inverted.
const paletteFlashes = 0x08

// White is the pixel with all three colour bits set.
const White = 0x07

// ULA is the chip's state.
type ULA struct {
	Control byte
	palette [16]byte
}

// New returns the chip at power-on. A real chip's registers are arbitrary then.
func New() ULA { return ULA{Control: controlFast} }

// WritePalette sets the entry named by the top four bits of value to the bottom four.
func (u *ULA) WritePalette(value byte) { u.palette[value>>4] = value & 0x0F }

// ChangesPalette reports whether writing a value to the palette would change it.
func (u *ULA) ChangesPalette(value byte) bool { return u.palette[value>>4] != value&0x0F }

// Teletext reports whether the picture comes from the teletext chip instead.
func (u *ULA) Teletext() bool { return u.Control&controlTeletext != 0 }

// CharacterCycles returns the length of a character in 2 MHz cycles.
func (u *ULA) CharacterCycles() int {
	if u.Control&controlFast != 0 {
		return 1
	}
	return 2
}

// CharacterWidth returns the width of a character in pixels.
func (u *ULA) CharacterWidth() int { return 8 * u.CharacterCycles() }

// CursorCovers reports whether the cursor inverts the character n places after
// the cursor's address.
func (u *ULA) CursorCovers(n uint16) bool {
	if u.Teletext() { // the teletext chip's delay brings the second place under the first
		return n == 0 && u.Control&controlCursor != 0
	}
	// Bits 7 and 6 enable the first and second characters, and bit 5 enables the third and fourth.
	return n < 4 && u.Control&(0x80>>min(n, 2)) != 0
}

// Shifter turns screen bytes into pixels. It is only a cache, and no part of
// the machine's state.
type Shifter struct {
	ula    ULA           // the registers for which pixels is right
	known  [256]bool     // the screen bytes whose pixels have been worked out
	pixels [256][16]byte // the pixels of each screen byte
}

// Draw fills dst with the pixels for every eighth byte of memory, which is how
// the bytes of one scanline lie.
func (s *Shifter) Draw(u *ULA, dst, memory []byte) {
	if s.ula != *u {
		s.ula = *u
		s.known = [256]bool{}
	}
	if u.CharacterCycles() == 1 {
		for i := 0; len(dst) >= 8; i += 8 {
			*(*[8]byte)(dst) = [8]byte(s.pixelsOf(memory[i])[:])
			dst = dst[8:]
		}
		return
	}
	for i := 0; len(dst) >= 16; i += 8 {
		*(*[16]byte)(dst) = *s.pixelsOf(memory[i])
		dst = dst[16:]
	}
}

func (s *Shifter) pixelsOf(b byte) *[16]byte {
	if !s.known[b] {
		s.shift(b)
	}
	return &s.pixels[b]
}

// shift works out the pixels of the screen byte b as the chip does. Bits 7, 5, 3
// and 1 of a shift register choose the palette entry, and ones are shifted in.
func (s *Shifter) shift(b byte) {
	s.known[b] = true
	// Each shift lasts for width pixels. Its colour is written to eight, and the next shift writes over the rest.
	var pixels [16 + 8]byte
	width := 8 >> ((s.ula.Control & controlRate) >> 2)
	for x, bits := 0, b; x < 16; x += width {
		entry := s.ula.palette[bits>>4&8|bits>>3&4|bits>>2&2|bits>>1&1]
		if entry&paletteFlashes == 0 || s.ula.Control&controlFlash == 0 {
			entry = ^entry
		}
		binary.LittleEndian.PutUint64(pixels[x:], uint64(entry&White)*0x0101010101010101)
		bits = bits<<1 | 1
	}
	s.pixels[b] = [16]byte(pixels[:])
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
