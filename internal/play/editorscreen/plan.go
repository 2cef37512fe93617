package editorscreen

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/play/ui"
)

// targetKind is a kind of thing on the plan that can be pointed at.
type targetKind int

const (
	nothing targetKind = iota
	pieceTarget
	radiusTarget
	startTarget
	signTarget
	noteTarget
)

// target is something on the plan. For a sign or a note, piece is its index among those.
type target struct {
	kind  targetKind
	piece int
}

// handle is a target that can be grasped at a point of the page.
type handle struct {
	target
	at complex128
	// anchor is the point of the road to which a radius's handle belongs.
	anchor complex128
	// along is the place in the lap that is selected with it.
	along float64
}

// handles returns a handle for the middle of each corner, and one for the radius of the selected corner.
func (s *Screen) handles() (handles []handle) {
	const reach = 26
	l := s.lap
	selected := l.pieceAt(s.place)
	for i, piece := range l.Pieces {
		if piece.Angle == 0 {
			continue
		}
		apex := l.at(l.middleOf(i))
		at := s.beside(apex, 0)
		handles = append(handles, handle{target{pieceTarget, i}, at, at, l.middleOf(i)})
		if i == selected {
			inside := s.beside(apex, math.Copysign(s.roadWidth()/2+reach, piece.Angle))
			handles = append(handles, handle{target{radiusTarget, i}, inside, at, l.middleOf(i)})
		}
	}
	return handles
}

// handleAt returns the nearest handle that is within reach of a point of the page, or else any road that is.
func (s *Screen) handleAt(at complex128) (found handle) {
	reach := 11.0
	if s.touch {
		reach = 19
	}
	l := s.lap
	line := s.beside(l.at(l.Start), 0)
	candidates := append(s.handles(), handle{target{kind: startTarget}, line, line, l.Start})
	for i, g := range l.Signs {
		candidates = append(candidates, handle{target: target{signTarget, i}, at: s.signPlace(g), along: g.Distance})
	}
	for i, n := range s.notes() {
		if n.At >= 0 {
			candidates = append(candidates, handle{target: target{noteTarget, i}, at: s.notePlace(n), along: n.At})
		}
	}
	nearest := reach
	for _, h := range candidates {
		if d := cmplx.Abs(h.at - at); d < nearest {
			found, nearest = h, d
		}
	}
	if found.kind != nothing {
		return found
	}
	sample, miss := l.Nearest(pointOf(s.camera.toGround(at)))
	if miss*s.camera.zoom < reach+s.roadWidth()/2 {
		return handle{target{pieceTarget, sample.Piece}, at, at, sample.Distance}
	}
	return found
}

// runPlan does what the pointer asks of the plan.
func (s *Screen) runPlan(p *ui.Page) {
	if s.sketch.measuring {
		s.showSketch(p)
		return
	}
	overButton := s.runZoomButtons(p)
	if s.gesture == nil {
		s.hover = handle{}
		if !overButton && s.pointsAt(p, s.camera.box) {
			s.pointAtPlan(p)
		}
	}
	key := fmt.Sprint(s.lap.serial, s.place, s.looking, s.sign, s.hover.target, s.notes())
	key += fmt.Sprint(s.ghost != nil, s.tag, s.stopped)
	if s.tag != "" {
		key += fmt.Sprint(s.before.At)
	}
	s.showGround(p, key, s.drawPlan)
}

// pointAtPlan notes what is under the pointer, and takes hold of it if it has just been pressed.
func (s *Screen) pointAtPlan(p *ui.Page) {
	h := s.handleAt(p.Pointer.At)
	s.hover = h
	s.help = s.helpFor(h)
	if h.kind != nothing {
		s.looking = h.along
	}
	if !s.justPressed(p, s.camera.box) {
		return
	}
	switch h.kind {
	case nothing:
		s.gesture = s.panGesture(p.Pointer.At)
	case noteTarget:
		s.Select(h.along)
		s.showTab(notesTab)
	default:
		s.Select(h.along)
		s.sign = -1
		if h.kind == signTarget {
			s.sign = h.piece
		}
		if s.tab == notesTab || s.tab == trackTab && h.kind != startTarget {
			s.showTab(pieceTab)
		}
		s.gesture = s.shapeGesture(h, s.camera.toGround(p.Pointer.At))
	}
}

func (s *Screen) helpFor(h handle) string {
	switch h.kind {
	case noteTarget:
		return s.notes()[h.piece].text()
	case startTarget:
		return "This is the start line. Drag it along the road."
	case signTarget:
		return "This is a sign. Drag it, or click to change what it shows."
	case radiusTarget:
		return "Drag this inwards for a wider, faster corner, or outwards for a tighter one."
	case pieceTarget:
		piece := s.lap.Pieces[h.piece]
		return fmt.Sprintf("%s, at about %.0f km/h. Drag to move it, or click to select it and drive from here.",
			describe(piece), s.lap.at(h.along).Speed)
	}
	return s.usualHelp()
}

func (s *Screen) usualHelp() string {
	if s.touch {
		return "Drag the road to move it, or the grass to pan. Pinch to zoom. Drive starts at the green arrow."
	}
	return "Drag the road to move it, or the grass to pan. The wheel zooms. D drives from the green arrow."
}
