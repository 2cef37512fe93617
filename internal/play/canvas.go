package play

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/cmplx"
	"strings"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobolditalic"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// Everything is placed on a page of the driving view's shape, which the window scales to fit.
const (
	PageWidth  = 850
	PageHeight = 600
)

// Box is a part of the page.
type Box struct{ X, Y, Width, Height float64 }

var wholePage = Box{0, 0, PageWidth, PageHeight}

func (b Box) at(x, y float64) complex128 { return complex(b.X+x, b.Y+y) }

func (b Box) inset(by float64) Box { return Box{b.X + by, b.Y + by, b.Width - 2*by, b.Height - 2*by} }

func (b Box) holds(p complex128) bool {
	return real(p) >= b.X && real(p) < b.X+b.Width && imag(p) >= b.Y && imag(p) < b.Y+b.Height
}

func (b Box) pixels(scale float64) image.Rectangle {
	round := func(x float64) int { return int(math.Round(x * scale)) }
	return image.Rect(round(b.X), round(b.Y), round(b.X+b.Width), round(b.Y+b.Height))
}

var (
	night, panel, chosen = color.RGBA{0x0E, 0x14, 0x22, 0xFF}, color.RGBA{0x1A, 0x24, 0x38, 0xFF}, color.RGBA{0x24, 0x46, 0x8C, 0xFF}
	shade, danger        = color.RGBA{0x0A, 0x0E, 0x18, 0xD0}, color.RGBA{0x80, 0x10, 0x10, 0xFF}
	bright, dim, signal  = color.RGBA{0xF2, 0xF4, 0xF8, 0xFF}, color.RGBA{0xA4, 0xB0, 0xC4, 0xFF}, color.RGBA{0xFF, 0xD2, 0x3F, 0xFF}
	alarm, gain, rival   = color.RGBA{0xFF, 0x5A, 0x52, 0xFF}, color.RGBA{0x5E, 0xE0, 0x7A, 0xFF}, color.RGBA{0x4C, 0xC2, 0xFF, 0xFF}
)

// Layer is a picture over the game. It need be painted again only when its Key, its Box or the scale changes.
type Layer struct {
	// Slot is the same from frame to frame.
	Slot, Key string
	Box       Box
	draw      func(*canvas)
}

func (f *Front) layer(slot, key string, box Box, draw func(*canvas)) {
	f.out.Layers = append(f.out.Layers, Layer{slot, key, box, draw})
}

// Paint draws the layer at some pixels to a unit of the page. It uses the picture given, if that has the right bounds.
func (l Layer) Paint(scale float64, into *image.RGBA) *image.RGBA {
	if bounds := l.Box.pixels(scale); into == nil || into.Rect != bounds {
		into = image.NewRGBA(bounds)
	}
	clear(into.Pix)
	l.draw(&canvas{RGBA: into, scale: scale})
	return into
}

type canvas struct {
	*image.RGBA
	scale  float64
	raster vector.Rasterizer
}

func (c *canvas) box(colour color.RGBA, b Box) {
	draw.Draw(c.RGBA, b.pixels(c.scale), image.NewUniform(colour), image.Point{}, draw.Over)
}

// fill fills some polygons that are all wound the same way.
func (c *canvas) fill(colour color.RGBA, polygons ...[]complex128) {
	var bounds image.Rectangle
	for _, corners := range polygons {
		for _, p := range corners {
			bounds = bounds.Union(Box{real(p), imag(p), 0, 0}.pixels(c.scale).Inset(-1))
		}
	}
	if bounds = bounds.Intersect(c.Rect); bounds.Empty() {
		return
	}
	c.raster.Reset(bounds.Dx(), bounds.Dy())
	for _, corners := range polygons {
		to := c.raster.MoveTo
		for _, p := range corners {
			to(float32(real(p)*c.scale)-float32(bounds.Min.X), float32(imag(p)*c.scale)-float32(bounds.Min.Y))
			to = c.raster.LineTo
		}
		c.raster.ClosePath()
	}
	c.raster.Draw(c.RGBA, bounds, image.NewUniform(colour), image.Point{})
}

