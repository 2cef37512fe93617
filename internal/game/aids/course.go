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
	// A person is seldom on the racing line, so the speeds are for a line that is this much of the way from
	// there to the middle of the road.
	const towardsMiddle = 0.4
	c := &course{road: road}
	for i := range road {
		for road[i].Section >= len(c.sectionStarts) {
			c.sectionStarts = append(c.sectionStarts, i)
		}
	}
	c.right, c.left, c.middle = racing.Verges(road)
	line := racing.Line(c.right, c.left)
	for i := range line {
		line[i] += (c.middle[i] - line[i]) * towardsMiddle
	}
	c.speeds = line.Speeds(slices.Repeat([]float64{1}, len(road)))
	return c
}

// Guide returns the advised speed in km/h at each segment of a road, near the line that [racing.Line] finds.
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
	heading float64 // the way that the car is going, which in a slide is not the way that it points
	game.Movement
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
func (c *course) locate(car game.Car, m game.Movement) position {
	i := c.index(car.Place)
	fromVerge := racing.Plan(car.Position.Sub(c.road[i].Inner).Wrapped())
	roadHeading := cmplx.Phase(c.middle.At(i+1) - c.middle[i])
	onRoad := fromVerge * cmplx.Rect(1, -roadHeading)
	heading := car.Heading + math.Atan2(m.Sideways, max(m.Forward, slowest))
	at := position{
		segment:   i,
		point:     c.right[i] + fromVerge,
		heading:   heading,
		Movement:  m,
		direction: 1,
		askew:     math.Remainder(heading-roadHeading, math.Pi),
		along:     real(onRoad),
		across:    -imag(onRoad),
		width:     cmplx.Abs(c.left[i] - c.right[i]),
	}
	if math.Cos(heading-roadHeading) < 0 {
		at.direction = -1
	}
	return at
}

// offRoad returns how far the car is beyond the nearer verge. It is negative on the road.
func (p position) offRoad() float64 { return max(-p.across, p.across-p.width) }

// grip returns the share of their usual grip that the tyres have. They lose over half of it once the whole
// car is on the grass.
func (p position) grip() float64 {
	const grassShare, halfWidth = 0.42, 30
	return 1 - (1-grassShare)*ramp(p.offRoad(), 0, halfWidth)
}

// after returns where the car will be if it goes on turning as it is for some loops.
func (p position) after(loops float64) position {
	distance := p.Forward * loops
	p.point += cmplx.Rect(distance, p.heading+p.Yaw*loops/2)
	p.heading += p.Yaw * loops
	p.along += distance * float64(p.direction)
	return p
}

// arcs returns the curvatures of the leftmost and rightmost arcs from a car that keep a margin from the
// verge on their side. It looks only at the road that is between two distances from the car.
func (c *course) arcs(at position, near, far, margin float64) (leftmost, rightmost float64) {
	const mostSegments = 24
	leftmost = math.Inf(-1)
	rightmost = math.Inf(1)
	for ahead := 1; ahead <= mostSegments; ahead++ {
		i := c.wrap(at.segment + ahead*at.direction)
		distance := float64(ahead)*c.middle.Step(at.segment) - at.along*float64(at.direction)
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
