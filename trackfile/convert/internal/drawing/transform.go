package drawing

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
)

// transform is an affine map. It holds the images of the two unit vectors, and of the origin.
type transform struct{ x, y, origin complex128 }

var identity = transform{x: 1, y: 1i}

func translation(by complex128) transform { return transform{x: 1, y: 1i, origin: by} }
func scaling(x, y float64) transform      { return transform{x: complex(x, 0), y: complex(0, y)} }

func (t transform) vector(v complex128) complex128 { return times(t.x, real(v)) + times(t.y, imag(v)) }
func (t transform) apply(at complex128) complex128 { return t.origin + t.vector(at) }

// after returns the transform that applies inner first, and then t.
func (t transform) after(inner transform) transform {
	return transform{x: t.vector(inner.x), y: t.vector(inner.y), origin: t.apply(inner.origin)}
}

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

// parseTransform reads a list of transforms, in lower case.
func parseTransform(text string) (transform, error) {
	const maxArguments = 6
	whole := identity
	s := scanner{text: text}
	for text != "none" && s.more() {
		name := s.word()
		s.more()
		if !s.accept("(") {
			s.fail("a bracket")
		}
		var arguments []float64
		for s.more() && s.text[s.at] != ')' && len(arguments) < maxArguments {
			arguments = append(arguments, s.quantity(0))
		}
		if !s.accept(")") {
			s.fail("a bracket")
		}
		next, ok := namedTransform(name, arguments)
		if !ok && s.err == nil {
			return identity, fmt.Errorf("%.20q with %d numbers is not a transform", name, len(arguments))
		}
		whole = whole.after(next)
	}
	return whole, s.err
}

// namedTransform returns the transform that has a name and some arguments, if there is one.
func namedTransform(name string, arguments []float64) (t transform, ok bool) {
	var a [6]float64
	count := copy(a[:], arguments)
	switch fmt.Sprintf("%s/%d", name, count) {
	case "matrix/6":
		return transform{x: complex(a[0], a[1]), y: complex(a[2], a[3]), origin: complex(a[4], a[5])}, true
	case "translate/1", "translate/2", "translatex/1":
		return translation(complex(a[0], a[1])), true
	case "translatey/1":
		return translation(complex(0, a[0])), true
	case "scale/1":
		return scaling(a[0], a[0]), true
	case "scale/2":
		return scaling(a[0], a[1]), true
	case "scalex/1":
		return scaling(a[0], 1), true
	case "scaley/1":
		return scaling(1, a[0]), true
	case "rotate/1", "rotate/3":
		turn := cmplx.Rect(1, radians(a[0]))
		centre := complex(a[1], a[2])
		return transform{x: turn, y: turn * 1i, origin: centre - centre*turn}, true
	case "skewx/1":
		return transform{x: 1, y: complex(math.Tan(radians(a[0])), 1)}, true
	case "skewy/1":
		return transform{x: complex(1, math.Tan(radians(a[0]))), y: 1i}, true
	}
	return identity, false
}

// viewBox returns the box that an svg or symbol element shows, if it has a valid one.
func (e *element) viewBox() (view box, ok bool) {
	s := scanner{text: e.attributes["viewBox"]}
	corner := s.point()
	size := s.point()
	return box{corner, corner + size}, s.err == nil && real(size) > 0 && imag(size) > 0
}

// fitView returns the transform that fits a view into a port of some size, as preserveAspectRatio says.
func fitView(view box, port complex128, aspect string) transform {
	x := real(port) / real(view.size())
	y := imag(port) / imag(view.size())
	switch {
	case strings.Contains(aspect, "none"):
	case strings.Contains(aspect, "slice"):
		x, y = max(x, y), max(x, y)
	default:
		x, y = min(x, y), min(x, y)
	}
	alignment := func(axis string) float64 {
		switch {
		case strings.Contains(aspect, axis+"Min"):
			return 0
		case strings.Contains(aspect, axis+"Max"):
			return 1
		}
		return 0.5
	}
	spare := port - scaling(x, y).vector(view.size())
	shift := scaling(alignment("x"), alignment("Y")).vector(spare)
	return translation(shift).after(scaling(x, y)).after(translation(-view.min))
}
