package flat

import (
	"image"
	"math"
)

// subpixels is how finely corners are placed within a pixel. With whole numbers, two triangles that share
// an edge leave no gap between them and paint no pixel twice.
const subpixels = 256

// Paint draws the list on black, as a graphics card would.
func (l *List) Paint() *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, l.Width, l.Height))
	for alpha := 3; alpha < len(picture.Pix); alpha += 4 {
		picture.Pix[alpha] = 0xFF
	}
	l.PaintOn(picture)
	return picture
}

// PaintOn draws the list over an opaque picture, whose top left corner must be at the origin.
func (l *List) PaintOn(picture *image.RGBA) {
	for i := 0; i < len(l.Indices); i += 3 {
		paintTriangle(picture, l.Vertices[l.Indices[i]], l.Vertices[l.Indices[i+1]], l.Vertices[l.Indices[i+2]])
	}
}

func fixed(x float32) int64 { return int64(math.Round(float64(x) * subpixels)) }

// edge measures how far inside one side of a triangle the centre of a pixel is.
type edge struct {
	atOrigin, perColumn, perRow int64
	// least is the smallest measure that is inside. A centre on the edge belongs to only one of its triangles.
	least int64
}

func newEdge(from, to Vertex) edge {
	x, y := fixed(from.X), fixed(from.Y)
	dx, dy := fixed(to.X)-x, fixed(to.Y)-y
	e := edge{atOrigin: dx*(subpixels/2-y) - dy*(subpixels/2-x), perColumn: -dy * subpixels, perRow: dx * subpixels}
	if dy > 0 || dy == 0 && dx < 0 {
		e.least = 1
	}
	return e
}

func (e edge) at(x, y int64) int64 { return e.atOrigin + x*e.perColumn + y*e.perRow }

// narrow cuts the columns from first to last down to those of a row that are inside the edge.
func (e edge) narrow(y, first, last int64) (int64, int64) {
	spare := e.at(0, y) - e.least
	switch {
	case e.perColumn > 0:
		first = max(first, -floorDivide(spare, e.perColumn))
	case e.perColumn < 0:
		last = min(last, floorDivide(spare, -e.perColumn))
	case spare < 0:
		last = -1
	}
	return first, last
}

func floorDivide(n, positive int64) int64 {
	if n < 0 {
		n -= positive - 1
	}
	return n / positive
}

func paintTriangle(picture *image.RGBA, a, b, c Vertex) {
	// Each edge measures the weight of the corner that faces it, and the three always add up to the same.
	edges := [3]edge{newEdge(b, c), newEdge(c, a), newEdge(a, b)}
	total := edges[0].atOrigin + edges[1].atOrigin + edges[2].atOrigin
	if total < 0 {
		paintTriangle(picture, a, c, b)
	}
	if total <= 0 {
		return
	}
	plain := a.Colour == b.Colour && b.Colour == c.Colour
	top := max(int64(min(a.Y, b.Y, c.Y)), 0)
	bottom := min(int64(max(a.Y, b.Y, c.Y)), int64(picture.Rect.Dy()-1))
	for y := top; y <= bottom; y++ {
		first, last := int64(0), int64(picture.Rect.Dx()-1)
		for _, e := range edges {
			first, last = e.narrow(y, first, last)
		}
		for x := first; x <= last; x++ {
			colour := a.Colour
			if !plain {
				weightB := float32(edges[1].at(x, y)) / float32(total)
				weightC := float32(edges[2].at(x, y)) / float32(total)
				colour = weigh(a.Colour, b.Colour, c.Colour, weightB, weightC)
			}
			blend(picture.Pix[picture.PixOffset(int(x), int(y)):], colour)
		}
	}
}

// weigh returns the colour inside a triangle, given the weights of its second and third corners.
func weigh(a, b, c Colour, weightB, weightC float32) Colour {
	mix := func(a, b, c float32) float32 { return a + (b-a)*weightB + (c-a)*weightC }
	return Colour{mix(a.R, b.R, c.R), mix(a.G, b.G, c.G), mix(a.B, b.B, c.B), mix(a.A, b.A, c.A)}
}

func blend(pixel []byte, colour Colour) {
	for i, component := range [...]float32{colour.R, colour.G, colour.B} {
		under := float32(pixel[i])
		pixel[i] = byte(under + (component*0xFF-under)*colour.A + 0.5)
	}
}