func circle(at complex128, radius float64) []complex128 {
	corners := make([]complex128, 16)
	for i := range corners {
		corners[i] = at + cmplx.Rect(radius, 2*math.Pi*float64(i)/float64(len(corners)))
	}
	return corners
}

func (c *canvas) disc(colour color.RGBA, at complex128, radius float64) {
	c.fill(colour, circle(at, radius))
}

// ring draws a closed line.
func (c *canvas) ring(colour color.RGBA, width float64, points []complex128) {
	var pieces [][]complex128
	for i, from := range points {
		to := points[(i+1)%len(points)]
		aside := cmplx.Rect(width/2, cmplx.Phase(to-from)+math.Pi/2)
		pieces = append(pieces, []complex128{from - aside, to - aside, to + aside, from + aside})
		if before := from - points[max(i-1, 0)]; math.Abs(cmplx.Phase((to-from)*cmplx.Conj(before))) > 0.05 {
			pieces = append(pieces, circle(from, width/2))
		}
	}
	c.fill(colour, pieces...)
}

var typefaces = sync.OnceValue(func() (both [2]*opentype.Font) {
	for i, data := range [][]byte{gomedium.TTF, gobolditalic.TTF} {
		both[i], _ = opentype.Parse(data) // they are built in
	}
	return both
})

func face(typeface int, size float64) font.Face {
	f, _ := opentype.NewFace(typefaces()[typeface], &opentype.FaceOptions{Size: size, DPI: 72}) // which takes any size
	return f
}

type alignment fixed.Int26_6

const (
	alignLeft alignment = iota
	alignCentre
	alignRight
)

func (c *canvas) write(f font.Face, colour color.RGBA, at complex128, align alignment, text string) {
	pen := font.Drawer{Dst: c.RGBA, Src: image.NewUniform(colour), Face: f, Dot: fixed.P(int(real(at)*c.scale), int(imag(at)*c.scale))}
	pen.Dot.X -= pen.MeasureString(text) * fixed.Int26_6(align) / 2
	pen.DrawString(text)
}

// text writes on a baseline.
func (c *canvas) text(colour color.RGBA, size float64, at complex128, align alignment, text string) {
	c.write(face(0, size*c.scale), colour, at, align, text)
}

func (c *canvas) heading(colour color.RGBA, size float64, at complex128, text string) {
	c.write(face(1, size*c.scale), colour, at, alignLeft, text)
}

// leading is the distance between lines, for their size.
const leading = 1.4

func (c *canvas) paragraph(colour color.RGBA, size float64, at complex128, width float64, text string) {
	lines, _ := wrap(text, size, width)
	for i, line := range lines {
		c.text(colour, size, at+complex(0, float64(i)*size*leading), alignLeft, line)
	}
}

// cut shortens a line to fit.
func (*canvas) cut(text string, size, width float64) string {
	f, letters := face(0, size), []rune(printable(text))
	for text = string(letters); len(letters) > 0 && float64(font.MeasureString(f, text).Ceil()) > width; text = string(letters) + "…" {
		letters = letters[:len(letters)-1]
	}
	return text
}

// wrap breaks text between words, or within one that is too long, and gives the widest line's width.
func wrap(text string, size, width float64) (lines []string, widest float64) {
	f := face(0, size)
	for paragraph := range strings.SplitSeq(text, "\n") {
		start, space, used := 0, 0, 0.0
		for i, letter := range paragraph {
			advance, _ := f.GlyphAdvance(letter)
			if used += float64(advance) / 64; used > width {
				if space <= start {
					space = i
				}
				lines, start = append(lines, paragraph[start:space]), space
				used = float64(font.MeasureString(f, paragraph[start:i])+advance) / 64
			}
			if letter == ' ' {
				space = i + 1
			}
			widest = max(widest, used)
		}
		lines = append(lines, paragraph[start:])
	}
	return lines, widest
}
