package autopilot

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// Course is a road, and what the pilot has worked out about it. It knows a segment by its index, which
// counts from the start of section 0.
type Course struct {
	road          trackfile.Road // in the engine's coordinates, which wrap round at 16 bits
	sectionStarts []int          // the index of each section's first segment

	// These lines have a point for each segment, in coordinates that do not wrap round.
	right, left, middle racing.Ring
	racingLine          racing.Ring

	// These have a number for each segment.
	speedFactor []float64 // starts at 1, and falls each time that the car has trouble nearby
	topSpeed    []float64 // on the racing line

	// speeds returns the top speeds for a line and its factors. slowBy is what trouble multiplies a factor by.
	speeds func(line racing.Ring, factors []float64) []float64
	slowBy float64

	// hotLaps holds the hot laps that have been planned, by the setup that was asked for. Planning one takes
	// longer than driving it, and a test drives one for each class.
	hotLaps map[setup]*lapModel
}

// NewCourse finds a racing line round a road, and the speeds for it. The road must not be empty.
func NewCourse(road trackfile.Road) *Course {
	c := &Course{road: road, speedFactor: slices.Repeat([]float64{1}, len(road))}
	c.hotLaps = map[setup]*lapModel{}
	for i, segment := range road {
		for len(c.sectionStarts) <= segment.Section {
			c.sectionStarts = append(c.sectionStarts, i)
		}
	}
	c.right, c.left, c.middle = racing.Verges(road)
	c.racingLine = racing.Line(c.right, c.left)
	c.speeds = racing.Ring.Speeds
	c.slowBy = 0.9
	c.planSpeeds()
	return c
}

// Index returns the index of the segment at a place.
func (c *Course) Index(p game.Place) int {
	section := min(p.Section, len(c.sectionStarts)-1)
	return (c.sectionStarts[section] + p.Segment) % len(c.road)
}

// Place returns the place of the segment with an index. The index wraps round the lap.
func (c *Course) Place(index int) game.Place {
	index = wrap(index, len(c.road))
	section := c.road[index].Section
	return game.Place{Section: section, Segment: index - c.sectionStarts[section]}
}

// SegmentsBetween returns the number of segments from one index to another, by the shorter way round. It
// is negative if that way is backwards.
func (c *Course) SegmentsBetween(from, to int) int {
	n := len(c.road)
	return wrap(to-from+n/2, n) - n/2
}

// Radius returns the radius, in metres, of the tightest curve near a segment.
func (c *Course) Radius(segment int) float64 {
	const (
		reach        = 16   // segments on each side
		minCurvature = 1e-5 // gives a straight a finite radius
	)
	tightest := minCurvature
	for i := segment - reach; i <= segment+reach; i++ {
		tightest = max(tightest, math.Abs(c.middle.Curvature(i)))
	}
	return trackfile.MetresPerUnit / tightest
}

// Gradient returns the slope of a segment in per cent. Uphill is positive, going forwards round the road.
func (c *Course) Gradient(segment int) float64 {
	along := c.road[wrap(segment, len(c.road))].Along
	rise := float64(along.Y) * trackfile.MetresPerHeight
	run := max(cmplx.Abs(racing.Plan(along)), 1) * trackfile.MetresPerUnit
	return 100 * rise / run
}

// locate returns the car's position in the coordinates of the course's lines.
func (c *Course) locate(car game.Car) point {
	i := c.Index(car.Place)
	fromVerge := car.Position.Sub(c.road[i].Inner).Wrapped()
	return c.right[i] + racing.Plan(fromVerge)
}

// beyondVerge returns how far a point near a segment is from the road. It is negative on the road.
func (c *Course) beyondVerge(p point, segment int) float64 {
	const reach = 3 // segments on each side
	nearest := segment
	for i := segment - reach; i <= segment+reach; i++ {
		if cmplx.Abs(c.middle.At(i)-p) < cmplx.Abs(c.middle.At(nearest)-p) {
			nearest = i
		}
	}
	across := c.left.At(nearest) - c.right.At(nearest)
	width := max(cmplx.Abs(across), 1)
	fromMiddle := math.Abs(dot(p-c.middle.At(nearest), across)) / width
	return fromMiddle - width/2
}

func (c *Course) planSpeeds() { c.topSpeed = c.speeds(c.racingLine, c.speedFactor) }

// slowDownNear lowers the speeds round a segment where the car has had trouble, and on the way to it.
func (c *Course) slowDownNear(segment int) {
	const before, after = 24, 6 // segments
	for i := segment - before; i <= segment+after; i++ {
		c.speedFactor[wrap(i, len(c.road))] *= c.slowBy
	}
	c.planSpeeds()
}
