package game

import (
	"strings"
)

// The two lines of text above the track are drawn in a mode with eight pixels to a byte.
const (
	headerColumns = 40
	addrScreen    = 0x5800 // where the first row of pixels would be
	addrFont      = 0xC000 // in the operating system ROM, from the space onwards
	glyphHeight   = 8
)

// headerTops has the top row of pixels of each line.
var headerTops = [...]uint16{17, 26}

type glyph [glyphHeight]byte

// HeaderReader reads the text that the game shows above the track, by matching it with the font.
// The zero value is ready to use.
type HeaderReader struct{ chars map[glyph]byte }

// Read returns the two lines. Whatever is not a character is read as a space.
func (r *HeaderReader) Read(s *Session) (lines [len(headerTops)]string) {
	if r.chars == nil {
		r.learnFont(s)
	}
	for i, top := range headerTops {
		var line [headerColumns]byte
		for column := range uint16(headerColumns) {
			var g glyph
			for y := range uint16(glyphHeight) {
				row := top + y
				g[y] = s.Machine.Peek(addrScreen + (row/glyphHeight*headerColumns+column)*glyphHeight + row%glyphHeight)
			}
			line[column] = max(r.chars[g], ' ')
		}
		lines[i] = strings.TrimSpace(string(line[:]))
	}
	return lines
}

func (r *HeaderReader) learnFont(s *Session) {
	r.chars = map[glyph]byte{}
	for char := byte('~'); char >= ' '; char-- {
		var g glyph
		for y := range g {
			g[y] = s.Machine.Peek(addrFont + uint16(char-' ')*glyphHeight + uint16(y))
		}
		r.chars[g] = char
	}
}
