// Package teletext is the SAA5050 character generator behind mode 7: colours,
// mosaics (joined, separated and held), double height, flashing, concealment
// and character rounding. The glyphs, in font.txt, are our own.
//
// A [Decoder] is given the characters of each scanline in turn. It tracks the
// control codes, and draws with glyphs that font.go builds on first use. Start
// reading at [Decoder.Draw].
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
	white       = 7    // all three colour bits
	codeMask    = 0x7F // the chip ignores the top bit of a character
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

// Palette returns the colour of each pixel value. The chip's 12 MHz dots do not
// line up with 16 MHz pixels, so a pixel holds a background colour (bits 0 to 2),
// an ink colour (bits 3 to 5) and how many thirds of it are ink (bits 6 and 7).
// The first eight entries are the plain colours.
func Palette() color.Palette {
	palette := make(color.Palette, 256)
	for i := range palette {
		paper := i & white
		ink := i >> 3 & white
		inkThirds := i >> 6
		// blend returns the level of red (bit 0), green (bit 1) or blue (bit 2).
		blend := func(bit int) uint8 {
			litThirds := (ink>>bit&1)*inkThirds + (paper>>bit&1)*(3-inkThirds)
			return uint8(litThirds * 0xFF / 3)
		}
		palette[i] = color.RGBA{R: blend(0), G: blend(1), B: blend(2), A: 0xFF}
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
	line      int  // the scanline within the row of characters
	lowerHalf bool // this row is the second of a double-height pair
	flashOff  bool // flashing characters are hidden in this field
}

// StartField starts a field, given a count of fields to time the flashing.
func (d *Decoder) StartField(fields byte) {
	const flashPeriod, flashOffFor = 64, 16
	*d = Decoder{
		attributes: attributes{ink: white},
		font:       glyphs(),
		flashOff:   fields%flashPeriod < flashOffFor,
	}
}

// EndLine ends a displayed scanline.
func (d *Decoder) EndLine() {
	d.line++
	if d.line == linesPerRow {
		d.line = 0
		d.lowerHalf = d.lineHadDoubleHeight && !d.lowerHalf
	}
	d.attributes = attributes{ink: white}
}

// Draw takes the next character of the scanline, and draws its two rows of pixels into upper and lower.
func (d *Decoder) Draw(code byte, upper, lower *[Width]byte) {
	code &= codeMask
	d.setAt(code)
	var first, second uint16
	if g := d.glyph(code); g != nil && !d.hidden() {
		first, second = g[2*d.line], g[2*d.line+1]
		if d.double {
			first = g[d.line]
			if d.lowerHalf {
				first = g[linesPerRow+d.line]
			}
			second = first
		}
	}
	d.paint(upper, first)
	d.paint(lower, second)
	d.setAfter(code)
}

// hidden reports whether the current character shows only its background.
func (d *Decoder) hidden() bool {
	return d.conceal || d.flash && d.flashOff || d.lowerHalf && !d.double
}

// glyph returns what a character shows, or nil for nothing. A control code shows
// the held mosaic while hold is on. Otherwise it shows nothing, and makes the
// chip forget that mosaic.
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
			d.double = double
			d.held = nil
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
		d.ink = code & white
		d.mosaic = code >= codeMosaicRed
		d.conceal = false
	case code == codeFlash:
		d.flash = true
	case code == codeRelease:
		d.hold = false
	}
}

func isColour(code byte) bool {
	return codeTextRed <= code && code <= codeTextWhite || codeMosaicRed <= code && code <= codeMosaicWhite
}

// paint draws one line of a glyph in the current colours. Each half is six dots and eight pixels.
func (d *Decoder) paint(pixels *[Width]byte, dots uint16) {
	colours := uint64(d.ink<<3|d.paper) * 0x0101010101010101 // repeated in each of eight bytes
	binary.LittleEndian.PutUint64(pixels[:], colours|d.font.coverage[dots>>6&0x3F])
	binary.LittleEndian.PutUint64(pixels[8:], colours|d.font.coverage[dots&0x3F])
}

// specials holds the characters that differ from ASCII. The long dash becomes an
// underscore, because a BBC Micro prints an underscore as that dash.
var specials = map[byte]rune{
	'#': '£', '[': '←', '\\': '½', ']': '→', '^': '↑', '_': '#', '`': '_',
	'{': '¼', '|': '‖', '}': '¾', '~': '÷', 0x7F: '■',
}

// Text returns a row of characters as text. Control codes and mosaics are spaces.
func Text(row []byte) string {
	text := make([]rune, len(row))
	mosaic := false
	for i, code := range row {
		code &= codeMask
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
