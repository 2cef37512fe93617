package editor

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
)

// Drag is a drag of a handle. Each move changes the editor's text and plan, and the whole drag is one step.
// Once it has ended or been cancelled, by its own methods or by another edit, its methods do nothing.
type Drag struct {
	editor *Editor
	handle Handle
	before state
	// from is where the pointer went down, and reached is the last place for which the track built.
	from, reached Point
	// last is the latest place that was asked for, and limit is what stopped the drag short of it.
	last  Point
	limit *Limit
}

// Begin selects a handle and starts to drag it. from is the place of the pointer, which need not be
// exactly that of the handle.
func (e *Editor) Begin(h Handle, from Point) (*Drag, error) {
	if err := e.ready(); err != nil {
		return nil, err
	}
	if !e.now.plan.has(h) || !isNumber(from.X, from.Y) {
		return nil, errors.New("there is nothing there to drag")
	}
	e.Select(h)
	e.drag = &Drag{editor: e, handle: h, before: e.now, from: from, reached: from, last: from}
	return e.drag, nil
}

// Dragging reports whether a drag is under way.
func (e *Editor) Dragging() bool { return e.drag != nil }

// Move follows the pointer as far as a track that builds can. It returns nil if the handle got all
// the way, and otherwise the limit that stopped it. Moving to the same place again costs nothing.
func (g *Drag) Move(to Point) *Limit {
	if g.editor.drag != g || to == g.last || !isNumber(to.X, to.Y) {
		return g.limit
	}
	g.last = to
	var built bool
	built, g.limit = g.try(to)
	if !built {
		// The solver knows most limits, but only the builder knows some. The drag creeps up on those.
		_, _ = g.try(Point{(g.reached.X + to.X) / 2, (g.reached.Y + to.Y) / 2})
	}
	return g.limit
}

// try moves the handle towards a place, and reports whether the track built.
func (g *Drag) try(to Point) (built bool, limit *Limit) {
	d := newDraft(g.before)
	if to != g.from {
		limit = d.drag(g.handle, g.from, to)
	}
	next, err := g.editor.finish(d)
	if err != nil {
		refusal, _ := errors.AsType[*Limit](err)
		return false, cmp.Or(refusal, &Limit{Cause: err.Error()})
	}
	g.editor.now = next
	g.reached = to
	return true, limit
}

// End keeps the result of the drag. A drag that changed nothing makes no step.
func (g *Drag) End() {
	e := g.editor
	if e.drag == g {
		result := e.now
		g.Cancel()
		e.push(result)
	}
}

// Cancel puts everything back as it was before the drag.
func (g *Drag) Cancel() {
	if e := g.editor; e.drag == g {
		e.now = g.before
		e.drag = nil
	}
}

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
