package fit

import (
	"math"

	"github.com/revs-emu/revs/trackfile/design"
)

// Result is a fitted circuit.
type Result struct {
	design.Circuit
	// Origin is where the first piece starts, in the target's frame.
	Origin complex128
	// Opened is the number of corners that were too tight, and have been opened out.
	Opened int
	// Steepest is the line's steepest gradient in per cent if it had to be eased, and otherwise 0.
	Steepest float64
	// Climb is the height of the line's hills in metres if they had to be scaled down to [MaxClimb], and otherwise 0.
	Climb float64
}

// Fit returns a circuit of at most maxPieces pieces. It returns nil if the line turns too much for so few.
func (t *Target) Fit(maxPieces int) *Result {
	heights, steepest, climb := t.heights()
	maxArcs := maxPieces
	if extent(heights) > 2*heightTolerance {
		maxArcs -= maxPieces / 6 // These pieces are kept back for crests and dips.
	}
	c := t.cut(maxArcs)
	if c == nil {
		return nil
	}
	c.refine()
	for c.simplify() {
		c.refine()
	}
	opened := c.countTightCorners()
	c.fitHeights(heights, maxPieces)

	r := c.result()
	r.Opened = opened
	r.Steepest = steepest
	r.Climb = climb
	return r
}

// result lists the chain's arcs as pieces, beginning with the arc that has the start line.
func (c *chain) result() *Result {
	c.updatePoses()
	first, share := c.marks[0].along.split()
	firstLength := c.arcs[first].length
	r := &Result{Origin: c.poses[first].at}
	r.Width = c.Width
	r.Heading = c.poses[first].heading * 180 / math.Pi
	r.Start = clamp(share*firstLength, 0, firstLength-1)

	speeds := c.speeds()
	for n := range c.arcs {
		i := (first + n) % len(c.arcs)
		a := c.arcs[i]
		r.Road = append(r.Road, design.Piece{
			Length:   a.length,
			Angle:    a.angle * 180 / math.Pi,
			Gradient: a.gradient,
			Speed:    speeds[i],
		})
	}
	return r
}

// speeds returns the other drivers' speed on each arc, which is the median of the speeds at its marks.
// The speed is 0 for a straight, and for a corner where the line has no plausible speed.
func (c *chain) speeds() []float64 {
	const minSpeed, maxSpeed = 30, 250 // km/h
	atMarks := make([][]float64, len(c.arcs))
	for _, m := range c.marks {
		i, _ := m.along.split()
		atMarks[i] = append(atMarks[i], c.Points[m.point].Speed)
	}
	speeds := make([]float64, len(c.arcs))
	for i, a := range c.arcs {
		if speed := median(atMarks[i]); !a.straight && speed >= minSpeed && speed <= maxSpeed {
			speeds[i] = speed
		}
	}
	return speeds
}

// countTightCorners counts the corners that have the least radius allowed.
// A run of such arcs that all turn the same way is one corner.
func (c *chain) countTightCorners() int {
	isTight := func(a arc) bool { return a.length < 1.01*c.minRadius()*math.Abs(a.angle) }
	count := 0
	for i, a := range c.arcs {
		previous := c.arcs[wrap(i-1, len(c.arcs))]
		if isTight(a) && (!isTight(previous) || a.angle*previous.angle < 0) {
			count++
		}
	}
	return count
}
