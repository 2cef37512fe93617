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
	artHeight, artBand = 9, 16
	dotsAcross         = 12
)

// glyph is twenty lines of twelve dots, the leftmost in bit 11.
type glyph [2 * linesPerRow]uint16

type font struct {
	text, joined, separated [128]glyph
	// coverage spreads six dots over eight pixels, as thirds in bits 6 and 7.
	coverage [64]uint64
}

var glyphs = sync.OnceValue(func() *font {
	f := new(font)
	art := strings.Fields(fontArt)
	for i := range len(f.text) - ' ' {
		var rows [linesPerRow]uint16 // the top row and left column stay blank
		for y := range artHeight {
			for _, dot := range art[(i/artBand*artHeight+y)*artBand+i%artBand] {
				rows[y+1] <<= 2
				if dot == '#' {
					rows[y+1] |= 0b11
				}
			}
		}
		code := byte(' ' + i)
		f.text[code], f.joined[code], f.separated[code] = round(rows), mosaic(code, false), mosaic(code, true)
	}
	for dots := range f.coverage {
		for quarter := range 6 * 4 { // a pixel is three quarters of a dot
			f.coverage[dots] += uint64(dots>>(5-quarter/4)&1) << (quarter/3*8 + 6)
		}
	}
	return f
})

// round doubles a character's rows and fills in the corners of its diagonals.
// Each line looks at the row on its own side, and gains half a dot wherever a
// dot of its own meets one of that row's only at a corner.
func round(rows [linesPerRow]uint16) (g glyph) {
	for line := range g {
		own, near := rows[line/2], uint16(0)
		if y := line/2 + line%2*2 - 1; y >= 0 && y < len(rows) {
			near = rows[y]
		}
		onlyOwn, onlyNear := own&^near, near&^own
		g[line] = own | (onlyOwn<<1|onlyOwn>>1)&onlyNear
	}
	return g
}

// mosaic draws the two-by-three blocks that a code's bits 0 to 4 and 6 choose.
func mosaic(code byte, separated bool) (g glyph) {
	blocks := code&0x1F | code>>1&0x20
	block, gap := uint16(0b111111), 0
	if separated {
		block, gap = 0b001111, 2
	}
	edges := [...]int{0, 6, 14, len(g)}
	for band := range len(edges) - 1 {
		left, right := uint16(blocks>>(2*band)&1), uint16(blocks>>(2*band+1)&1)
		for line := edges[band]; line < edges[band+1]-gap; line++ {
			g[line] = left*block<<(dotsAcross/2) | right*block
		}
	}
	return g
}
