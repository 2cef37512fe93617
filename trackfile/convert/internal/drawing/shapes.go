package drawing

import (
	"cmp"
	"strings"
)

// measurer reads the lengths in an element's attributes. It keeps its first error.
type measurer struct {
	*element
	// port is the size of which percentages are shares.
	port complex128
	err  error
}

// length returns the length in an attribute, or fallback if there is none. A percentage is a share of whole.
func (m *measurer) length(name string, whole, fallback float64) float64 {
	text := strings.ToLower(strings.TrimSpace(m.attributes[name]))
	if text == "" || text == "auto" {
		return fallback
	}
	s := scanner{text: text}
	length := s.quantity(whole)
	if s.more() {
		s.fail("nothing more")
	}
	m.err = cmp.Or(m.err, s.err)
	return length
}

// pair returns the lengths in two attributes, of which the first goes across the page and the second down it.
func (m *measurer) pair(x, y string, fallback complex128) complex128 {
	return complex(m.length(x, real(m.port), real(fallback)), m.length(y, imag(m.port), imag(fallback)))
}

// radii returns an element's rx and ry. If it has only one, the other is the same.
func (m *measurer) radii() complex128 {
	given := m.pair("rx", "ry", 0)
	return m.pair("rx", "ry", complex(imag(given), real(given)))
}

// drawShape draws an element, if it is a path or a basic shape.
func (p *pen) drawShape(m *measurer) error {
	switch m.tag {
	case "path":
		return p.drawPath(m.attributes["d"])
	case "polygon", "polyline":
		return p.drawPoints(m.attributes["points"], m.tag == "polygon")
	case "line":
		p.moveTo(m.pair("x1", "y1", 0))
		p.lineTo(m.pair("x2", "y2", 0))
	case "rect":
		p.drawRect(m.pair("x", "y", 0), m.pair("width", "height", 0), m.radii())
	case "ellipse":
		p.drawEllipse(m.pair("cx", "cy", 0), m.radii())
	case "circle":
		radius := m.length("r", (real(m.port)+imag(m.port))/2, 0)
		p.drawEllipse(m.pair("cx", "cy", 0), complex(radius, radius))
	}
	return m.err
}

func (p *pen) drawPoints(text string, closed bool) error {
	s := scanner{text: text}
	if s.more() {
		p.moveTo(s.point())
	}
	for s.more() {
		p.lineTo(s.point())
	}
	if closed {
		p.closePath()
	}
	return s.err
}

func (p *pen) drawEllipse(centre, radii complex128) {
	if real(radii) <= 0 || imag(radii) <= 0 {
		return
	}
	across := complex(real(radii), 0)
	p.moveTo(centre + across)
	p.arcTo(radii, 0, false, true, centre-across)
	p.arcTo(radii, 0, false, true, centre+across)
	p.closePath()
}

// drawRect draws a rectangle with rounded corners, clockwise from the middle of its top.
func (p *pen) drawRect(corner, size, radii complex128) {
	width, height := real(size), imag(size)
	if width <= 0 || height <= 0 {
		return
	}
	rx := max(0, min(real(radii), width/2))
	ry := max(0, min(imag(radii), height/2))
	p.moveTo(corner + complex(width/2, 0))
	for _, bend := range [][2]complex128{
		{complex(width-rx, 0), complex(width, ry)},
		{complex(width, height-ry), complex(width-rx, height)},
		{complex(rx, height), complex(0, height-ry)},
		{complex(0, ry), complex(rx, 0)},
	} {
		p.lineTo(corner + bend[0])
		p.arcTo(complex(rx, ry), 0, false, true, corner+bend[1])
	}
	p.closePath()
}
