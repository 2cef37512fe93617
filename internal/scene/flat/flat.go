// Package flat is a picture made of coloured triangles, drawn one over another in order.
//
// A [List] collects the triangles of polygons, lines and text. A window hands them to the graphics card,
// and [List.Paint] draws the same picture with no display.
//
// Edges are smoothed by the triangles themselves: a soft edge gets a fringe, one pixel wide, that fades
// to nothing. That needs no multisampling, so it looks the same on every driver and costs little on a
// slow one. It also makes every shape half a pixel larger, which keeps a distant one from flickering.
//
// Once a list has grown to the size of a frame, filling it again allocates nothing.
package flat

import "math"

// Point is a place in pixels, from the top left corner.
type Point struct{ X, Y float32 }

// Pt returns the point at x and y.
func Pt(x, y float64) Point { return Point{float32(x), float32(y)} }

// Colour has components from 0 to 1. They are not multiplied by A.
type Colour struct{ R, G, B, A float32 }

// RGB returns the opaque colour written 0xRRGGBB.
func RGB(hex uint32) Colour {
	return Colour{float32(hex>>16) / 255, float32(hex>>8&0xFF) / 255, float32(hex&0xFF) / 255, 1}
}

// Mix returns the colour that is a share of the way from c to other.
func (c Colour) Mix(other Colour, share float64) Colour {
	s := float32(share)
	return Colour{c.R + (other.R-c.R)*s, c.G + (other.G-c.G)*s, c.B + (other.B-c.B)*s, c.A + (other.A-c.A)*s}
}

// Lit returns the colour under more or less light.
func (c Colour) Lit(light float64) Colour {
	l := float32(light)
	return Colour{min(c.R*l, 1), min(c.G*l, 1), min(c.B*l, 1), c.A}
}

// Faded returns the colour with its opacity multiplied by a share.
func (c Colour) Faded(share float64) Colour {
	c.A *= float32(share)
	return c
}

// Vertex is a corner of a triangle. Colours are blended across the triangle.
type Vertex struct {
	Point
	Colour
}

// Edges is a set of a polygon's edges. Bit i stands for the edge from corner i to the next.
type Edges uint32

// An edge that two polygons share should be hard in both, and any other edge soft.
const (
	Hard Edges = 0
	Soft Edges = math.MaxUint32
)

// List is the triangles of one picture.
type List struct {
	Width, Height int
	Vertices      []Vertex
	// Indices has three entries for each triangle.
	Indices []uint32
}

// Reset empties the list for a picture of some size, and keeps its memory.
func (l *List) Reset(width, height int) {
	l.Width = width
	l.Height = height
	l.Vertices = l.Vertices[:0]
	l.Indices = l.Indices[:0]
}

func (l *List) next() uint32 { return uint32(len(l.Vertices)) }

func (l *List) quad(a, b, c, d uint32) { l.Indices = append(l.Indices, a, b, c, a, c, d) }

// Polygon adds a convex polygon, which may be wound either way.
func (l *List) Polygon(colour Colour, soft Edges, corners ...Point) {
	first := l.next()
	for _, p := range corners {
		l.Vertices = append(l.Vertices, Vertex{p, colour})
	}
	for i := first + 2; i < l.next(); i++ {
		l.Indices = append(l.Indices, first, i-1, i)
	}
	if soft == Hard {
		return
	}
	outwards := float32(math.Copysign(1, float64(twiceArea(corners))))
	colour.A = 0
	for i, from := range corners {
		if soft>>i&1 == 0 {
			continue
		}
		j := i + 1
		if j == len(corners) {
			j = 0
		}
		to := corners[j]
		if dx, dy := to.X-from.X, to.Y-from.Y; dx*dx+dy*dy < 1 {
			continue // An edge shorter than a pixel has no steps to smooth.
		}
		normal := normalTo(from, to)
		fringe := l.next()
		l.Vertices = append(l.Vertices,
			Vertex{to.moved(normal, outwards), colour},
			Vertex{from.moved(normal, outwards), colour})
		l.quad(first+uint32(i), first+uint32(j), fringe, fringe+1)
	}
}

