package autopilot

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// point is a place seen from above, with north real and east imaginary, so that
// angles go clockwise from north as the engine's do.
type point = complex128

func plan(p trackfile.Point) point { return complex(float64(p.Z), float64(p.X)) }

func scaled(p point, by float64) point { return p * complex(by, 0) }

func dot(a, b point) float64 { return real(a)*real(b) + imag(a)*imag(b) }

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

// ring is a closed line with a point for each segment.
type ring []point

func wrap(i, n int) int { return (i%n + n) % n }

func (r ring) at(i int) point { return r[wrap(i, len(r))] }

// curvature is that of the circle through a point and its neighbours; right is positive.
func (r ring) curvature(i int) float64 {
	const reach = 2
	a, b, c := r.at(i-reach), r.at(i), r.at(i+reach)
	return 2 * math.Sin(cmplx.Phase((c-b)*cmplx.Conj(b-a))) / max(cmplx.Abs(c-a), 1)
}

// ahead gives the point on the line at a distance from p, going on from near a
// segment in a direction, 1 or -1.
func (r ring) ahead(p point, segment, direction int, distance float64) point {
	const furthest = 40
	from := r.at(segment)
	for range furthest {
		segment += direction
		to := r.at(segment)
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
	middle, racing    ring
	caution, topSpeed []float64 // for each segment
}

// NewCourse finds a racing line round a road, which must not be empty, and the speeds for it.
func NewCourse(road trackfile.Road) *Course {
	c := &Course{road: road, caution: slices.Repeat([]float64{1}, len(road))}
	for i, s := range road.Unwrapped() {
		for len(c.starts) <= s.Section {
			c.starts = append(c.starts, i)
		}
		c.right, c.left = append(c.right, plan(s.Inner)), append(c.left, plan(s.Outer))
		c.middle = append(c.middle, (plan(s.Inner)+plan(s.Outer))/2)
	}
	c.findLine()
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

// Between is the segments from one index to another by the shorter way; forwards is positive.
func (c *Course) Between(from, to int) int {
	n := len(c.road)
	return wrap(to-from+n/2, n) - n/2
}

// locate gives the car's place in the verges' coordinates.
func (c *Course) locate(car game.Car) point {
	i := c.Index(car.Place)
	return c.right[i] + plan(car.Position.Sub(c.road[i].Inner).Wrapped())
}

// offRoad is how far a point near a segment is beyond the verges, or within them if negative.
func (c *Course) offRoad(p point, segment int) float64 {
	nearest := segment
	for i := segment - 3; i <= segment+3; i++ {
		if cmplx.Abs(c.middle.at(i)-p) < cmplx.Abs(c.middle.at(nearest)-p) {
			nearest = i
		}
	}
	across := c.left.at(nearest) - c.right.at(nearest)
	width := max(cmplx.Abs(across), 1)
	return math.Abs(dot(p-c.middle.at(nearest), across))/width - width/2
}

// findLine straightens the line as far as the verges allow: it moves each point
// towards where its neighbours' curvature would put it, from coarse to fine.
func (c *Course) findLine() {
	const clearance, passes = 70, 150
	line := slices.Clone(c.middle)
	for stride := 8; stride > 0; stride /= 2 {
		for range passes {
			for i := range line {
				want := (4*(line.at(i-stride)+line.at(i+stride)) - line.at(i-2*stride) - line.at(i+2*stride)) / 6
				across := c.left[i] - c.right[i]
				width := max(math.Sqrt(dot(across, across)), 1)
				room := max(width/2-clearance, 0)
				line[i] = c.middle[i] + scaled(across, clamp(dot(want-c.middle[i], across)/width, -room, room)/width)
			}
		}
	}
	c.racing = line
}

// planSpeeds gives each segment the most that its curve allows, and from which
// the car can slow for those that follow.
func (c *Course) planSpeeds() {
	n := len(c.road)
	c.topSpeed = make([]float64, n)
	for i := range n {
		c.topSpeed[i] = cornerSpeed(c.racing.curvature(i)) * c.caution[i]
	}
	for i := 2*n - 1; i >= 0; i-- {
		next := c.topSpeed[(i+1)%n]
		slowing := braking(next, c.racing.curvature(i)) * c.caution[i%n]
		c.topSpeed[i%n] = min(c.topSpeed[i%n], math.Sqrt(next*next+2*slowing*cmplx.Abs(c.racing.at(i+1)-c.racing.at(i))))
	}
}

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
		tightest = max(tightest, math.Abs(c.middle.curvature(i)))
	}
	return trackfile.MetresPerUnit / tightest
}
