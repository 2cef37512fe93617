// Package icon draws the program's icon: a red and white racing car on blue, seen from above.
//
// The art is a list of boxes with rounded corners, so it can be drawn at any size. Their edges lie on a
// grid that keeps the icon sharp at 32 pixels and its multiples.
package icon

import (
	"image"
	"image/color"
	"math"
	"slices"
)

// gridSize is the icon's width and height, in the units that the boxes use.
const gridSize = 32

var (
	blue   = color.RGBA{R: 0x2F, G: 0x6B, B: 0xD8, A: 0xFF}
	red    = color.RGBA{R: 0xE8, G: 0x26, B: 0x26, A: 0xFF}
	white  = color.RGBA{R: 0xFF, G: 0xFF, B: 0xFF, A: 0xFF}
	black  = color.RGBA{R: 0x0E, G: 0x14, B: 0x22, A: 0xFF}
	yellow = color.RGBA{R: 0xFF, G: 0xD2, B: 0x3F, A: 0xFF}
)

// box is a rectangle with rounded corners, and its mirror image in the car's centre line.
type box struct {
	// offset is the distance from the centre line to the middle of the box.
	offset        float64
	top           float64
	width, height float64
	radius        float64
	colour        color.RGBA
}

// art lists the boxes from back to front.
var art = []box{
	{top: 0, width: 32, height: 32, radius: 6, colour: blue},              // the background
	{top: 9, width: 14, height: 1, colour: black},                         // the front axle
	{top: 22, width: 14, height: 2, colour: black},                        // the rear axle
	{offset: 8, top: 7, width: 4, height: 6, radius: 1.2, colour: black},  // the front tyres
	{offset: 9, top: 19, width: 6, height: 7, radius: 1.5, colour: black}, // the rear tyres
	{top: 3, width: 16, height: 3, radius: 0.8, colour: white},            // the front wing
	{top: 13, width: 10, height: 10, radius: 3, colour: white},            // the side pods
	{top: 2, width: 4, height: 14, radius: 2, colour: red},                // the nose
	{top: 10, width: 6, height: 18, radius: 3, colour: red},               // the body
	{top: 13, width: 4, height: 6, radius: 2, colour: black},              // the cockpit
	{top: 15.5, width: 3, height: 3, radius: 1.5, colour: yellow},         // the helmet
	{top: 27, width: 16, height: 3, radius: 0.8, colour: white},           // the rear wing
}

// Image returns the icon, as a square of size pixels. Its corners are transparent.
func Image(size int) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, size, size))
	for y := range size {
		for x := range size {
			picture.SetRGBA(x, y, pixel(x, y, size))
		}
	}
	return picture
}

// pixel returns the mean colour of several points in a pixel, which smooths the edges.
func pixel(x, y, size int) color.RGBA {
	const side, samples = 4, 4 * 4
	step := gridSize / float64(size*side)
	var r, g, b, a int
	for i := range samples {
		column := float64(x*side+i%side) + 0.5
		row := float64(y*side+i/side) + 0.5
		c := colourAt(column*step, row*step)
		r += int(c.R)
		g += int(c.G)
		b += int(c.B)
		a += int(c.A)
	}
	return color.RGBA{R: uint8(r / samples), G: uint8(g / samples), B: uint8(b / samples), A: uint8(a / samples)}
}

// colourAt returns the colour of the foremost box at a point on the grid.
func colourAt(x, y float64) color.RGBA {
	for _, b := range slices.Backward(art) {
		if b.contains(x, y) {
			return b.colour
		}
	}
	return color.RGBA{}
}

// contains reports whether a point is within the radius of the rectangle that joins the corners' centres.
func (b box) contains(x, y float64) bool {
	across := math.Abs(math.Abs(x-gridSize/2) - b.offset)
	along := math.Abs(y - b.top - b.height/2)
	dx := max(across-(b.width/2-b.radius), 0)
	dy := max(along-(b.height/2-b.radius), 0)
	return dx*dx+dy*dy <= b.radius*b.radius
}
