package editorscreen

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/play/ui"
)

// gesture is what a press is doing. Each of its functions may be nil.
type gesture struct {
	// begin is called once the pointer has left the place of the press, and then move once in every frame.
	begin func()
	move  func(at complex128)
	// finish is called as a drag is let go, and cancel if it is given up. tap is for a press that never moved.
	finish, cancel, tap func()

	moving bool
}

func call(do func()) {
	if do != nil {
		do()
	}
}

// finishGesture ends any gesture, and keeps what it has done.
func (s *Screen) finishGesture() {
	g := s.gesture
	s.gesture = nil
	if g != nil && g.moving {
		call(g.finish)
	}
}

// cancelGesture ends any gesture, and undoes what it has done.
func (s *Screen) cancelGesture() {
	g := s.gesture
	s.gesture = nil
	if g != nil && g.moving {
		call(g.cancel)
	}
}

// followGesture moves or ends the gesture that is under way.
func (s *Screen) followGesture(p *ui.Page) {
	slack := 3.0
	if p.Touch {
		slack = 8
	}
	g, pointer := s.gesture, p.Pointer
	if g == nil {
		return
	}
	if pointer.Pinching || p.Back {
		p.Back = false
		s.cancelGesture()
		return
	}
	if !g.moving && cmplx.Abs(pointer.At-pointer.From) > slack {
		g.moving = true
		call(g.begin)
	}
	if g.moving && !p.Repeat && g.move != nil {
		g.move(pointer.At)
	}
	if pointer.Down {
		return
	}
	p.Pointer.Tapped = false
	s.finishGesture()
	if !g.moving {
		call(g.tap)
	}
}

// justPressed reports whether a press has just begun in a box.
func (s *Screen) justPressed(p *ui.Page, box ui.Box) bool {
	return p.Pointer.Down && !s.before.Down && !p.Pointer.Pinching && box.Contains(p.Pointer.At)
}

// panGesture returns the gesture that drags the ground from a point.
func (s *Screen) panGesture(from complex128) *gesture {
	return &gesture{move: func(at complex128) {
		s.camera.pan(at - from)
		from = at
	}}
}

// steerCamera follows the wheel, a pinch, the mouse's other buttons and the arrow keys.
func (s *Screen) steerCamera(p *ui.Page) {
	const perNotch, perKey = 1.2, 60
	c, now, before := &s.camera, p.Pointer, s.before
	switch {
	case now.Pinching && before.Pinching && c.box.Contains(now.From):
		centre := (now.At + now.Second) / 2
		c.pan(centre - (before.At+before.Second)/2)
		c.zoomAbout(centre, max(cmplx.Abs(now.At-now.Second), 1)/max(cmplx.Abs(before.At-before.Second), 1))
	case !c.box.Contains(now.At):
	case now.Panning && before.Panning:
		c.pan(now.At - before.At)
	case p.Scroll != 0:
		c.zoomAbout(now.At, math.Pow(perNotch, -p.Scroll))
	}
	for key, way := range map[string]complex128{"left": 1, "right": -1, "up": 1i, "down": -1i} {
		if s.pressed(p, key) {
			c.pan(way * perKey)
		}
	}
}
