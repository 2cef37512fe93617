// Package teletext is the SAA5050 character generator behind mode 7: colours,
// mosaics (joined, separated and held), double height, flashing, concealment
// and character rounding. The glyphs, in font.txt, are our own.
//
// The real chip draws alternate lines of each character in alternate fields.
// This one draws both lines in every field, so that each field is a whole
// picture and nothing flickers. It keeps nothing from one field to the next.
package teletext

import (
	"encoding/binary"
	"image/color"
)

// Width is the width of a character in 16 MHz pixels.
const Width = 16

const (
	linesPerRow = 10
	white       = 7
)

// The control codes.
const (
	codeTextRed      = 0x01
	codeTextWhite    = 0x07
	codeFlash        = 0x08
	codeSteady       = 0x09
	codeNormalHeight = 0x0C
	codeDoubleHeight = 0x0D
	codeMosaicRed    = 0x11
	codeMosaicWhite  = 0x17
	codeConceal      = 0x18
	codeJoined       = 0x19
	codeSeparated    = 0x1A
	codeBlackPaper   = 0x1C
	codeNewPaper     = 0x1D
	codeHold         = 0x1E
	codeRelease      = 0x1F
	// mosaicBit is set in the characters that mosaic mode replaces.
	mosaicBit = 0x20
)

// Palette gives the meaning of a pixel. The chip's 12 MHz dots do not fall on
// 16 MHz pixels, so a pixel is a background colour (bits 0 to 2), an ink colour
// (bits 3 to 5) and how many thirds of it are ink (bits 6 and 7). The first
// eight entries are the plain colours.
func Palette() color.Palette {
	palette := make(color.Palette, 256)
	for i := range palette {
		paper, ink, thirds := i&7, i>>3&7, i>>6
		gun := func(bit int) uint8 { return uint8((ink>>bit&1*thirds + paper>>bit&1*(3-thirds)) * 0xFF / 3) }
		palette[i] = color.RGBA{gun(0), gun(1), gun(2), 0xFF}
	}
	return palette
}

// Invert is the bits to flip to turn a pixel to its opposite colour.
const Invert = 0x3F

// attributes are what the control codes set. Each line starts afresh.
type attributes struct {
	ink, paper          byte
	mosaic, separated   bool
	flash, conceal      bool
	double, hold        bool
	held                *glyph // the last mosaic, or nil
	lineHadDoubleHeight bool
}

// Decoder follows the characters of a field.
type Decoder struct {
	attributes
	font      *font
	line      int
	lowerHalf bool // this row is the second of a double-height pair
	flashOff  bool
}

// StartField starts a field, given a count of fields to time the flashing.
func (d *Decoder) StartField(fields byte) {
	const flashPeriod, flashOffFor = 64, 16
	*d = Decoder{attributes: attributes{ink: white}, font: glyphs(), flashOff: fields%flashPeriod < flashOffFor}
}

// EndLine ends a displayed scanline.
func (d *Decoder) EndLine() {
	if d.line++; d.line == linesPerRow {
		d.line = 0
		d.lowerHalf = d.lineHadDoubleHeight && !d.lowerHalf
	}
	d.attributes = attributes{ink: white}
}

// Draw takes the next character, and draws this scanline's two lines of it.
func (d *Decoder) Draw(code byte, upper, lower *[Width]byte) {
	code &= 0x7F
	d.setAt(code)
	var first, second uint16
	if g := d.glyph(code); g != nil && !d.hidden() {
		first, second = g[2*d.line], g[2*d.line+1]
		if d.double {
			if first = g[d.line]; d.lowerHalf {
				first = g[linesPerRow+d.line]
			}
			second = first
		}
	}
	d.paint(upper, first)
	d.paint(lower, second)
	d.setAfter(code)
}

func (d *Decoder) hidden() bool {
	return d.conceal || d.flash && d.flashOff || d.lowerHalf && !d.double
}

// glyph chooses what a character shows. A control code shows the held mosaic
// or nothing; without hold, this chip then forgets that mosaic.
func (d *Decoder) glyph(code byte) *glyph {
	switch {
	case code < ' ':
		if !d.hold || !d.mosaic {
			d.held = nil
		}
		return d.held
	case !d.mosaic || code&mosaicBit == 0:
		return &d.font.text[code]
	case d.separated:
		d.held = &d.font.separated[code]
	default:
		d.held = &d.font.joined[code]
	}
	return d.held
}

// setAt obeys the codes that act on their own character.
func (d *Decoder) setAt(code byte) {
	switch code {
	case codeSteady:
		d.flash = false
	case codeNormalHeight, codeDoubleHeight:
		if double := code == codeDoubleHeight; double != d.double {
			d.double, d.held = double, nil
		}
		d.lineHadDoubleHeight = d.lineHadDoubleHeight || d.double
	case codeConceal:
		d.conceal = true
	case codeJoined, codeSeparated:
		d.separated = code == codeSeparated
	case codeBlackPaper:
		d.paper = 0
	case codeNewPaper:
		d.paper = d.ink
	case codeHold:
		d.hold = true
	}
}

// setAfter obeys the codes that act from the next character.
func (d *Decoder) setAfter(code byte) {
	switch {
	case code >= ' ':
	case isColour(code):
		d.ink, d.mosaic, d.conceal = code&white, code >= codeMosaicRed, false
	case code == codeFlash:
		d.flash = true
	case code == codeRelease:
		d.hold = false
	}
}

func isColour(code byte) bool {
	return codeTextRed <= code && code <= codeTextWhite || codeMosaicRed <= code && code <= codeMosaicWhite
}

func (d *Decoder) paint(pixels *[Width]byte, dots uint16) {
	colours := uint64(d.ink<<3|d.paper) * 0x0101010101010101
	binary.LittleEndian.PutUint64(pixels[:], colours|d.font.coverage[dots>>6&0x3F])
	binary.LittleEndian.PutUint64(pixels[8:], colours|d.font.coverage[dots&0x3F])
}

// specials are the characters that are not ASCII's. The long dash is given as
// the underscore that a BBC Micro prints with it.
var specials = map[byte]rune{
	'#': '£', '[': '←', '\\': '½', ']': '→', '^': '↑', '_': '#', '`': '_',
	'{': '¼', '|': '‖', '}': '¾', '~': '÷', 0x7F: '■',
}

// Text gives a row of characters as text. Control codes and mosaics are spaces.
func Text(row []byte) string {
	text := make([]rune, len(row))
	mosaic := false
	for i, code := range row {
		code &= 0x7F
		if isColour(code) {
			mosaic = code >= codeMosaicRed
		}
		switch {
		case code < ' ' || mosaic && code&mosaicBit != 0:
			text[i] = ' '
		case specials[code] != 0:
			text[i] = specials[code]
		default:
			text[i] = rune(code)
		}
	}
	return string(text)
}
