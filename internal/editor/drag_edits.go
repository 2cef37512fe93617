package editor

import (
	"math"
	"math/cmplx"
)

// This file has what a drag of each kind of handle does to a draft.

// drag writes the result of dragging a handle from one place to another.
func (d *draft) drag(h Handle, from, to Point) *Limit {
	offset := to.place() - from.place()
	switch h.Kind {
	case PieceHandle:
		return d.movePiece(h.Index, from.place(), offset)
	case RadiusHandle:
		return d.dragRadius(h.Index, offset)
	case HeightHandle:
		raised, limit := raise(d.plan.written, h.Index, to.Y-from.Y)
		d.writePieces(raised)
		d.height = raised.height
		return limit
	case StartHandle:
		s, _ := d.plan.Nearest(pointOf(d.plan.Place(h).place() + offset))
		d.setStart(s.Distance)
	case SignHandle:
		d.setSign(h.Index, d.plan.signAt(d.plan.Signs[h.Index], d.plan.Place(h).place()+offset))
	}
	return nil
}

// movePiece moves the part of a piece that is nearest to a place. A straight keeps its length and its
// direction, and takes the corners at its ends with it.
func (d *draft) movePiece(piece int, grabbed, offset complex128) *Limit {
	before := d.road()
	held, _ := d.plan.road.nearest(grabbed, func(i int) bool { return i == piece })
	s := newSolver(before, piece)
	held.piece = s.from
	start := s.road.poseAt(held)
	equations := 2 // These are for north and east. The third is for the heading.
	if s.road.pieces[held.piece].isCorner() {
		s.held = []variable{{held.piece, ofRadius}}
	} else {
		equations = 3
		s.held = []variable{{held.piece, ofLength}}
		s.from = max(s.from-1, 0)
		s.to = min(s.to+1, len(before.pieces)-1)
	}
	limit := s.pursue(func(r *road) []row {
		at := r.poseAt(held)
		return poseRows(r, held, start.at+offset-at.at, start.heading-at.heading)[:equations]
	}, dragStages)
	d.writeSolution(before, s, s.result())
	return limit
}

// dragRadius changes a corner's radius by as much as moves its centre by an offset, along the line
// through the middle of the corner.
func (d *draft) dragRadius(piece int, offset complex128) *Limit {
	// The centre of a hairpin hardly depends on its radius, so there the handle cannot follow exactly.
	const leastGain = 0.5
	before := d.road()
	p := before.pieces[piece]
	inwards := cmplx.Rect(math.Copysign(1, p.angle), before.poseAt(mark{piece, 0.5}).heading+math.Pi/2)
	gain := max(math.Cos(p.angle/2), leastGain) * max(p.radius/furthestRadiusHandle, 1)
	radius := rounded(p.radius+gain*dot(offset, inwards), distancePlaces)
	s := newSolver(before, piece)
	limit := s.drive(ofRadius, radius, radiusStages)
	d.writeSolution(before, s, s.result())
	return limit
}

// writeSolution writes a road that a solver made, with gradients that keep the far heights as they were.
func (d *draft) writeSolution(before road, s *solver, after road) {
	far := 0
	for i, p := range after.pieces {
		if p.source == s.road.pieces[0].source {
			far = i
			break
		}
	}
	level(&before, &after, far)
	d.writeRoad(before, after)
}
