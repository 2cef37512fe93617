package autopilot

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// point is a place seen from above, with north real and east imaginary, so that
// angles go clockwise from north as the engine's do.
type point = complex128

func scaled(p point, by float64) point { return p * complex(by, 0) }

func dot(a, b point) float64 { return real(a)*real(b) + imag(a)*imag(b) }

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

type ring = racing.Ring

func wrap(i, n int) int { return (i%n + n) % n }

// pointAhead gives the point on the line at a distance from p, going on from near a
// segment in a direction, 1 or -1.
func pointAhead(r ring, p point, segment, direction int, distance float64) point {
	const furthest = 40
	from := r.At(segment)
	for range furthest {
		segment += direction
		to := r.At(segment)
		if near, far := cmplx.Abs(from-p), cmplx.Abs(to-p); far >= distance && far > near {
			return from + scaled(to-from, clamp((distance-near)/(far-near), 0, 1))
		}
		from = to
	}
	return from
}

// Course is a road, and what the pilot has worked out about it.
type Course struct {
	road              trackfile.Road // as the engine has it, wrapping round
	starts            []int          // each section's first segment
	right, left       ring           // the verges, in one piece
	middle, fastest   ring
	caution, topSpeed []float64 // for each segment
}

// NewCourse finds a racing line round a road, which must not be empty, and the speeds for it.
func NewCourse(road trackfile.Road) *Course {
	c := &Course{road: road, caution: slices.Repeat([]float64{1}, len(road))}
	for i, s := range road {
		for len(c.starts) <= s.Section {
			c.starts = append(c.starts, i)
		}
	}
	c.right, c.left, c.middle = racing.Verges(road)
	c.fastest = racing.Line(c.right, c.left)
	c.planSpeeds()
	return c
}

// Index counts a place's segments from the start of section 0.
func (c *Course) Index(p game.Place) int {
	return (c.starts[min(p.Section, len(c.starts)-1)] + p.Segment) % len(c.road)
}

// Place is the reverse.
func (c *Course) Place(index int) game.Place {
	index = wrap(index, len(c.road))
	section := c.road[index].Section
	return game.Place{Section: section, Segment: index - c.starts[section]}
}

// SegmentsBetween is the segments from one index to another by the shorter way; forwards is positive.
func (c *Course) SegmentsBetween(from, to int) int {
	n := len(c.road)
	return wrap(to-from+n/2, n) - n/2
}

// locate gives the car's place in the verges' coordinates.
func (c *Course) locate(car game.Car) point {
	i := c.Index(car.Place)
	return c.right[i] + racing.Plan(car.Position.Sub(c.road[i].Inner).Wrapped())
}

// offRoad is how far a point near a segment is beyond the verges, or within them if negative.
func (c *Course) offRoad(p point, segment int) float64 {
	nearest := segment
	for i := segment - 3; i <= segment+3; i++ {
		if cmplx.Abs(c.middle.At(i)-p) < cmplx.Abs(c.middle.At(nearest)-p) {
			nearest = i
		}
	}
	across := c.left.At(nearest) - c.right.At(nearest)
	width := max(cmplx.Abs(across), 1)
	return math.Abs(dot(p-c.middle.At(nearest), across))/width - width/2
}

func (c *Course) planSpeeds() { c.topSpeed = c.fastest.Speeds(c.caution) }

// beCareful slows the approach to a segment where the car has come to grief.
func (c *Course) beCareful(segment int) {
	const before, after, share = 24, 6, 0.9
	for i := segment - before; i <= segment+after; i++ {
		c.caution[wrap(i, len(c.road))] *= share
	}
	c.planSpeeds()
}

// Radius is that of the tightest curve near a segment, in metres.
func (c *Course) Radius(segment int) float64 {
	const reach, gentlest = 16, 1e-5
	tightest := gentlest
	for i := segment - reach; i <= segment+reach; i++ {
		tightest = max(tightest, math.Abs(c.middle.Curvature(i)))
	}
	return trackfile.MetresPerUnit / tightest
}
