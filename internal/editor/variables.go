package editor

import (
	"math"
	"math/cmplx"
)

// This file says how a road moves as its numbers change.

// quantity is one of the numbers that give a piece its shape.
type quantity int

const (
	ofLength quantity = iota
	ofAngle
	ofRadius
)

// variable is a quantity of one piece.
type variable struct {
	piece    int
	quantity quantity
}

// in returns the variable's value in a road.
func (v variable) in(r *road) *float64 {
	p := &r.pieces[v.piece]
	switch v.quantity {
	case ofAngle:
		return &p.angle
	case ofRadius:
		return &p.radius
	}
	return &p.straight
}

// leverage is the metres of change that count as much as a radian.
const leverage = 150

// scale returns the metres of change that count as much as one of the variable's own units.
func (v variable) scale(r *road) float64 {
	p := r.pieces[v.piece]
	switch v.quantity {
	case ofAngle:
		return leverage + p.radius/2
	case ofRadius:
		return leverage/p.radius + math.Abs(p.angle)
	}
	return 1
}

// effect returns how fast a mark moves and turns as the variable grows, if the road's start stays still.
func (v variable) effect(r *road, m mark, at pose) (move complex128, turn float64) {
	if v.piece > m.piece {
		return 0, 0
	}
	end, share := r.poses[v.piece+1], 1.0
	if v.piece == m.piece {
		end, share = at, m.share
	}
	p := r.pieces[v.piece]
	switch v.quantity {
	case ofAngle:
		growth := cmplx.Rect(math.Copysign(p.radius, p.angle), end.heading)
		return (growth + 1i*(at.at-end.at)) * complex(share, 0), share
	case ofRadius:
		return (end.at - r.poses[v.piece].at) / complex(p.radius, 0), 0
	}
	return cmplx.Rect(share, end.heading), 0
}

// row is a linear equation for a step. The sum of each variable's change times its slope should be wanted.
type row struct {
	slope  func(v variable) float64
	wanted float64
	// damping is 0 for an equation that must hold. For a goal, it sets how much change a metre is worth.
	damping float64
}

// poseRows returns the equations that move a mark by an offset and turn it by an angle.
func poseRows(r *road, m mark, offset complex128, angle float64) []row {
	at := r.poseAt(m)
	turnSlope := func(v variable) float64 {
		_, turn := v.effect(r, m, at)
		return turn * leverage
	}
	return []row{
		{slope: slopeAlong(r, m, 1), wanted: real(offset)},
		{slope: slopeAlong(r, m, 1i), wanted: imag(offset)},
		{slope: turnSlope, wanted: angle * leverage},
	}
}

// slopeAlong returns a function that gives how fast each variable moves a mark in a direction.
func slopeAlong(r *road, m mark, direction complex128) func(v variable) float64 {
	at := r.poseAt(m)
	return func(v variable) float64 {
		move, _ := v.effect(r, m, at)
		return dot(move, direction)
	}
}

// closingRows returns the equations that bring the end of a road to its start.
func closingRows(r *road) []row {
	offset, angle := r.miss()
	return poseRows(r, mark{len(r.pieces) - 1, 1}, -offset, -angle)
}

// goal returns the equations that would take a road all the way to what is wanted.
type goal func(r *road) []row

// remaining returns how far a road is from a goal, in metres.
func (g goal) remaining(r *road) float64 {
	sum := 0.0
	for _, row := range g(r) {
		sum += row.wanted * row.wanted
	}
	return math.Sqrt(sum)
}
