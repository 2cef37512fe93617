package editorscreen

import (
	"image/color"
	"math"
	"math/cmplx"
	"strings"

	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/flat"
)

// ground is the colour behind the plan, and well the one behind the profile.
var (
	ground = color.RGBA{0x13, 0x2A, 0x21, 0xFF}
	well   = color.RGBA{0x12, 0x1B, 0x2C, 0xFF}
)

// The colours of what is drawn.
var (
	white  = inkOf(ui.Bright)
	dim    = inkOf(ui.Dim)
	dark   = inkOf(ui.Background)
	panel  = inkOf(ui.Panel)
	yellow = inkOf(ui.Yellow)
	red    = inkOf(ui.Red)
	blue   = inkOf(ui.Blue)
	green  = inkOf(ui.Green)
	orange = flat.RGB(0xFFA23F)
)

func inkOf(c color.RGBA) flat.Colour {
	return flat.RGB(uint32(c.R)<<16 | uint32(c.G)<<8 | uint32(c.B))
}

// The speeds at the two ends of the legend, in km/h.
const slowest, fastest = 60, 240

// speedRamp goes from slow to fast. It grows lighter all the way, so it can be read without telling red from green.
var speedRamp = []flat.Colour{
	flat.RGB(0x5B5BE8), flat.RGB(0xB457D6), flat.RGB(0xF2688C), flat.RGB(0xFFA24F), flat.RGB(0xF6EE7A),
}

// speedColour returns the colour for a speed in km/h.
func speedColour(speed float64) flat.Colour {
	place := clamp((speed-slowest)/(fastest-slowest), 0, 0.999) * float64(len(speedRamp)-1)
	i := int(place)
	return speedRamp[i].Mix(speedRamp[i+1], place-float64(i))
}

// pen draws the triangles of a layer. Its methods take places and sizes in the page's units.
type pen struct {
	list  *flat.List
	box   ui.Box
	scale float64
}

func (p pen) point(at complex128) flat.Point {
	return flat.Pt((real(at)-p.box.X)*p.scale, (imag(at)-p.box.Y)*p.scale)
}

func (p pen) points(places []complex128) []flat.Point {
	points := make([]flat.Point, 0, len(places))
	for _, at := range places {
		if point := p.point(at); len(points) == 0 || point != points[len(points)-1] {
			points = append(points, point)
		}
	}
	return points
}

func (p pen) line(colour flat.Colour, width float64, places ...complex128) {
	if points := p.points(places); len(points) > 1 {
		p.list.Line(colour, width*p.scale, points...)
	}
}

// polygon fills a convex polygon. Its edges are hard, so that it joins its neighbours without a seam.
func (p pen) polygon(colour flat.Colour, places ...complex128) {
	if points := p.points(places); len(points) > 2 {
		p.list.Polygon(colour, flat.Hard, points...)
	}
}

func (p pen) fill(colour flat.Colour, b ui.Box) {
	p.polygon(colour, b.At(0, 0), b.At(b.Width, 0), b.At(b.Width, b.Height), b.At(0, b.Height))
}

func (p pen) disc(colour flat.Colour, centre complex128, radius float64) {
	if !p.box.Inset(-radius).Contains(centre) {
		return
	}
	// A small disc has few sides, since the soft edges of very short sides look ragged.
	corners := make([]flat.Point, int(clamp(2.5*radius*p.scale, 8, 24)))
	for i := range corners {
		corners[i] = flat.OnCircle(p.point(centre), radius*p.scale, 2*math.Pi*float64(i)/float64(len(corners)))
	}
	p.list.Polygon(colour, flat.Soft, corners...)
}

// knob draws a round handle.
func (p pen) knob(colour flat.Colour, centre complex128, radius float64) {
	p.disc(dark, centre, radius+1.5)
	p.disc(colour, centre, radius)
}

// diamond draws a handle with four corners.
func (p pen) diamond(colour flat.Colour, centre complex128, radius float64) {
	draw := func(colour flat.Colour, r float64) {
		across, down := complex(r, 0), complex(0, r)
		corners := []complex128{centre - down, centre + across, centre + down, centre - across}
		p.list.Polygon(colour, flat.Soft, p.points(corners)...)
	}
	draw(dark, radius+2)
	draw(colour, radius)
}

// arrow draws a triangle that points in a direction.
func (p pen) arrow(colour flat.Colour, centre, direction complex128, size float64) {
	ahead := cmplx.Rect(size, cmplx.Phase(direction))
	corners := []complex128{centre + ahead, centre + ahead*(-0.7+0.75i), centre + ahead*(-0.7-0.75i)}
	p.list.Polygon(colour, flat.Soft, p.points(corners)...)
}

// label writes a few capitals, with their middle at the height of a point.
func (p pen) label(colour flat.Colour, height float64, at complex128, align flat.Alignment, text string) {
	p.list.Text(colour, height*p.scale, p.point(at+complex(0, height/2)), align, strings.ToUpper(text))
}

// tag writes a label on a dark patch just above a point, and keeps it within the layer.
func (p pen) tag(colour flat.Colour, above complex128, text string) {
	const height, margin, lift = 9, 7, 40
	width := flat.TextWidth(strings.ToUpper(text), height) + 2*margin
	patch := ui.Rect(real(above)-width/2, imag(above)-lift, width, height+2*margin)
	patch.X = clamp(patch.X, p.box.X, p.box.Right()-width)
	patch.Y = clamp(patch.Y, p.box.Y, p.box.Bottom()-patch.Height)
	p.fill(dark.Faded(0.9), patch)
	p.label(colour, height, middle(patch), flat.Centre, text)
}
