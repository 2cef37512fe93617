// Package ula is the BBC Micro's video ULA: it sets the character clock, and
// turns screen bytes into pixels through a sixteen-entry palette.
//
// Pixels come at 16 MHz, one byte each, holding red, green and blue in bits 0
// to 2.
package ula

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
	pixels [256][16]byte
}

// Draw fills dst with the pixels for every eighth byte of memory, which is how
// the bytes of one scanline lie.
func (s *Shifter) Draw(u *ULA, dst, memory []byte) {
	if s.ula != *u {
		s.ula, s.known = *u, [256]bool{}
	}
	if u.Control&controlFast != 0 {
		for i := 0; len(dst) >= 8; i, dst = i+8, dst[8:] {
			*(*[8]byte)(dst) = [8]byte(s.lookUp(memory[i])[:])
		}
		return
	}
	for i := 0; len(dst) >= 16; i, dst = i+8, dst[16:] {
		*(*[16]byte)(dst) = *s.lookUp(memory[i])
	}
}

func (s *Shifter) lookUp(b byte) *[16]byte {
	if !s.known[b] {
		s.shift(b)
	}
	return &s.pixels[b]
}

// shift works as the chip does: bits 7, 5, 3 and 1 of a shift register choose
// the palette entry, and ones are shifted in.
func (s *Shifter) shift(b byte) {
	pixels := &s.pixels[b]
	s.known[b] = true
	width := 8 >> (s.ula.Control & controlRate >> 2)
	for x := 0; x < len(pixels); b = b<<1 | 1 {
		entry := s.ula.palette[b>>4&8|b>>3&4|b>>2&2|b>>1&1]
		if entry&paletteFlashes == 0 || s.ula.Control&controlFlash == 0 {
			entry = ^entry
		}
		for range width {
			pixels[x] = entry & White
			x++
		}
	}
}
