package fit

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	// minArcLength is the least length of a piece, in metres.
	minArcLength = 10.0
	// maxArcAngle is the turn beyond which an arc is not extended or joined to another.
	maxArcAngle = 1.5 * math.Pi
)

// pose is a position and a heading.
type pose struct {
	at      complex128
	heading float64
}

// after returns the pose that is reached by following an arc from p.
func (p pose) after(length, angle float64) pose {
	chord := length
	if math.Abs(angle) > 1e-9 {
		chord *= math.Sin(angle/2) / (angle / 2)
	}
	return pose{p.at + cmplx.Rect(chord, p.heading+angle/2), p.heading + angle}
}

// arc is a piece of road of constant curvature.
type arc struct {
	length   float64
	angle    float64 // positive to the right
	straight bool    // whether the angle is held at 0
	gradient float64 // in per cent
}

// part returns an arc of the same curvature as a, with a share of its length.
func (a arc) part(share float64) arc {
	return arc{length: a.length * share, angle: a.angle * share, straight: a.straight}
}

// station is a place along a chain. Its whole part is an arc's index, and its fraction is a share of that arc.
type station float64

// maxShare keeps a station just short of the next arc.
const maxShare = 1 - 1e-9

// split returns the index of the station's arc, and the share of that arc that comes before the station.
func (s station) split() (index int, share float64) {
	index = int(s)
	return index, float64(s) - float64(index)
}

// mark pairs a point of the target with the place on the chain that should lie on it.
type mark struct {
	point int // an index into Target.Points
	along station
}

// chain is a series of arcs, laid end to end, that is being fitted to a target.
type chain struct {
	*Target
	start pose
	arcs  []arc
	marks []mark
	// poses has the pose at the start of each arc, and then at the end of the last.
	// It is stale from any change to start or arcs until updatePoses is called.
	poses []pose
}

// clone returns a copy of the chain that has no poses yet.
func (c *chain) clone() *chain {
	return &chain{Target: c.Target, start: c.start, arcs: slices.Clone(c.arcs), marks: slices.Clone(c.marks)}
}

// updatePoses follows the arcs from the start, to find where each one begins.
func (c *chain) updatePoses() {
	c.poses = append(c.poses[:0], c.start)
	for i, a := range c.arcs {
		c.poses = append(c.poses, c.poses[i].after(a.length, a.angle))
	}
}

// poseOn returns the pose a share of the way along arc i.
func (c *chain) poseOn(i int, share float64) pose {
	return c.poses[i].after(c.arcs[i].length*share, c.arcs[i].angle*share)
}

// advance returns the station that is some metres beyond another, or before it if metres is negative.
func (c *chain) advance(from station, metres float64) station {
	i, share := from.split()
	metres += share * c.arcs[i].length
	for metres < 0 {
		i = wrap(i-1, len(c.arcs))
		metres += c.arcs[i].length
	}
	for metres >= c.arcs[i].length {
		metres -= c.arcs[i].length
		i = wrap(i+1, len(c.arcs))
	}
	return station(float64(i) + min(metres/c.arcs[i].length, maxShare))
}

// metresTo returns the distance from the start of the chain to a station.
func (c *chain) metresTo(s station) float64 {
	metres := 0.0
	for i, a := range c.arcs {
		metres += a.length * clamp(float64(s)-float64(i), 0, 1)
	}
	return metres
}

// slideMarks moves each mark along the chain towards the place that is nearest to its point.
// The steps are short, so that a mark cannot jump to another part of the lap that passes close by.
func (c *chain) slideMarks() {
	const steps, maxStep = 3, 8 // maxStep is in metres
	for i := range c.marks {
		m := &c.marks[i]
		for range steps {
			p := c.poseOn(m.along.split())
			ahead := real((c.Points[m.point].At - p.at) * cmplx.Rect(1, -p.heading))
			m.along = c.advance(m.along, clamp(ahead, -maxStep, maxStep))
		}
	}
}

// replace puts other arcs of the same total length in place of arcs[first:end].
// Each mark keeps its distance from the start.
func (c *chain) replace(first, end int, with ...arc) {
	metres := make([]float64, len(c.marks))
	for i, m := range c.marks {
		metres[i] = c.metresTo(m.along)
	}
	c.arcs = slices.Replace(c.arcs, first, end, with...)
	for i := range c.marks {
		c.marks[i].along = c.advance(0, metres[i])
	}
}

// rotate moves the first arc to the end of the chain.
func (c *chain) rotate() {
	first := c.arcs[0]
	c.start = c.start.after(first.length, first.angle)
	c.arcs = append(c.arcs[1:], first)
	for i := range c.marks {
		m := &c.marks[i]
		if m.along < 1 {
			m.along = min(m.along, maxShare) + station(len(c.arcs)-1)
		} else {
			m.along--
		}
	}
}
