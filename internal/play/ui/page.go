// Package ui is what the player's screens are drawn with.
//
// Everything is placed on a page of fixed size, which the window scales to fit. In each frame a screen
// adds [Layer]s to a [Page], and marks the regions that the mouse can act on. A layer is painted on a
// [Canvas] only when its key has changed, so a screen that stands still costs nothing.
//
// A point on the page is a complex number, with x real and y imaginary. Start reading at page.go.
package ui

import (
	"image"
	"image/color"
	"math"
)

// The page has the shape of the game's driving view.
const (
	PageWidth  = 850
	PageHeight = 600
)

// The colours of panels.
var (
	Background = color.RGBA{0x0E, 0x14, 0x22, 0xFF}
	Panel      = color.RGBA{0x1A, 0x24, 0x38, 0xFF}
	Selected   = color.RGBA{0x24, 0x46, 0x8C, 0xFF}
	Shade      = color.RGBA{0x0A, 0x0E, 0x18, 0xD0} // lets the game show through
	Danger     = color.RGBA{0x80, 0x10, 0x10, 0xFF}
)

// The colours of text and marks.
var (
	Bright = color.RGBA{0xF2, 0xF4, 0xF8, 0xFF}
	Dim    = color.RGBA{0xA4, 0xB0, 0xC4, 0xFF}
	Yellow = color.RGBA{0xFF, 0xD2, 0x3F, 0xFF}
	Red    = color.RGBA{0xFF, 0x5A, 0x52, 0xFF}
	Green  = color.RGBA{0x5E, 0xE0, 0x7A, 0xFF}
	Blue   = color.RGBA{0x4C, 0xC2, 0xFF, 0xFF}
)

// Box is a rectangle on the page.
type Box struct{ X, Y, Width, Height float64 }

// WholePage is the box that fills the page.
var WholePage = Rect(0, 0, PageWidth, PageHeight)

// Rect returns the box with a top left corner and a size.
func Rect(x, y, width, height float64) Box { return Box{x, y, width, height} }

// At returns a point that is measured from the box's top left corner.
func (b Box) At(x, y float64) complex128 { return complex(b.X+x, b.Y+y) }

// Inset returns the box with a margin taken from every side.
func (b Box) Inset(margin float64) Box {
	return Box{b.X + margin, b.Y + margin, b.Width - 2*margin, b.Height - 2*margin}
}

// Contains reports whether a point is in the box.
func (b Box) Contains(p complex128) bool {
	return real(p) >= b.X && real(p) < b.X+b.Width && imag(p) >= b.Y && imag(p) < b.Y+b.Height
}

func (b Box) pixels(scale float64) image.Rectangle {
	round := func(x float64) int { return int(math.Round(x * scale)) }
	return image.Rect(round(b.X), round(b.Y), round(b.X+b.Width), round(b.Y+b.Height))
}

// Layer is a picture over the game.
type Layer struct {
	// Slot names the layer, and is the same from frame to frame.
	Slot string
	// Key sums up what the layer shows. It need be painted again only when this, its box or the scale changes.
	Key  string
	Box  Box
	draw func(*Canvas)
}

// Paint draws the layer with scale pixels to a unit of the page. It reuses the picture that it is given,
// if that has the right bounds.
func (l Layer) Paint(scale float64, into *image.RGBA) *image.RGBA {
	if bounds := l.Box.pixels(scale); into == nil || into.Rect != bounds {
		into = image.NewRGBA(bounds)
	}
	clear(into.Pix)
	l.draw(&Canvas{pixels: into, scale: scale})
	return into
}

// Region is a part of the page that the mouse can act on. Hover may be nil.
type Region struct {
	Box          Box
	Hover, Click func()
}

// Page is all that is shown in one frame.
type Page struct {
	// Layers are in the order in which they are drawn.
	Layers  []Layer
	regions []Region
}

// AddLayer adds a layer over those that are there.
func (p *Page) AddLayer(slot, key string, box Box, draw func(*Canvas)) {
	p.Layers = append(p.Layers, Layer{Slot: slot, Key: key, Box: box, draw: draw})
}

// AddRegion adds a region. Where two overlap, the first to be added has the mouse.
func (p *Page) AddRegion(r Region) { p.regions = append(p.regions, r) }

// Point acts on the region under the cursor, and reports whether one was clicked.
func (p *Page) Point(cursor complex128, moved, clicked bool) bool {
	for _, r := range p.regions {
		if !r.Box.Contains(cursor) {
			continue
		}
		if moved && r.Hover != nil {
			r.Hover()
		}
		if clicked {
			r.Click()
		}
		return clicked
	}
	return false
}
