package ui

import (
	"image"
	"image/color"
	"math"
	"math/cmplx"

	"golang.org/x/image/draw"
	"golang.org/x/image/vector"
)

// Canvas paints a layer. Its methods take places and sizes in the page's units.
type Canvas struct {
	pixels *image.RGBA
	scale  float64
	raster vector.Rasterizer
}

// Box fills a box.
func (c *Canvas) Box(colour color.RGBA, b Box) {
	draw.Draw(c.pixels, b.Pixels(c.scale), image.NewUniform(colour), image.Point{}, draw.Over)
}

// Picture draws a picture, stretched to fill a box.
func (c *Canvas) Picture(b Box, picture image.Image) {
	draw.BiLinear.Scale(c.pixels, b.Pixels(c.scale), picture, picture.Bounds(), draw.Src, nil)
}

// Arrow draws a triangle that points in a direction, which is 1 for right and 1i for down.
func (c *Canvas) Arrow(colour color.RGBA, centre, direction complex128, size float64) {
	ahead := direction * complex(size, 0)
	c.Fill(colour, []complex128{centre + ahead, centre + ahead*(-0.7+1i), centre + ahead*(-0.7-1i)})
}

// Fill fills some polygons, which must all be wound the same way.
func (c *Canvas) Fill(colour color.RGBA, polygons ...[]complex128) {
	var bounds image.Rectangle
	for _, corners := range polygons {
		for _, p := range corners {
			bounds = bounds.Union(Rect(real(p), imag(p), 0, 0).Pixels(c.scale).Inset(-1))
		}
	}
	bounds = bounds.Intersect(c.pixels.Rect)
	if bounds.Empty() {
		return
	}
	c.raster.Reset(bounds.Dx(), bounds.Dy())
	for _, corners := range polygons {
		for i, p := range corners {
			x := float32(real(p)*c.scale) - float32(bounds.Min.X)
			y := float32(imag(p)*c.scale) - float32(bounds.Min.Y)
			if i == 0 {
				c.raster.MoveTo(x, y)
			} else {
				c.raster.LineTo(x, y)
			}
		}
		c.raster.ClosePath()
	}
	c.raster.Draw(c.pixels, bounds, image.NewUniform(colour), image.Point{})
}

func circle(centre complex128, radius float64) []complex128 {
	corners := make([]complex128, 16)
	for i := range corners {
		corners[i] = centre + cmplx.Rect(radius, 2*math.Pi*float64(i)/float64(len(corners)))
	}
	return corners
}

// Disc fills a circle.
func (c *Canvas) Disc(colour color.RGBA, centre complex128, radius float64) {
	c.Fill(colour, circle(centre, radius))
}

// Loop draws a closed line through some points.
func (c *Canvas) Loop(colour color.RGBA, width float64, points []complex128) {
	const visibleBend = 0.05 // radians; a sharper bend would show a notch without a round joint
	var pieces [][]complex128
	for i, from := range points {
		to := points[(i+1)%len(points)]
		aside := cmplx.Rect(width/2, cmplx.Phase(to-from)+math.Pi/2)
		pieces = append(pieces, []complex128{from - aside, to - aside, to + aside, from + aside})

		before := from - points[max(i-1, 0)]
		bend := cmplx.Phase((to - from) * cmplx.Conj(before))
		if math.Abs(bend) > visibleBend {
			pieces = append(pieces, circle(from, width/2))
		}
	}
	c.Fill(colour, pieces...)
}
