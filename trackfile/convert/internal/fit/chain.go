package fit

import (
	"math"
	"math/cmplx"
	"slices"
)

type pose struct {
	at      complex128
	heading float64
}

// after gives where an arc leads.
func (p pose) after(length, angle float64) pose {
	if math.Abs(angle) > 1e-9 {
		length *= math.Sin(angle/2) / (angle / 2)
	}
	return pose{p.at + cmplx.Rect(length, p.heading+angle/2), p.heading + angle}
}

type arc struct {
	length, angle float64
	straight      bool // its angle stays 0
	gradient      float64
}

// mark ties a point of the target to the chain.
type mark struct {
	point int
	along float64 // an arc's number, and a share of that arc
}

// chain is arcs laid end to end.
type chain struct {
	*Target
	start pose
	arcs  []arc
	marks []mark
	poses []pose // at each arc's start, and at the end
}

func (c *chain) clone() *chain {
	return &chain{c.Target, c.start, slices.Clone(c.arcs), slices.Clone(c.marks), nil}
}

func (c *chain) follow() {
	c.poses = append(c.poses[:0], c.start)
	for i, a := range c.arcs {
		c.poses = append(c.poses, c.poses[i].after(a.length, a.angle))
	}
}

func (c *chain) poseAt(along float64) pose {
	i := int(along)
	share := along - float64(i)
	return c.poses[i].after(c.arcs[i].length*share, c.arcs[i].angle*share)
}

// move goes some metres along, either way.
func (c *chain) move(along, metres float64) float64 {
	i := int(along)
	metres += (along - float64(i)) * c.arcs[i].length
	for metres < 0 {
		i = wrap(i-1, len(c.arcs))
		metres += c.arcs[i].length
	}
	for metres >= c.arcs[i].length {
		metres -= c.arcs[i].length
		i = wrap(i+1, len(c.arcs))
	}
	return float64(i) + min(metres/c.arcs[i].length, 1-1e-9)
}

// slide moves each mark to the nearest place that is close by.
func (c *chain) slide() {
	const rounds, furthest = 3, 8
	for i, m := range c.marks {
		for range rounds {
			p := c.poseAt(m.along)
			ahead := real((c.Points[m.point].At - p.at) * cmplx.Rect(1, -p.heading))
			m.along = c.move(m.along, max(-furthest, min(ahead, furthest)))
		}
		c.marks[i] = m
	}
}

// replace puts some arcs in place of others of the same total length.
func (c *chain) replace(first, end int, with ...arc) {
	metres := make([]float64, len(c.marks))
	for i, m := range c.marks {
		metres[i] = c.metresTo(m.along)
	}
	c.arcs = slices.Replace(c.arcs, first, end, with...)
	for i := range c.marks {
		c.marks[i].along = c.move(0, metres[i])
	}
}

func (c *chain) metresTo(along float64) (metres float64) {
	for i, a := range c.arcs {
		metres += a.length * max(0, min(along-float64(i), 1))
	}
	return metres
}

// rotate makes the first arc the last.
func (c *chain) rotate() {
	c.start = c.start.after(c.arcs[0].length, c.arcs[0].angle)
	c.arcs = append(c.arcs[1:], c.arcs[0])
	for i, m := range c.marks {
		if c.marks[i].along--; m.along < 1 {
			c.marks[i].along = min(m.along, 1-1e-9) + float64(len(c.arcs)-1)
		}
	}
}

// tidy straightens arcs that hardly bend and joins those that are alike. It says whether there were any.
func (c *chain) tidy() (changed bool) {
	near := 0.7 + c.slack/2 // metres
	for range len(c.arcs) {
		// Each is seen in second place, so that it has a neighbour on both sides.
		if c.straighten(near) {
			changed = true
		}
		c.rotate()
	}
	for range len(c.arcs) {
		for c.join(near) {
			changed = true
		}
		c.rotate()
	}
	return changed
}

// straighten gives the second arc's turn to the corners beside it, so that nothing after them swings round.
func (c *chain) straighten(near float64) bool {
	const gentlest, slight, unseen = 150, 4 * math.Pi / 180, 0.3 * math.Pi / 180
	before, a, after := &c.arcs[0], &c.arcs[1], &c.arcs[2]
	turn := math.Abs(a.angle)
	if a.straight || a.length*turn/4 > near || turn > slight || a.length < gentlest*turn {
		return false
	}
	first, second := math.Abs(before.angle), math.Abs(after.angle)
	if first+second > turn {
		before.angle, after.angle = before.angle+a.angle*first/(first+second), after.angle+a.angle*second/(first+second)
	} else if turn > unseen {
		return false // it is a kink between two straights
	}
	a.angle, a.straight = 0, true
	return true
}

// join makes one of the first two arcs, if that moves the end aside only a little.
func (c *chain) join(near float64) bool {
	const fewest = 3
	a, b := c.arcs[0], c.arcs[1]
	if aside := math.Abs(a.angle*b.length-b.angle*a.length) / 2; aside > near || len(c.arcs) <= fewest || math.Abs(a.angle+b.angle) > 1.5*math.Pi {
		return false
	}
	c.replace(0, 2, arc{length: a.length + b.length, angle: a.angle + b.angle, straight: a.straight && b.straight})
	return true
}

// opened counts the corners that are as tight as they may be.
func (c *chain) opened() (count int) {
	tight := func(i int) bool {
		a := c.arcs[wrap(i, len(c.arcs))]
		return a.length < 1.01*c.tightest()*math.Abs(a.angle)
	}
	for i, a := range c.arcs {
		if tight(i) && (!tight(i-1) || a.angle*c.arcs[wrap(i-1, len(c.arcs))].angle < 0) {
			count++
		}
	}
	return count
}
