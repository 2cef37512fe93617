package teletext

import (
	_ "embed"
	"strings"
	"sync"
)

// fontArt draws characters 32 to 127 in bands of sixteen, each five dots wide
// and nine high.
//
//go:embed font.txt
var fontArt string

const (
	artHeight  = 9  // the rows of one character in fontArt
	artBand    = 16 // the characters side by side in fontArt
	dotsAcross = 12 // the width of a glyph; a dot of fontArt becomes two of these
)

// glyph is twenty lines of twelve dots, the leftmost in bit 11.
type glyph [2 * linesPerRow]uint16

type font struct {
	text, joined, separated [128]glyph
	// coverage spreads each pattern of six dots over eight pixels, one to a byte.
	// Bits 6 and 7 of the byte say how many thirds of the pixel are ink.
	coverage [64]uint64
}

// glyphs returns the font, which it builds on first use.
var glyphs = sync.OnceValue(func() *font {
	f := new(font)
	art := strings.Fields(fontArt)
	for i := range len(f.text) - ' ' {
		code := byte(' ' + i)
		f.text[code] = round(readArt(art, i))
		f.joined[code] = mosaic(code, false)
		f.separated[code] = mosaic(code, true)
	}
	for dots := range f.coverage {
		// A pixel is three quarters of a dot, so each quarter of a dot is a third of a pixel.
		for quarter := range 6 * 4 {
			lit := dots >> (5 - quarter/4) & 1
			pixel := quarter / 3
			f.coverage[dots] += uint64(lit) << (8*pixel + 6)
		}
	}
	return f
})

// readArt returns the rows of character i of fontArt, with each dot doubled in
// width. The top row and the left column are blank.
func readArt(art []string, i int) (rows [linesPerRow]uint16) {
	band, column := i/artBand, i%artBand
	for y := range artHeight {
		for _, dot := range art[(band*artHeight+y)*artBand+column] {
			rows[y+1] <<= 2
			if dot == '#' {
				rows[y+1] |= 0b11
			}
		}
	}
	return rows
}

// round doubles a character's rows and fills in the corners of its diagonals. The
// upper copy of a row is compared with the row above, and the lower copy with the
// row below. It gains half a dot wherever dots of the two rows meet only at a corner.
func round(rows [linesPerRow]uint16) (g glyph) {
	for line := range g {
		y := line / 2
		nearY := y - 1
		if line%2 == 1 {
			nearY = y + 1
		}
		own := rows[y]
		var near uint16
		if nearY >= 0 && nearY < len(rows) {
			near = rows[nearY]
		}
		onlyOwn, onlyNear := own&^near, near&^own
		g[line] = own | (onlyOwn<<1|onlyOwn>>1)&onlyNear
	}
	return g
}

// mosaic draws the two-by-three blocks that a code's bits 0 to 4 and 6 choose.
func mosaic(code byte, separated bool) (g glyph) {
	blocks := code&0x1F | code>>1&0x20
	block, gap := uint16(0b111111), 0 // the dots across one block, and the blank lines under it
	if separated {
		block, gap = 0b001111, 2
	}
	edges := [...]int{0, 6, 14, len(g)} // the lines at which the three bands of blocks start and end
	for band := range len(edges) - 1 {
		left := uint16(blocks >> (2 * band) & 1)
		right := uint16(blocks >> (2*band + 1) & 1)
		for line := edges[band]; line < edges[band+1]-gap; line++ {
			g[line] = (left*block)<<(dotsAcross/2) | right*block
		}
	}
	return g
}
