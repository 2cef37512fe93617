package editorscreen

import (
	"fmt"

	"github.com/revs-emu/revs/internal/editor"
)

// dragGesture returns the gesture that drags one of the document's handles from a point. follow gives the
// handle's point for a point of the page, and tag gives a figure to show beside the pointer.
func (s *Screen) dragGesture(h editor.Handle, from editor.Point, follow func(complex128) editor.Point,
	tag func() string,
) *gesture {
	var drag *editor.Drag
	to := from
	g := &gesture{}
	g.begin = func() {
		var err error
		s.beforeDrag = s.doc.Text()
		drag, err = s.doc.Begin(h, from)
		if err != nil {
			s.report(err)
			g.move, g.finish, g.cancel = nil, nil, nil
			return
		}
		s.lastDrag = drag
		s.ghost = s.lap
		s.camera.fitted = false
		s.help = "Let go to keep this. Esc puts it back."
	}
	show := func(limit *editor.Limit) {
		s.refresh()
		s.tag, s.stopped = tag(), ""
		if limit != nil {
			s.stopped = "It can go no further. " + Pin{Words: limit.Cause, Cure: limit.Cure}.text()
		}
	}
	g.move = func(at complex128) {
		to = follow(at)
		show(drag.Follow(to))
	}
	g.finish = func() {
		show(drag.Move(to))
		drag.End()
		s.edit(nil)
		if s.stopped != "" {
			s.say(s.stopped)
		}
		s.ghost, s.tag, s.stopped = nil, "", ""
	}
	g.cancel = func() {
		drag.Cancel()
		s.refresh()
		s.ghost, s.tag, s.stopped = nil, "", ""
	}
	return g
}

// shapeGesture returns the gesture that drags something on the plan from a place on the ground.
func (s *Screen) shapeGesture(h handle, from complex128) *gesture {
	kinds := map[targetKind]editor.Kind{
		pieceTarget: editor.PieceHandle, radiusTarget: editor.RadiusHandle,
		startTarget: editor.StartHandle, signTarget: editor.SignHandle,
	}
	held := editor.Handle{Kind: kinds[h.kind], Index: h.piece}
	follow := func(at complex128) editor.Point { return pointOf(s.camera.toGround(at)) }
	tag := func() string {
		switch piece := s.lap.Pieces[s.lap.pieceAt(s.place)]; {
		case h.kind == startTarget || h.kind == signTarget:
			nearest, _ := s.lap.Nearest(s.lap.Place(held))
			s.Select(nearest.Distance)
			return "at " + distance(nearest.Distance)
		case piece.IsCorner():
			return fmt.Sprintf("radius %.0f m, %.0f km/h", piece.Radius, s.lap.At(s.place).Speed)
		default:
			return distance(piece.Length)
		}
	}
	return s.dragGesture(held, pointOf(from), follow, tag)
}

// heightGesture returns the gesture that drags the height of a joint. rise gives the metres by which a point
// of the page is above the place of the press.
func (s *Screen) heightGesture(joint int, rise func(complex128) float64) *gesture {
	held := editor.Handle{Kind: editor.HeightHandle, Index: joint}
	from := s.lap.Place(held)
	follow := func(at complex128) editor.Point { return editor.Point{X: from.X, Y: from.Y + rise(at)} }
	tag := func() string { return fmt.Sprintf("%+.1f m", s.lap.Place(held).Y-from.Y) }
	return s.dragGesture(held, from, follow, tag)
}
