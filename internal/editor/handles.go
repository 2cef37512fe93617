package editor

import (
	"math"
	"math/cmplx"
)

// Kind is a kind of thing that can be selected and dragged.
type Kind int

// These are the kinds of handle.
const (
	// NoHandle is the kind of the zero Handle.
	NoHandle Kind = iota
	// PieceHandle is a straight or a corner. It can be dragged by any part of its road.
	PieceHandle
	// RadiusHandle is the centre of a corner's circle.
	RadiusHandle
	// HeightHandle is the start of a piece, on the height profile.
	HeightHandle
	// StartHandle is the start line.
	StartHandle
	// SignHandle is a sign.
	SignHandle
)

// Handle names something that can be selected and dragged. Index is one of the plan's signs for a
// SignHandle, 0 for the StartHandle, and otherwise one of its pieces.
type Handle struct {
	Kind  Kind
	Index int
}

// Piece returns the index of the piece that a handle belongs to, and whether it belongs to one.
func (h Handle) Piece() (index int, ok bool) {
	return h.Index, h.Kind == PieceHandle || h.Kind == RadiusHandle || h.Kind == HeightHandle
}

// has reports whether a handle names something on the plan.
func (p *Plan) has(h Handle) bool {
	isPiece := h.Index >= 0 && h.Index < len(p.Pieces)
	switch h.Kind {
	case PieceHandle, HeightHandle:
		return isPiece
	case RadiusHandle:
		return isPiece && p.Pieces[h.Index].IsCorner()
	case SignHandle:
		return h.Index >= 0 && h.Index < len(p.Signs)
	}
	return h == Handle{Kind: StartHandle}
}

// furthestRadiusHandle keeps the radius handle of a gentle corner within this many metres of its road.
const furthestRadiusHandle = 300

// Place returns where to draw a handle. For a HeightHandle that is on the profile, where X is the
// distance and Y is the height. The profile's points are like that in [Editor.Begin] and [Drag.Move] too.
func (p *Plan) Place(h Handle) Point {
	switch {
	case !p.has(h):
		return Point{}
	case h.Kind == StartHandle:
		return p.At(p.Start).At
	case h.Kind == SignHandle:
		return p.Signs[h.Index].At
	case h.Kind == HeightHandle:
		return Point{X: p.Pieces[h.Index].Distance, Y: p.road.heights[h.Index]}
	}
	piece := p.Pieces[h.Index]
	middle := p.At(piece.Distance + piece.Length/2)
	if h.Kind == RadiusHandle {
		return middle.Beside(math.Copysign(min(piece.Radius, furthestRadiusHandle), piece.Angle))
	}
	return middle.At
}

// Handles returns the handles to draw on the plan: each piece's, the start line's, each sign's,
// and the radius handle of the selected corner.
func (p *Plan) Handles(selected Handle) []Handle {
	var handles []Handle
	for i := range p.Pieces {
		handles = append(handles, Handle{PieceHandle, i})
	}
	handles = append(handles, Handle{Kind: StartHandle})
	for i := range p.Signs {
		handles = append(handles, Handle{SignHandle, i})
	}
	if i, ok := selected.Piece(); ok && p.has(Handle{RadiusHandle, i}) {
		handles = append(handles, Handle{RadiusHandle, i})
	}
	return handles
}

// Hit returns the nearest of [Plan.Handles] within reach metres of a point. If there is none, it returns
// the piece whose road is under the point or within reach, or else the zero Handle.
func (p *Plan) Hit(at Point, reach float64, selected Handle) Handle {
	var hit Handle
	least := reach
	for _, h := range p.Handles(selected) {
		if metres := cmplx.Abs(p.Place(h).place() - at.place()); metres <= least {
			hit, least = h, metres
		}
	}
	if hit.Kind != NoHandle {
		return hit
	}
	if s, metres := p.Nearest(at); metres <= max(reach, p.Width/2) {
		return Handle{PieceHandle, s.Piece}
	}
	return Handle{}
}

// HitProfile returns the height handle that is nearest to a distance.
func (p *Plan) HitProfile(distance float64) Handle {
	m := p.road.markAt(wrap(distance, p.Length))
	return Handle{HeightHandle, (m.piece + int(math.Round(m.share))) % len(p.Pieces)}
}
