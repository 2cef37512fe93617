package trackmap

import (
	"image/color"
	"math"
	"math/cmplx"
	"slices"
)

// point is a place on the page, or an offset. The real part is x, and the imaginary part is y,
// which increases downwards. So multiplying a direction by 1i turns it a right angle clockwise.
type point = complex128

// Map is a finished picture, which can be written as SVG or as PNG.
type Map struct {
	title  string
	height int
	marks  []mark // The marks are in the order that they are drawn.
}

// mark is a filled shape if it has outlines, and otherwise a line of text.
type mark struct {
	colour   color.RGBA
	outlines [][]point

	text  string
	at    point // at is on the text's baseline.
	size  float64
	align alignment
	bold  bool
}

func (k *mark) isText() bool { return k.outlines == nil }

// alignment says which part of a line of text is at the text's place.
type alignment int

const (
	left alignment = iota
	centre
	right
)

// rgb returns the opaque colour 0xRRGGBB.
func rgb(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xFF}
}

func scaled(p point, by float64) point { return p * complex(by, 0) }

// unit returns the offset of length 1 in the direction of p. If p is 0, that direction is east.
func unit(p point) point { return cmplx.Rect(1, cmplx.Phase(p)) }

// isAnticlockwise reports whether a polygon's corners go anticlockwise on the page, by the sign
// of its area.
func isAnticlockwise(corners []point) bool {
	area := 0.0
	for i, p := range corners {
		area += imag(cmplx.Conj(p) * corners[(i+1)%len(corners)])
	}
	return area < 0
}

// distanceToNearest returns the distance from a place to the nearest of some points.
func distanceToNearest(points []point, from point) float64 {
	least := math.Inf(1)
	for _, p := range points {
		least = min(least, cmplx.Abs(p-from))
	}
	return least
}

// fill adds a polygon. Successive polygons of one colour become one shape, and are all wound
// the same way, so that there is neither a hole nor a seam where they meet.
func (m *Map) fill(colour color.RGBA, corners ...point) {
	if isAnticlockwise(corners) {
		slices.Reverse(corners)
	}
	last := len(m.marks) - 1
	if last < 0 || m.marks[last].colour != colour || m.marks[last].isText() {
		m.marks = append(m.marks, mark{colour: colour})
		last++
	}
	m.marks[last].outlines = append(m.marks[last].outlines, corners)
}

// box adds a filled rectangle that has two given opposite corners.
func (m *Map) box(colour color.RGBA, from, to point) {
	m.fill(colour, from, complex(real(to), imag(from)), to, complex(real(from), imag(to)))
}

// disc adds a filled circle.
func (m *Map) disc(colour color.RGBA, at point, radius float64) {
	corners := make([]point, 8+int(2*radius))
	for i := range corners {
		angle := 2 * math.Pi * float64(i) / float64(len(corners))
		corners[i] = at + cmplx.Rect(radius, angle)
	}
	m.fill(colour, corners...)
}

// line adds a line through some points. Its parts share their corners, so it has no cracks.
func (m *Map) line(colour color.RGBA, width float64, points ...point) {
	toEdge := func(i int) point {
		before, after := points[max(i-1, 0)], points[min(i+1, len(points)-1)]
		return scaled(unit(after-before)*1i, width/2)
	}
	for i := range len(points) - 1 {
		from, to := points[i], points[i+1]
		m.fill(colour, from-toEdge(i), to-toEdge(i+1), to+toEdge(i+1), from+toEdge(i))
	}
}

// arrow adds an arrow whose tip is at to.
func (m *Map) arrow(colour color.RGBA, from, to point) {
	const (
		shaftWidth = 3
		shaftInset = 8
		headLength = 13
		headSpread = 6i
	)
	ahead := unit(to - from)
	m.line(colour, shaftWidth, from, to-shaftInset*ahead)
	m.fill(colour, to, to-ahead*(headLength+headSpread), to-ahead*(headLength-headSpread))
}

// write adds a line of text.
func (m *Map) write(colour color.RGBA, size float64, align alignment, at point, text string) {
	m.marks = append(m.marks, mark{colour: colour, text: text, at: at, size: size, align: align})
}

// writeBold adds a line of bold text.
func (m *Map) writeBold(colour color.RGBA, size float64, align alignment, at point, text string) {
	m.write(colour, size, align, at, text)
	m.marks[len(m.marks)-1].bold = true
}
