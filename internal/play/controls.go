package play

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// Input is what a window has seen in a frame.
type Input struct {
	Now time.Time
	// Held names the keys and buttons that have been down at any time in it, as the settings do.
	Held  []string
	Typed []rune
	Pads  []Pad
	// Cursor is on the page, with y imaginary.
	Cursor  complex128
	Dropped []File
}

// Pad is a gamepad or a wheel.
type Pad struct {
	Name string
	// A gamepad has Standard set, and its stick and triggers are known. Anything else has only Axes.
	Standard               bool
	Stick, Throttle, Brake float64
	Axes                   []float64
}

// device is what is steering.
type device int

const (
	keyboard device = iota
	mouse
	gamepad
	wheel
)

// controls turns input into actions.
type controls struct {
	Input
	settings *settings.Settings
	mouse    bool // it may steer
	moved    bool

	// held has each key that is down, with the modifier that it was pressed with if that means something.
	held             map[string]string
	fresh, swallowed map[string]bool
	repeatAt         time.Time

	device device
	// A pedal's axis may read as half down until it is first moved, so it counts only once it has been at rest.
	rested    [2]bool
	lastWheel float64
}

func (c *controls) read(in Input) {
	const repeatDelay, repeatEvery = 450 * time.Millisecond, 90 * time.Millisecond
	was := c.held
	c.moved = in.Cursor != c.Cursor && was != nil
	c.Input, c.held, c.fresh = in, map[string]string{}, map[string]bool{}
	for _, name := range in.Held {
		modifier, old := was[name]
		if !old {
			modifier, c.repeatAt = c.modifierFor(name), in.Now.Add(repeatDelay)
			delete(c.swallowed, name)
		}
		c.held[name], c.fresh[name] = modifier, !old
	}
	if in.Now.After(c.repeatAt) {
		c.repeatAt = in.Now.Add(repeatEvery)
		for _, name := range []string{"up", "down", "pad:up", "pad:down", "backspace"} {
			_, c.fresh[name] = c.held[name]
		}
	}
}

func (c *controls) modifierFor(name string) string {
	for _, modifier := range []string{"alt", "control", "shift"} {
		for _, keys := range c.settings.Bindings {
			if slices.Contains(c.Held, modifier) && slices.Contains(keys, settings.Key{Modifier: modifier, Name: name}) {
				return modifier
			}
		}
	}
	return ""
}

func (c *controls) swallow() {
	c.swallowed, c.Typed = map[string]bool{}, nil
	for name := range c.held {
		c.swallowed[name] = true
	}
}

// find looks for one of an action's keys that is down, and passes a test.
func (c *controls) find(action settings.Action, passes func(settings.Key) bool) bool {
	return slices.ContainsFunc(c.settings.Bindings[action], func(k settings.Key) bool {
		modifier, down := c.held[k.Name]
		return down && modifier == k.Modifier && !c.swallowed[k.Name] && passes(k)
	})
}

func (c *controls) down(action settings.Action) bool {
	return c.find(action, func(k settings.Key) bool { return c.mouse || k.Device() != "mouse" })
}

func (c *controls) pressed(action settings.Action) bool {
	return c.find(action, func(k settings.Key) bool { return c.fresh[k.Name] })
}

// step is 1 for a press of down, and -1 for up.
func (c *controls) step(passes func(settings.Key) bool) int {
	fresh := func(k settings.Key) bool { return c.fresh[k.Name] && passes(k) }
	if c.find(settings.Down, fresh) {
		return 1
	} else if c.find(settings.Up, fresh) {
		return -1
	}
	return 0
}

func anyKey(settings.Key) bool { return true }

func share(down bool) float64 {
	if down {
		return 1
	}
	return 0
}

// beyond takes a dead zone out of some travel, and stretches the rest to fill it.
func beyond(travel, deadZone float64) float64 {
	return math.Copysign(max(0, min((math.Abs(travel)-deadZone)/(1-deadZone), 1)), travel)
}

