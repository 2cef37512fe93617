// Package controls turns what a window has seen of the keyboard, mouse, pads and wheels into the actions
// that the settings bind to them.
//
// Call [Controls.Read] once a frame, and then ask which actions are down or have just been pressed.
// driving.go works out the car's steering and pedals, and names.go names keys for hints and help.
package controls

import (
	"slices"
	"time"

	"github.com/revs-emu/revs/internal/library/settings"
)

// Input is what a window has seen in one frame.
type Input struct {
	Now time.Time
	// Held names the keys and buttons that have been down at any time in the frame, as the settings do.
	Held  []string
	Typed []rune
	Pads  []Pad
	// Cursor is the mouse's place on the page, with y imaginary.
	Cursor complex128
}

// Pad is a gamepad or a wheel.
type Pad struct {
	Name string
	// Standard is set for a gamepad, whose stick and triggers are known. Any other device has only Axes.
	Standard               bool
	Stick, Throttle, Brake float64
	Axes                   []float64
}

// Controls is the state of everything that the player can press or move.
type Controls struct {
	Input
	// MouseSteers says whether the mouse works the car.
	MouseSteers bool
	// CursorMoved says whether the mouse has moved in this frame.
	CursorMoved bool

	settings *settings.Settings
	// held maps each key that is down to the modifier that it was pressed with, if that pair is bound.
	held     map[string]string
	fresh    map[string]bool // the keys that have gone down in this frame, or are repeating
	ignored  map[string]bool // the keys that do nothing until they are pressed again
	repeatAt time.Time

	steering
}

// New returns controls with nothing held.
func New(s *settings.Settings) *Controls {
	return &Controls{settings: s, MouseSteers: s.Steering.Mouse}
}

// repeatingKeys count as pressed again and again while they are held.
var repeatingKeys = []string{"up", "down", "pad:up", "pad:down", "backspace"}

// Read takes a frame's input.
func (c *Controls) Read(in Input) {
	const repeatDelay, repeatInterval = 450 * time.Millisecond, 90 * time.Millisecond
	before := c.held
	c.CursorMoved = before != nil && in.Cursor != c.Cursor
	c.Input = in
	c.held = map[string]string{}
	c.fresh = map[string]bool{}
	for _, name := range in.Held {
		modifier, wasDown := before[name]
		if !wasDown {
			modifier = c.modifierFor(name)
			c.repeatAt = in.Now.Add(repeatDelay)
			delete(c.ignored, name)
		}
		c.held[name] = modifier
		c.fresh[name] = !wasDown
	}
	if in.Now.After(c.repeatAt) {
		c.repeatAt = in.Now.Add(repeatInterval)
		for _, name := range repeatingKeys {
			_, down := c.held[name]
			c.fresh[name] = down
		}
	}
}

// modifierFor returns a modifier that is held and that is bound together with a key, or "".
func (c *Controls) modifierFor(name string) string {
	for _, modifier := range []string{"alt", "control", "shift"} {
		if !slices.Contains(c.Held, modifier) {
			continue
		}
		for _, keys := range c.settings.Bindings {
			if slices.Contains(keys, settings.Key{Modifier: modifier, Name: name}) {
				return modifier
			}
		}
	}
	return ""
}

// IgnoreHeld makes whatever is held now do nothing until it is pressed again.
func (c *Controls) IgnoreHeld() {
	c.Typed = nil
	c.ignored = map[string]bool{}
	for name := range c.held {
		c.ignored[name] = true
	}
}

// DownWith reports whether an action has a key that is down and that passes a test.
func (c *Controls) DownWith(action settings.Action, test func(settings.Key) bool) bool {
	return slices.ContainsFunc(c.settings.Bindings[action], func(k settings.Key) bool {
		modifier, down := c.held[k.Name]
		return down && modifier == k.Modifier && !c.ignored[k.Name] && test(k)
	})
}

// PressedWith reports whether an action has a key that has just been pressed and that passes a test.
func (c *Controls) PressedWith(action settings.Action, test func(settings.Key) bool) bool {
	return c.DownWith(action, func(k settings.Key) bool { return c.fresh[k.Name] && test(k) })
}

// Pressed reports whether any of an action's keys has just been pressed.
func (c *Controls) Pressed(action settings.Action) bool {
	return c.PressedWith(action, func(settings.Key) bool { return true })
}

// KeyPressed reports whether a key has just been pressed with no modifier, whatever it is bound to.
func (c *Controls) KeyPressed(name string) bool {
	return c.fresh[name] && c.held[name] == "" && !c.ignored[name]
}

// Clicked reports whether the mouse's left button has just been pressed.
func (c *Controls) Clicked() bool { return c.fresh["mouse:left"] }

// MouseDown reports whether that button is being held.
func (c *Controls) MouseDown() bool { return slices.Contains(c.Held, "mouse:left") }

// ListStep returns how far to move in a list: 1 for a press of down, -1 for up, and otherwise 0.
func (c *Controls) ListStep() int {
	switch {
	case c.Pressed(settings.Down):
		return 1
	case c.Pressed(settings.Up):
		return -1
	}
	return 0
}
