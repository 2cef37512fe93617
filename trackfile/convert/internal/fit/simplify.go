package fit

import "math"

// simplify straightens arcs that hardly bend, and joins neighbours that are alike.
// It reports whether it changed anything.
//
// Both steps work on the front of the chain, which is rotated until each arc has been there.
// In that way the first and last arcs are neighbours like any others.
func (c *chain) simplify() (changed bool) {
	tolerance := 0.7 + c.slack/2 // metres
	for range len(c.arcs) {
		if c.straightenSecond(tolerance) {
			changed = true
		}
		c.rotate()
	}
	for range len(c.arcs) {
		for c.joinFirstTwo(tolerance) {
			changed = true
		}
		c.rotate()
	}
	return changed
}

// straightenSecond makes the second arc a straight if it is nearly one, and reports whether it did.
// The arc's turn is shared between its neighbours, so that the rest of the chain does not swing round.
func (c *chain) straightenSecond(tolerance float64) bool {
	const (
		minRadius      = 150 // metres
		maxTurn        = 4 * math.Pi / 180
		negligibleTurn = 0.3 * math.Pi / 180
	)
	before, a, after := &c.arcs[0], &c.arcs[1], &c.arcs[2]
	turn := math.Abs(a.angle)
	if a.straight || a.length*turn/4 > tolerance || turn > maxTurn || a.length < minRadius*turn {
		return false
	}
	turnBefore, turnAfter := math.Abs(before.angle), math.Abs(after.angle)
	if both := turnBefore + turnAfter; both > turn {
		before.angle += a.angle * turnBefore / both
		after.angle += a.angle * turnAfter / both
	} else if turn > negligibleTurn {
		return false // The arc is a kink between two straights, which cannot take its turn.
	}
	a.angle = 0
	a.straight = true
	return true
}

// joinFirstTwo merges the first two arcs if that moves their end sideways by no more than the tolerance.
// It reports whether it did.
func (c *chain) joinFirstTwo(tolerance float64) bool {
	const minArcs = 3
	a, b := c.arcs[0], c.arcs[1]
	joined := arc{length: a.length + b.length, angle: a.angle + b.angle, straight: a.straight && b.straight}
	sideways := math.Abs(a.angle*b.length-b.angle*a.length) / 2
	if sideways > tolerance || len(c.arcs) <= minArcs || math.Abs(joined.angle) > maxArcAngle {
		return false
	}
	c.replace(0, 2, joined)
	return true
}
