package trackmap

import (
	"image/color"
	"math"
	"math/cmplx"
)

// A place on the page is a complex number, with y downwards.
type point = complex128

// Map is a picture made of two things, so that its SVG and PNG forms agree:
// filled shapes, and lines of text.
type Map struct {
	title  string
	height int
	marks  []mark
}

// mark is a shape if it has outlines, and otherwise text.
type mark struct {
	colour   color.RGBA
	outlines [][]point

	text  string
	at    point // on the baseline
	size  float64
	align alignment
	bold  bool
}

type alignment int

const (
	left alignment = iota
	centre
	right
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xFF}
}

func scaled(p point, by float64) point { return p * complex(by, 0) }

// unit gives a direction, or east if there is none.
func unit(p point) point { return cmplx.Rect(1, cmplx.Phase(p)) }

// fill adds a polygon. Those of one colour in a row become one shape, all wound
// the same way, so that where they overlap there is neither hole nor seam.
func (m *Map) fill(colour color.RGBA, corners ...point) {
	area := 0.0
	for i, p := range corners {
		area += imag(cmplx.Conj(p) * corners[(i+1)%len(corners)])
	}
	for i := 0; area < 0 && i < len(corners)/2; i++ {
		corners[i], corners[len(corners)-1-i] = corners[len(corners)-1-i], corners[i]
	}
	if last := len(m.marks) - 1; last < 0 || m.marks[last].colour != colour || m.marks[last].outlines == nil {
		m.marks = append(m.marks, mark{colour: colour})
	}
	shape := &m.marks[len(m.marks)-1]
	shape.outlines = append(shape.outlines, corners)
}

func (m *Map) box(colour color.RGBA, from, to point) {
	m.fill(colour, from, complex(real(to), imag(from)), to, complex(real(from), imag(to)))
}

func (m *Map) disc(colour color.RGBA, at point, radius float64) {
	corners := make([]point, 8+int(2*radius))
	for i := range corners {
		corners[i] = at + cmplx.Rect(radius, 2*math.Pi*float64(i)/float64(len(corners)))
	}
	m.fill(colour, corners...)
}

// line draws through some points. Pieces share their corners, so it has no cracks.
func (m *Map) line(colour color.RGBA, width float64, points ...point) {
	side := func(i int) point {
		return scaled(unit(points[min(i+1, len(points)-1)]-points[max(i-1, 0)])*1i, width/2)
	}
	for i := range len(points) - 1 {
		m.fill(colour, points[i]-side(i), points[i+1]-side(i+1), points[i+1]+side(i+1), points[i]+side(i))
	}
}

func (m *Map) arrow(colour color.RGBA, from, to point) {
	ahead := unit(to - from)
	m.line(colour, 3, from, to-8*ahead)
	m.fill(colour, to, to-ahead*(13+6i), to-ahead*(13-6i))
}

func (m *Map) write(colour color.RGBA, size float64, align alignment, at point, text string) *mark {
	m.marks = append(m.marks, mark{colour: colour, text: text, at: at, size: size, align: align})
	return &m.marks[len(m.marks)-1]
}
