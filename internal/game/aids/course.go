package aids

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// course is what the aids know of a road. Its slices have an entry for each segment.
type course struct {
	road                trackfile.Road
	sectionStarts       []int
	right, left, middle racing.Ring
	speeds              []float64 // the advised speeds, in units a loop
}

func newCourse(road trackfile.Road) *course {
	// The speeds leave something in hand, since a person is seldom on the racing line.
	const caution = 0.9
	c := &course{road: road}
	for i := range road {
		for road[i].Section >= len(c.sectionStarts) {
			c.sectionStarts = append(c.sectionStarts, i)
		}
	}
	c.right, c.left, c.middle = racing.Verges(road)
	c.speeds = racing.Line(c.right, c.left).Speeds(slices.Repeat([]float64{caution}, len(road)))
	return c
}

// Guide returns the advised speed in km/h at each segment of a road, on the line that [racing.Line] finds.
// The brakes aid keeps the car below these speeds. They fall from one segment to the next where a car that
// is going as fast as it may must brake. On a long straight they are higher than the car can reach.
func Guide(road trackfile.Road) []float64 {
	if len(road) == 0 {
		return nil
	}
	speeds := newCourse(road).speeds
	for i, speed := range speeds {
		speeds[i] = game.Car{Forward: speed}.KPH()
	}
	return speeds
}

// position is where a car is on a course.
type position struct {
	segment int
	point   complex128
	heading float64
	// direction is the step from one segment to the next that the car faces: 1, or -1 for the wrong way.
	direction int
	// askew is the angle from the road, in that direction, to the car's heading. Right is positive.
	askew float64
	// along is how far the car is beyond the start of its segment, and across how far from the right verge.
	along, across float64
	width         float64
}

// index returns the segment at a place.
func (c *course) index(p game.Place) int {
	return c.wrap(c.sectionStarts[min(p.Section, len(c.sectionStarts)-1)] + p.Segment)
}

// wrap brings the number of a segment within the lap.
func (c *course) wrap(segment int) int {
	n := len(c.road)
	return (segment%n + n) % n
}

// locate returns a car's position.
func (c *course) locate(car game.Car) position {
	i := c.index(car.Place)
	fromVerge := racing.Plan(car.Position.Sub(c.road[i].Inner).Wrapped())
	roadHeading := cmplx.Phase(c.middle.At(i+1) - c.middle[i])
	onRoad := fromVerge * cmplx.Rect(1, -roadHeading)
	at := position{
		segment:   i,
		point:     c.right[i] + fromVerge,
		heading:   car.Heading,
		direction: 1,
		askew:     math.Remainder(car.Heading-roadHeading, math.Pi),
		along:     real(onRoad),
		across:    -imag(onRoad),
		width:     cmplx.Abs(c.left[i] - c.right[i]),
	}
	if math.Cos(car.Heading-roadHeading) < 0 {
		at.direction = -1
	}
	return at
}

// offRoad returns how far the car is beyond the nearer verge. It is negative on the road.
func (p position) offRoad() float64 { return max(-p.across, p.across-p.width) }

// arcs returns the curvatures of the leftmost and rightmost arcs from a car that keep a margin from the
// verge on their side. It looks only at the road that is between two distances from the car.
func (c *course) arcs(at position, near, far, margin float64) (leftmost, rightmost float64) {
	const mostSegments = 24
	leftmost = math.Inf(-1)
	rightmost = math.Inf(1)
	for ahead := 1; ahead <= mostSegments; ahead++ {
		i := c.wrap(at.segment + ahead*at.direction)
		distance := math.Abs(float64(ahead*at.direction)*c.middle.Step(at.segment) - at.along)
		if distance < near && ahead < mostSegments {
			continue
		}
		inwards := cmplx.Rect(margin, cmplx.Phase(c.left[i]-c.right[i]))
		left, right := c.left[i]-inwards, c.right[i]+inwards
		if at.direction < 0 {
			left, right = right, left
		}
		leftmost = max(leftmost, racing.CurvatureTo(at.point, at.heading, left))
		rightmost = min(rightmost, racing.CurvatureTo(at.point, at.heading, right))
		if distance >= far {
			break
		}
	}
	return leftmost, rightmost
}
