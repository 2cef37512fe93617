// Package controls turns what a window has seen of the keyboard, mouse, pads and wheels into the actions
// that the settings bind to them.
//
// Call [Controls.Read] once a frame, and then ask which actions are down or have just been pressed.
// driving.go works out the car's steering and pedals, wheel.go reads wheels, and pointer.go reads the mouse
// and fingers. capture.go finds what the player has pressed or moved in order to bind it, and names.go names
// keys for hints and help.
package controls

import (
	"slices"
	"time"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// Input is what a window has seen in one frame.
type Input struct {
	Now time.Time
	// Held names the keys and buttons that have been down at any time in the frame, as the settings do.
	Held  []string
	Typed []rune
	Pads  []Pad
	// Cursor is the mouse's place in pixels, with y imaginary. Touches are the fingers' places, oldest first.
	Cursor  complex128
	Touches []complex128
	// Scroll is the notches that the mouse's wheel has turned, with down positive.
	Scroll float64
	// WithCommand names the keys that have just been pressed together with Cmd. They are not among those held.
	WithCommand []string
	// KeyNames has what is printed on a key, where that differs from a US keyboard.
	KeyNames map[string]string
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
	// Typing says that keys which type a character are not to do their actions.
	Typing bool
	// Capturing says that the next key is to be bound, whatever it would otherwise do.
	Capturing bool
	// Touch says that a finger was the last thing to be pressed, and Clicking that the mouse was.
	Touch, Clicking bool
	// Buttons are those on the screen. A finger or a click on one holds its action down.
	Buttons []TouchButton

	settings *settings.Settings
	// held maps each key that is down to the modifier that it was pressed with, if that pair is bound.
	held     map[string]string
	fresh    map[string]bool // the keys that have gone down in this frame, or are repeating
	ignored  map[string]bool // the keys that do nothing until they are pressed again
	released []string        // the keys that have come up in this frame
	repeatAt time.Time

	pointer
	steering
	axes axes
}

// New returns controls with nothing held.
func New(s *settings.Settings) *Controls {
	return &Controls{settings: s, axes: axes{}}
}

var modifiers = []string{"alt", "control", "shift"}

// repeatingKeys count as pressed again and again while they are held.
var repeatingKeys = []string{"up", "down", "pad:up", "pad:down", "pageup", "pagedown", "backspace"}

// Read takes a frame's input. The page fills the window, with scale pixels to each of its units.
func (c *Controls) Read(in Input, page ui.Box, scale float64) {
	const repeatDelay, repeatInterval = 450 * time.Millisecond, 90 * time.Millisecond
	before := c.held
	c.Input = in
	c.readPointer(page, scale)
	c.axes.read(in.Pads)
	c.released = nil
	c.held = map[string]string{}
	c.fresh = map[string]bool{}
	for _, name := range c.Held {
		modifier, wasDown := before[name]
		if !wasDown {
			modifier = c.modifierFor(name)
			c.repeatAt = in.Now.Add(repeatDelay)
			delete(c.ignored, name)
		}
		c.held[name] = modifier
		c.fresh[name] = !wasDown
	}
	for name := range before {
		if _, down := c.held[name]; !down && !c.ignored[name] {
			c.released = append(c.released, name)
		}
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
	for _, modifier := range modifiers {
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
	c.Spend()
	c.mayTap = false
	c.ignored = map[string]bool{}
	for name := range c.held {
		c.ignored[name] = true
	}
}

// Spend forgets what has just been pressed or typed, so that nothing acts on it twice.
func (c *Controls) Spend() {
	c.Typed = nil
	c.Scroll = 0
	c.WithCommand = nil
	c.released = nil
	c.Pointer.Tapped = false
	clear(c.fresh)
}

// DownWith reports whether an action has a key that is down and that passes a test.
func (c *Controls) DownWith(action settings.Action, test func(settings.Key) bool) bool {
	isDown := func(k settings.Key) bool {
		modifier, down := c.held[k.Name]
		isTyped := c.Typing && TypesCharacter(k)
		return down && modifier == k.Modifier && !c.ignored[k.Name] && !isTyped && test(k)
	}
	return slices.ContainsFunc(c.settings.Bindings[action], isDown) || len(c.Buttons) > 0 && isDown(touchKey(action))
}

// TypesCharacter reports whether a key would type something.
func TypesCharacter(k settings.Key) bool {
	return (len(k.Name) == 1 || k.Name == "space") && (k.Modifier == "" || k.Modifier == "shift")
}

// PressedWith reports whether an action has a key that has just been pressed and that passes a test.
func (c *Controls) PressedWith(action settings.Action, test func(settings.Key) bool) bool {
	return c.DownWith(action, func(k settings.Key) bool { return c.fresh[k.Name] && test(k) })
}

// Pressed reports whether any of an action's keys has just been pressed.
func (c *Controls) Pressed(action settings.Action) bool {
	return c.PressedWith(action, func(settings.Key) bool { return true })
}

// AnyPressed reports whether anything has just been pressed.
func (c *Controls) AnyPressed() bool {
	return slices.ContainsFunc(c.Held, func(name string) bool { return c.fresh[name] })
}

// KeyPressed reports whether a key has just been pressed with no modifier, whatever it is bound to.
func (c *Controls) KeyPressed(name string) bool {
	return c.fresh[name] && c.held[name] == "" && !c.ignored[name]
}

// Step returns 1 if one action has just been pressed, -1 if its opposite has, and otherwise 0.
func (c *Controls) Step(forwards, backwards settings.Action) int {
	return step(c.Pressed(forwards), c.Pressed(backwards))
}

func step(forwards, backwards bool) int {
	switch {
	case forwards:
		return 1
	case backwards:
		return -1
	}
	return 0
}

// Widgets returns what the player is asking of a screen's widgets.
func (c *Controls) Widgets() ui.Input {
	const wholeList = 1 << 20
	in := ui.Input{
		Right:   c.Step(settings.Right, settings.Left),
		Pages:   step(c.KeyPressed("pagedown"), c.KeyPressed("pageup")),
		Accept:  c.Pressed(settings.Accept),
		Back:    c.Pressed(settings.Back),
		Wheel:   step(c.KeyPressed("mouse:wheel_down"), c.KeyPressed("mouse:wheel_up")),
		Pointer: c.Pointer,
		Typed:   string(c.Typed),
		Erase:   c.KeyPressed("backspace"),

		Scroll:    c.Scroll,
		Shortcuts: c.shortcuts(),
	}
	in.Pages += wholeList * step(c.KeyPressed("end"), c.KeyPressed("home"))
	if in.Wheel == 0 {
		in.Down = c.Step(settings.Down, settings.Up)
	}
	return in
}
