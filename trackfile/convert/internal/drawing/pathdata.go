package drawing

import (
	"math"
	"math/cmplx"
)

// pen turns lines and curves into outlines of straight steps.
type pen struct {
	outlines []*outline
	count    int // of points
	// at is the pen's position, and start is where it was last moved to.
	at, start complex128
	down      bool
}

func (p *pen) moveTo(to complex128) {
	p.at, p.start = to, to
	p.down = false
}

func (p *pen) lineTo(to complex128) {
	if to == p.at || p.count > maxPoints {
		return
	}
	if !p.down {
		p.outlines = append(p.outlines, &outline{points: []complex128{p.at}})
		p.down = true
		p.count += outlineCost
	}
	last := p.outlines[len(p.outlines)-1]
	last.points = append(last.points, to)
	p.at = to
	p.count++
}

// outlineCost is the number of points that take as much memory as an outline does.
const outlineCost = 8

func (p *pen) closePath() {
	if p.down {
		p.outlines[len(p.outlines)-1].closed = true
	}
	p.moveTo(p.start)
}

// cubicTo draws a cubic Bézier curve with the control points b and c.
func (p *pen) cubicTo(b, c, to complex128) {
	const steps = 24
	from := p.at
	for i := 1; i < steps; i++ {
		t := float64(i) / steps
		u := 1 - t
		p.lineTo(times(from, u*u*u) + times(b, 3*u*u*t) + times(c, 3*u*t*t) + times(to, t*t*t))
	}
	p.lineTo(to)
}

func (p *pen) quadraticTo(control, to complex128) {
	p.cubicTo((p.at+2*control)/3, (to+2*control)/3, to)
}

// arcTo draws part of an ellipse. It works in the frame in which that ellipse is a circle of radius 1.
func (p *pen) arcTo(radii complex128, degrees float64, large, clockwise bool, to complex128) {
	const stepAngle = math.Pi / 60
	rx, ry := math.Abs(real(radii)), math.Abs(imag(radii))
	tilt := cmplx.Rect(1, radians(degrees))
	chord := scaling(1/rx, 1/ry).vector((to - p.at) / tilt)
	halfChord := cmplx.Abs(chord) / 2
	if rx == 0 || ry == 0 || halfChord == 0 || !isFinite(chord) {
		p.lineTo(to)
		return
	}
	// An ellipse that is too small to join the two ends grows until it does.
	radius := max(1, halfChord)
	sweep := 2 * math.Asin(halfChord/radius)
	if large {
		sweep = 2*math.Pi - sweep
	}
	if !clockwise {
		sweep = -sweep
	}
	// The radius to the start is square to the tangent there, which is half the sweep from the chord.
	toStart := cmplx.Rect(radius, cmplx.Phase(chord)-sweep/2-math.Copysign(math.Pi/2, sweep))
	from := p.at
	steps := math.Ceil(math.Abs(sweep) / stepAngle)
	for i := 1.0; i < steps; i++ {
		offset := toStart*cmplx.Rect(1, sweep*i/steps) - toStart
		p.lineTo(from + scaling(rx, ry).vector(offset)*tilt)
	}
	p.lineTo(to)
}

// pathReader reads the d attribute of a path.
type pathReader struct {
	scanner
	*pen
	// previous is the last command, in upper case, and control is its last control point if it was a curve.
	previous byte
	control  complex128
}

// drawPath draws a path's data.
func (p *pen) drawPath(data string) error {
	r := pathReader{scanner: scanner{text: data}, pen: p}
	var command byte
	for data != "none" && r.more() && p.count <= maxPoints {
		switch {
		case r.accept("Mm"), command != 0 && r.accept("LlHhVvCcSsQqTtAaZz"):
			command = data[r.scanner.at-1]
		case command == 0, command == 'Z', command == 'z':
			r.fail("a command")
		case command == 'M':
			command = 'L'
		case command == 'm':
			command = 'l'
		}
		r.run(command)
	}
	return r.err
}

// run reads the arguments of a command, and draws it.
func (r *pathReader) run(command byte) {
	const lowerCase = 'a' - 'A'
	from := r.pen.at
	var origin complex128
	if command >= 'a' {
		origin = from
		command -= lowerCase
	}
	next := func() complex128 { return origin + r.point() }
	switch command {
	case 'M':
		r.moveTo(next())
	case 'L':
		r.lineTo(next())
	case 'H':
		r.lineTo(complex(real(origin)+r.number(), imag(from)))
	case 'V':
		r.lineTo(complex(real(from), imag(origin)+r.number()))
	case 'C':
		first := next()
		r.control = next()
		r.cubicTo(first, r.control, next())
	case 'S':
		first := r.reflection('C', 'S')
		r.control = next()
		r.cubicTo(first, r.control, next())
	case 'Q':
		r.control = next()
		r.quadraticTo(r.control, next())
	case 'T':
		r.control = r.reflection('Q', 'T')
		r.quadraticTo(r.control, next())
	case 'A':
		radii := r.point()
		degrees := r.number()
		large := r.flag()
		clockwise := r.flag()
		r.arcTo(radii, degrees, large, clockwise, next())
	case 'Z':
		r.closePath()
	}
	r.previous = command
}

// reflection returns the first control point of a smooth curve, which carries on from either of two commands.
func (r *pathReader) reflection(plain, smooth byte) complex128 {
	if r.previous == plain || r.previous == smooth {
		return 2*r.pen.at - r.control
	}
	return r.pen.at
}
