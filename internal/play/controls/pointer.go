package controls

import (
	"math/cmplx"
	"slices"
	"time"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// TouchButton is a part of the page that does an action while a finger is on it.
type TouchButton struct {
	Box    ui.Box
	Action settings.Action
}

// touchKey returns the key that a button on the screen holds down. No setting can name it.
func touchKey(action settings.Action) settings.Key {
	return settings.Key{Name: "touch:" + string(action)}
}

// Touching reports whether a finger is on an action's button.
func (c *Controls) Touching(action settings.Action) bool {
	return slices.Contains(c.Held, touchKey(action).Name)
}

// MouseIsIdle reports whether the mouse has not been moved lately.
func (c *Controls) MouseIsIdle() bool {
	return c.movedAt.IsZero() || c.Now.Sub(c.movedAt) > 3*time.Second
}

// pointer follows the mouse, or the first finger.
type pointer struct {
	// Pointer is measured in the page's units.
	Pointer ui.Pointer
	mayTap  bool // the press has stayed close to where it began, and on the same screen

	lastCursor  complex128
	cursorMoved bool
	movedAt     time.Time
	// cursorAcross is the mouse's place, from -1 at the left of the page to 1 at the right.
	cursorAcross float64
}

func (c *Controls) readPointer(page ui.Box, scale float64) {
	const tapReach = 10
	toPage := complex(1/scale, 0)
	c.cursorMoved = c.held != nil && c.Cursor != c.lastCursor
	c.lastCursor = c.Cursor
	if c.cursorMoved {
		c.movedAt = c.Now
	}
	if len(c.Held)+len(c.Touches) > 0 {
		c.Clicking = slices.Contains(c.Held, "mouse:left")
	}
	c.cursorAcross = real(c.Cursor*toPage)/(page.Width/2) - 1

	p := &c.Pointer
	wasDown := p.Down
	switch {
	case len(c.Touches) > 0:
		c.Touch = true
		p.At, p.Down = c.Touches[0]*toPage, true
	case c.Touch && len(c.Held) == 0: // A finger that has been lifted stays where it was.
		p.Down = false
	default:
		c.Touch = false
		p.At, p.Down = c.Cursor*toPage, slices.Contains(c.Held, "mouse:left")
	}
	p.Panning = slices.Contains(c.Held, "mouse:middle") || slices.Contains(c.Held, "mouse:right")
	p.Pinching = len(c.Touches) > 1
	if p.Pinching {
		p.Second = c.Touches[1] * toPage
	}
	if p.Down && !wasDown {
		p.From = p.At
		c.mayTap = true
	}
	c.mayTap = c.mayTap && cmplx.Abs(p.At-p.From) < tapReach
	p.Tapped = wasDown && !p.Down && c.mayTap

	c.Held = slices.Clip(c.Held)
	for _, button := range c.Buttons {
		touched := slices.ContainsFunc(c.Touches, func(at complex128) bool { return button.Box.Contains(at * toPage) })
		if touched || c.Clicking && p.Down && button.Box.Contains(p.At) {
			c.Held = append(c.Held, touchKey(button.Action).Name)
		}
	}
}
