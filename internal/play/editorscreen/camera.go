package editorscreen

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/play/ui"
)

// The plan zooms between these, in the page's units to a metre.
const leastZoom, mostZoom = 0.02, 12

// camera is the part of the ground that the plan shows. A place on the ground is a complex number of metres,
// with east real and north imaginary.
type camera struct {
	box    ui.Box
	centre complex128
	// zoom is the page's units to a metre.
	zoom float64
	// fitted says that the user has not moved the camera since it was fitted, so a new box fits it again.
	fitted bool
}

func middle(b ui.Box) complex128 { return b.At(b.Width/2, b.Height/2) }

func times(p complex128, n float64) complex128 { return complex(real(p)*n, imag(p)*n) }

func clamp(x, least, most float64) float64 { return max(least, min(x, most)) }

func (c *camera) toPage(ground complex128) complex128 {
	return middle(c.box) + times(cmplx.Conj(ground-c.centre), c.zoom)
}

func (c *camera) toGround(page complex128) complex128 {
	return c.centre + times(cmplx.Conj(page-middle(c.box)), 1/c.zoom)
}

// pan moves the ground by some distance on the page.
func (c *camera) pan(by complex128) {
	c.centre -= times(cmplx.Conj(by), 1/c.zoom)
	c.fitted = c.fitted && by == 0
}

// zoomAbout zooms by a factor, and keeps the same ground under a point of the page.
func (c *camera) zoomAbout(page complex128, factor float64) {
	ground := c.toGround(page)
	c.zoom = clamp(c.zoom*factor, leastZoom, mostZoom)
	c.centre += ground - c.toGround(page)
	c.fitted = false
}

// fit shows all of some places, with a margin.
func (c *camera) fit(places []complex128) {
	west, east, south, north := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, p := range places {
		west, east = min(west, real(p)), max(east, real(p))
		south, north = min(south, imag(p)), max(north, imag(p))
	}
	room := c.box.Inset(0.12 * min(c.box.Width, c.box.Height))
	c.centre = complex((west+east)/2, (south+north)/2)
	c.zoom = clamp(min(room.Width/max(east-west, 1), room.Height/max(north-south, 1)), leastZoom, mostZoom)
	c.fitted = true
}
