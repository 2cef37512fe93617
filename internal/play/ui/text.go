package ui

import (
	"image"
	"image/color"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobolditalic"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Leading is the distance between lines of text, as a multiple of their size.
const Leading = 1.4

// Alignment says which part of a line of text is put at its point.
type Alignment int

// The alignments. Each is the number of half widths by which the text is moved left.
const (
	Left Alignment = iota
	Centre
	Right
)

var (
	bodyFont    = builtInFont(gomedium.TTF)
	headingFont = builtInFont(gobolditalic.TTF)
)

func builtInFont(data []byte) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, _ := opentype.Parse(data) // A font that is built in is sound.
		return parsed
	})
}

func face(typeface *opentype.Font, size float64) font.Face {
	f, _ := opentype.NewFace(typeface, &opentype.FaceOptions{Size: size, DPI: 72}) // It takes any size.
	return f
}

func (c *Canvas) write(f font.Face, colour color.RGBA, at complex128, align Alignment, text string) {
	pen := font.Drawer{Dst: c.pixels, Src: image.NewUniform(colour), Face: f}
	pen.Dot = fixed.P(int(real(at)*c.scale), int(imag(at)*c.scale))
	pen.Dot.X -= pen.MeasureString(text) * fixed.Int26_6(align) / 2
	pen.DrawString(text)
}

// Text writes a line whose baseline passes through a point.
func (c *Canvas) Text(colour color.RGBA, size float64, at complex128, align Alignment, text string) {
	c.write(face(bodyFont(), size*c.scale), colour, at, align, text)
}

// Heading writes a line in the headings' typeface.
func (c *Canvas) Heading(colour color.RGBA, size float64, at complex128, text string) {
	c.write(face(headingFont(), size*c.scale), colour, at, Left, text)
}

// Printable replaces whatever cannot be shown, other than newlines, with question marks.
func Printable(text string) string {
	return strings.Map(func(c rune) rune {
		if c != '\n' && !unicode.IsPrint(c) {
			return '?'
		}
		return c
	}, text)
}

// TextWidth returns the width of a line of text.
func TextWidth(text string, size float64) float64 {
	return float64(font.MeasureString(face(bodyFont(), size), text).Ceil())
}

// Shorten cuts a line to fit a width, and ends it with an ellipsis if it has been cut.
func Shorten(text string, size, width float64) string {
	f := face(bodyFont(), size)
	letters := []rune(Printable(text))
	letters = letters[:min(len(letters), 300)] // No line has room for more.
	text = string(letters)
	for len(letters) > 0 && float64(font.MeasureString(f, text).Ceil()) > width {
		letters = letters[:len(letters)-1]
		text = string(letters) + "…"
	}
	return text
}

// Wrap breaks text between words, or within a word that is too long. It also returns the widest line's width.
func Wrap(text string, size, width float64) (lines []string, widest float64) {
	const fixedOne = 64
	f := face(bodyFont(), size)
	for paragraph := range strings.SplitSeq(text, "\n") {
		lineStart, wordStart := 0, 0
		used := 0.0
		for i, letter := range paragraph {
			advance, _ := f.GlyphAdvance(letter)
			used += float64(advance) / fixedOne
			if used > width {
				if wordStart <= lineStart {
					wordStart = i
				}
				lines = append(lines, paragraph[lineStart:wordStart])
				lineStart = wordStart
				used = float64(font.MeasureString(f, paragraph[lineStart:i])+advance) / fixedOne
			}
			if letter == ' ' {
				wordStart = i + 1
			}
			widest = max(widest, used)
		}
		lines = append(lines, paragraph[lineStart:])
	}
	return lines, widest
}
