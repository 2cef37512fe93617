package drawing

import (
	"math"
	"math/cmplx"
	"slices"
)

// outline is a line of straight steps.
type outline struct {
	points []complex128
	// closed is true if the last point leads back to the first.
	closed bool
	// shape numbers the shapes in the order in which they are drawn. The subpaths of a path have the same number.
	shape           int
	name            string
	filled, stroked bool
	notes, warnings []string
	// isStrip is true for the middle of a strip of quadrilaterals, which is surely a road.
	isStrip bool
}

// path returns the outline's points, with the first again at the end if it is closed.
func (o *outline) path() []complex128 {
	if o.closed {
		return append(slices.Clip(o.points), o.points[0])
	}
	return o.points
}

func (o *outline) start() complex128 { return o.points[0] }
func (o *outline) end() complex128   { return o.points[len(o.points)-1] }

// gap returns the distance between the outline's ends.
func (o *outline) gap() float64 { return cmplx.Abs(o.end() - o.start()) }

func (o *outline) length() float64 {
	if o.closed {
		return pathLength(o.points) + o.gap()
	}
	return pathLength(o.points)
}

// span returns the diagonal of the box that holds the outline.
func (o *outline) span() float64 { return cmplx.Abs(bounds(o.points).size()) }

func times(v complex128, factor float64) complex128 { return complex(real(v)*factor, imag(v)*factor) }

// isFinite reports whether a position is near enough to calculate with.
func isFinite(at complex128) bool { return math.Abs(real(at)) < 1e30 && math.Abs(imag(at)) < 1e30 }

// box is a rectangle whose sides are parallel to those of the page.
type box struct{ min, max complex128 }

func (b box) size() complex128 { return b.max - b.min }

func (b box) overlaps(other box) bool {
	return real(b.min) <= real(other.max) && real(other.min) <= real(b.max) &&
		imag(b.min) <= imag(other.max) && imag(other.min) <= imag(b.max)
}

func bounds(points []complex128) box {
	b := box{points[0], points[0]}
	for _, p := range points {
		b.min = complex(min(real(b.min), real(p)), min(imag(b.min), imag(p)))
		b.max = complex(max(real(b.max), real(p)), max(imag(b.max), imag(p)))
	}
	return b
}

func pathLength(path []complex128) float64 {
	length := 0.0
	for i := 1; i < len(path); i++ {
		length += cmplx.Abs(path[i] - path[i-1])
	}
	return length
}

// signedArea returns the area within a polygon, which is positive if the polygon goes clockwise on the page.
func signedArea(points []complex128) float64 {
	twice := 0.0
	for i := 2; i < len(points); i++ {
		twice += imag(cmplx.Conj(points[i-1]-points[0]) * (points[i] - points[0]))
	}
	return twice / 2
}

// countTurns returns how many times the heading goes round clockwise in one lap of a polygon.
// It looks at a coarse copy, since a drawing may have tiny loops where its curves meet.
func countTurns(points []complex128) int {
	const steps = 200
	ring := resample(append(slices.Clip(points), points[0]), steps)[:steps]
	angle := 0.0
	for i, at := range ring {
		next, afterNext := ring[(i+1)%steps], ring[(i+2)%steps]
		angle += cmplx.Phase((afterNext - next) * cmplx.Conj(next-at))
	}
	return int(math.Round(angle / (2 * math.Pi)))
}

// resample divides a path into equal steps, and returns the ends of those.
func resample(path []complex128, steps int) []complex128 {
	spacing := pathLength(path) / float64(steps)
	samples := make([]complex128, 0, steps+1)
	ahead := 0.0 // the distance from the previous point to the next sample
	for i := 1; i < len(path); i++ {
		step := path[i] - path[i-1]
		length := cmplx.Abs(step)
		for ahead < length && len(samples) < steps {
			samples = append(samples, path[i-1]+times(step, ahead/length))
			ahead += spacing
		}
		ahead -= length
	}
	for len(samples) <= steps {
		samples = append(samples, path[len(path)-1])
	}
	return samples
}

// nearest returns the place on a path that is nearest to a position.
func nearest(path []complex128, to complex128) complex128 {
	dot := func(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }
	best := path[0]
	least := math.Inf(1)
	for i := 1; i < len(path); i++ {
		at := path[i-1]
		step := path[i] - at
		if along := dot(to-at, step); along > 0 {
			at += times(step, min(along/dot(step, step), 1))
		}
		if squared := dot(at-to, at-to); squared < least {
			best, least = at, squared
		}
	}
	return best
}

// midline returns the path that is halfway between two others. It starts and runs as the first does.
// The first round leaves gaps where the second path is the outside of a bend, and the next round fills them.
func midline(first, second []complex128) []complex128 {
	const steps, rounds = 1200, 2
	first, second = resample(first, steps), resample(second, steps)
	middle := slices.Clone(first)
	for range rounds {
		for i, at := range middle {
			middle[i] = (nearest(first, at) + nearest(second, at)) / 2
		}
		middle = resample(middle, steps)
	}
	return middle
}