// twiceArea returns twice a polygon's area. It is positive if the polygon is wound clockwise.
func twiceArea(corners []Point) (area float32) {
	for i := 2; i < len(corners); i++ {
		a, b, c := corners[0], corners[i-1], corners[i]
		area += (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X)
	}
	return area
}

// normalTo returns the unit vector to the left of a line, or zero if the line has no length.
func normalTo(from, to Point) Point {
	const tiny = 1e-12
	dx, dy := to.X-from.X, to.Y-from.Y
	scale := 1 / float32(math.Sqrt(float64(dx*dx+dy*dy+tiny)))
	return Point{dy * scale, -dx * scale}
}

func (p Point) moved(direction Point, distance float32) Point {
	return Point{p.X + direction.X*distance, p.Y + direction.Y*distance}
}

// Band adds a strip across the picture whose colour changes from its top to its bottom.
func (l *List) Band(left, right, top, bottom float64, above, below Colour) {
	first := l.next()
	l.Vertices = append(l.Vertices,
		Vertex{Pt(left, top), above}, Vertex{Pt(right, top), above},
		Vertex{Pt(right, bottom), below}, Vertex{Pt(left, bottom), below})
	l.quad(first, first+1, first+2, first+3)
}

// Line adds a line through two or more points, with mitred corners. If it ends where it starts, it is a loop.
func (l *List) Line(colour Colour, width float64, points ...Point) {
	const shortestMitre = 0.6 // This stops a sharp corner from becoming a spike.
	// A line thinner than its own fringes is drawn fainter instead.
	colour = colour.Faded(min(width, 1))
	transparent := colour.Faded(0)
	half := float32(max(width-1, 0) / 2)
	last := len(points) - 1
	isLoop := points[0] == points[last]
	for i, p := range points {
		before, after := max(i-1, 0), min(i+1, last)
		if isLoop && (i == 0 || i == last) {
			before, after = last-1, 1
		}
		in, out := normalTo(points[before], p), normalTo(p, points[after])
		sum := Point{in.X + out.X, in.Y + out.Y}
		stretch := 1 / max(1+in.X*out.X+in.Y*out.Y, shortestMitre)
		mitre := Point{sum.X * stretch, sum.Y * stretch}

		here := l.next()
		l.Vertices = append(l.Vertices,
			Vertex{p.moved(mitre, half+1), transparent}, Vertex{p.moved(mitre, half), colour},
			Vertex{p.moved(mitre, -half), colour}, Vertex{p.moved(mitre, -half-1), transparent})
		for strip := here; i > 0 && strip < here+3; strip++ {
			l.quad(strip-4, strip-3, strip+1, strip)
		}
	}
}

// OnCircle returns the point at an angle clockwise from the top of a circle.
func OnCircle(centre Point, radius, angle float64) Point {
	sin, cos := math.Sincos(angle)
	return centre.moved(Pt(sin, -cos), float32(radius))
}

// circleSides is the number of sides in a whole circle.
const circleSides = 32

// Disc adds a filled circle.
func (l *List) Disc(colour Colour, centre Point, radius float64) {
	var corners [circleSides]Point
	for i := range corners {
		corners[i] = OnCircle(centre, radius, 2*math.Pi*float64(i)/circleSides)
	}
	l.Polygon(colour, Soft, corners[:]...)
}

// Arc adds a line along a circle, between two angles that are clockwise from its top.
func (l *List) Arc(colour Colour, width float64, centre Point, radius, from, to float64) {
	var points [circleSides + 1]Point
	for i := range points {
		points[i] = OnCircle(centre, radius, from+(to-from)*float64(i)/circleSides)
	}
	l.Line(colour, width, points[:]...)
}
