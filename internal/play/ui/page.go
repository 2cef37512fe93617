// Package ui is the small widget kit from which the player's screens are built.
//
// A [Page] covers the window, and is measured in units that keep text readable on any device: see [Fit].
// In each frame a screen goes through its widgets in order. Each widget acts on the page's [Input], which
// is the same whether it came from keys, a pad, a mouse or a finger, and adds a [Layer] that shows it.
// The widgets are [List] in list.go, [Buttons] in buttons.go and [Field] in field.go.
// Titles and text are in frame.go.
//
// A layer is painted on a [Canvas] only when its key has changed, so a screen that stands still costs
// little. What is large and always moving is a [Drawing] instead. A point on the page is a complex
// number, with x real and y imaginary.
package ui

import (
	"image"
	"image/color"
	"math"
)

// A page is at least this size in a window that is large enough. It is the shape of the driving view.
const (
	usualWidth  = 850
	usualHeight = 600
)

// Fit returns the page for a window, and the pixels to each of its units. density is the window's pixels
// to each of the system's own. A small window gets a small page, so that its text need not shrink.
// A window with no size gets the usual page.
func Fit(width, height int, density float64) (page Box, scale float64) {
	const leastWidth, leastHeight = 360, 340
	if width <= 0 || height <= 0 {
		return Rect(0, 0, usualWidth, usualHeight), 1
	}
	w, h := float64(width), float64(height)
	scale = max(min(w/usualWidth, h/usualHeight), min(max(density, 1), w/leastWidth, h/leastHeight))
	return Rect(0, 0, w/scale, h/scale), scale
}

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

// Rect returns the box with a top left corner and a size.
func Rect(x, y, width, height float64) Box { return Box{x, y, width, height} }

// At returns a point that is measured from the box's top left corner.
func (b Box) At(x, y float64) complex128 { return complex(b.X+x, b.Y+y) }

// Inset returns the box with a margin taken from every side.
func (b Box) Inset(margin float64) Box {
	return Box{b.X + margin, b.Y + margin, b.Width - 2*margin, b.Height - 2*margin}
}

// Right returns the x of the box's right edge.
func (b Box) Right() float64 { return b.X + b.Width }

// Bottom returns the y of its bottom edge.
func (b Box) Bottom() float64 { return b.Y + b.Height }

// Narrowed returns the middle of the box, no wider than some width.
func (b Box) Narrowed(width float64) Box {
	width = min(width, b.Width)
	return Box{b.X + (b.Width-width)/2, b.Y, width, b.Height}
}

// TakeTop cuts a strip from the top of the box, and a gap after it, and returns the strip.
func (b *Box) TakeTop(height, gap float64) Box {
	strip := Box{b.X, b.Y, b.Width, height}
	b.Y += height + gap
	b.Height -= height + gap
	return strip
}

// TakeBottom does the same from the bottom.
func (b *Box) TakeBottom(height, gap float64) Box {
	strip := Box{b.X, b.Bottom() - height, b.Width, height}
	b.Height -= height + gap
	return strip
}

// TakeLeft does the same from the left.
func (b *Box) TakeLeft(width, gap float64) Box {
	strip := Box{b.X, b.Y, width, b.Height}
	b.X += width + gap
	b.Width -= width + gap
	return strip
}

// TakeRight does the same from the right.
func (b *Box) TakeRight(width, gap float64) Box {
	strip := Box{b.Right() - width, b.Y, width, b.Height}
	b.Width -= width + gap
	return strip
}

// Contains reports whether a point is in the box.
func (b Box) Contains(p complex128) bool {
	return real(p) >= b.X && real(p) < b.X+b.Width && imag(p) >= b.Y && imag(p) < b.Y+b.Height
}

// Pixels returns the box's place in a window that has scale pixels to each unit.
func (b Box) Pixels(scale float64) image.Rectangle {
	round := func(x float64) int { return int(math.Round(x * scale)) }
	return image.Rect(round(b.X), round(b.Y), round(b.X+b.Width), round(b.Y+b.Height))
}

// Layer is a picture over the game.
type Layer struct {
	// Slot names the layer, and is the same from frame to frame.
	Slot string
	// Key sums up what the layer shows. It need be painted again only when this, its box or the scale changes.
	Key string
	Box Box
	// Drawing is set for a layer that a window should hand to the graphics card, and not paint.
	Drawing *Drawing
	draw    func(*Canvas)
}

// Paint draws the layer with scale pixels to a unit of the page. It reuses the picture that it is given,
// if that has the right bounds.
func (l Layer) Paint(scale float64, into *image.RGBA) *image.RGBA {
	if bounds := l.Box.Pixels(scale); into == nil || into.Rect != bounds {
		into = image.NewRGBA(bounds)
	}
	if l.Drawing != nil {
		l.paintDrawing(scale, into)
		return into
	}
	clear(into.Pix)
	l.draw(&Canvas{pixels: into, scale: scale})
	return into
}

// Pointer is the mouse or a finger.
type Pointer struct {
	At complex128
	// Down says that it is pressing, and From is where that press began.
	Down bool
	From complex128
	// Tapped says that it has just been let go, close to where it was pressed.
	Tapped bool
	// Pinching says that a second finger is down, and Second is where that is.
	Pinching bool
	Second   complex128
	// Panning says that the mouse's middle or right button is down.
	Panning bool
}

// Input is what the player asks of the widgets in one frame.
type Input struct {
	// Down and Right are 1 for a step that way, and -1 for the other. Pages is in screenfuls.
	Down, Right, Pages int
	Accept, Back       bool
	// Wheel is the notches that the mouse's wheel has turned. Down is positive.
	Wheel   int
	Pointer Pointer
	// Typed is the text that has been typed, and Erase asks for the last letter to be rubbed out.
	Typed string
	Erase bool
	// Scroll is like Wheel, but has the fractions of a notch that a touchpad gives.
	Scroll float64
	// Shortcuts names the keys that have just been pressed, whatever they are bound to. A name is what is printed
	// on the key, in lower case, after "ctrl+" for Ctrl or Cmd and then "shift+" for Shift.
	Shortcuts []string
}

// Page is all that is shown in one frame.
type Page struct {
	// Box is the whole page.
	Box Box
	Input
	// Touch says that the player is using a finger, so targets should be larger and keys need no names.
	Touch bool
	// OverGame says that the game is being drawn beneath, and may show at the sides.
	OverGame bool
	// Repeat says that this frame's work has been done, and that only the layers are wanted.
	Repeat bool
	// Layers are in the order in which they are drawn.
	Layers []Layer
}

// AddLayer adds a layer over those that are there.
func (p *Page) AddLayer(slot, key string, box Box, draw func(*Canvas)) {
	p.Layers = append(p.Layers, Layer{Slot: slot, Key: key, Box: box, draw: draw})
}

// Tapped reports whether a box has been clicked or tapped. No later widget then sees that tap.
func (p *Page) Tapped(box Box) bool {
	if !p.Pointer.Tapped || !box.Contains(p.Pointer.At) {
		return false
	}
	p.Pointer.Tapped = false
	return true
}

// RowHeight returns the height of a row or a button that is easy to hit.
func (p *Page) RowHeight() float64 {
	if p.Touch {
		return 44
	}
	return 34
}