// driving gives the car's controls. The steering belongs to whatever last moved it.
func (c *controls) driving() realtime.Controls {
	const decided, pedalSlack = 0.15, 0.04
	s := c.settings
	out := realtime.Controls{
		Steer: share(c.down(settings.SteerRight)) - share(c.down(settings.SteerLeft)), Throttle: share(c.down(settings.Throttle)), Brake: share(c.down(settings.Brake)),
		Harder: c.down(settings.SteerHarder), Starter: c.down(settings.Starter), GearUp: c.down(settings.GearUp), GearDown: c.down(settings.GearDown),
	}
	steers := map[device]float64{keyboard: out.Steer}
	if c.mouse {
		if steers[mouse] = beyond(real(c.Cursor)/(PageWidth/2)-1, s.Steering.DeadZone/4); c.moved {
			c.device = mouse
		}
	}
	for _, p := range c.Pads {
		kind, steer, throttle, brake := gamepad, beyond(p.Stick, s.Steering.DeadZone), p.Throttle, p.Brake
		used := math.Abs(steer) > decided
		if !p.Standard {
			kind = wheel
			steer, throttle, brake = c.readWheel(p.Axes)
			if used = math.Abs(steer-c.lastWheel) > decided; used {
				c.lastWheel = steer
			}
		}
		if throttle, brake = beyond(throttle, pedalSlack), beyond(brake, pedalSlack); used || c.device == keyboard && max(throttle, brake) > decided {
			c.device = kind
		}
		steers[kind] += steer
		out.Throttle, out.Brake = max(out.Throttle, throttle), max(out.Brake, brake)
	}
	if _, there := steers[c.device]; !there || out.Steer != 0 {
		c.device = keyboard
	}
	if out.Analogue = c.device != keyboard; out.Analogue {
		out.Steer = steers[c.device] * s.Steering.Sensitivity
	}
	return out
}

func (c *controls) readWheel(axes []float64) (steer, throttle, brake float64) {
	const atRest = 0.1
	w := c.settings.Wheel
	axis := func(n int) float64 {
		if n < len(axes) {
			return axes[n]
		}
		return 0
	}
	pedals := [2]float64{(1 - axis(w.Throttle)*float64(w.Rest)) / 2, (1 - axis(w.Brake)*float64(w.Rest)) / 2}
	for i := range pedals {
		c.rested[i] = c.rested[i] || pedals[i] < atRest
		pedals[i] *= share(c.rested[i])
	}
	if both := -axis(w.Throttle) * float64(w.Rest); w.Throttle == w.Brake {
		pedals = [2]float64{max(both, 0), max(-both, 0)}
	}
	return beyond(axis(w.Steer), w.DeadZone), pedals[0], pedals[1]
}

// keyOn names an action's first key on one kind of device, or gives "".
func (c *controls) keyOn(action settings.Action, kind string) string {
	for _, k := range c.settings.Bindings[action] {
		if k.Device() == kind {
			return k.String()
		}
	}
	if kind == "pad" {
		return map[settings.Action]string{settings.Throttle: "RT", settings.Brake: "LT", settings.SteerLeft: "Left stick", settings.SteerRight: "Left stick"}[action]
	}
	return ""
}

// keys names all of an action's keys on the keyboard.
func (c *controls) keys(action settings.Action) string {
	var names []string
	for _, k := range c.settings.Bindings[action] {
		if k.Device() == "" {
			names = append(names, k.String())
		}
	}
	return strings.Join(names[:min(len(names), 2)], "  or  ")
}

// key names what to press for an action, on whatever the player seems to be holding.
func (c *controls) key(action settings.Action) string {
	hasPad := slices.ContainsFunc(c.Pads, func(p Pad) bool { return p.Standard })
	name := c.keyOn(action, "")
	if onPad := c.keyOn(action, "pad"); hasPad && onPad != "" {
		return strings.TrimPrefix(name+" / pad "+onPad, " / ")
	} else if name == "" {
		return "(no key)"
	}
	return name
}
