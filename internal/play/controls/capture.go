package controls

import (
	"math"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/library/settings"
)

// CaptureKey returns a key or a button that has just been pressed, with any modifier that is held. A
// modifier by itself counts when it is let go. The mouse's left button is left for the screen.
// The key may be one that the settings have no name for.
func (c *Controls) CaptureKey() (key settings.Key, found bool) {
	for _, name := range c.Held {
		key = settings.Key{Name: name}
		// A modifier comes both by its own name and with its side, as in "shiftleft".
		isModifier := slices.ContainsFunc(modifiers, func(m string) bool { return strings.HasPrefix(name, m) })
		if !c.fresh[name] || c.ignored[name] || isModifier || name == "mouse:left" {
			continue
		}
		if i := slices.IndexFunc(modifiers, func(m string) bool { return slices.Contains(c.Held, m) }); i >= 0 {
			key.Modifier = modifiers[i]
		}
		return key, true
	}
	for _, name := range c.released {
		if slices.Contains(modifiers, name) {
			return settings.Key{Name: name}, true
		}
	}
	return settings.Key{}, false
}

// Sweep is an axis that has been moved a good way, and brought back.
type Sweep struct {
	Device string
	Axis   int
	// Direction is 1 if the axis rose as it was moved, and -1 if it fell.
	Direction int
}

// SweepFinder waits for the player to move an axis. The zero value is ready to use.
type SweepFinder struct{ axes axes }

// Find takes a frame's input, and returns any sweep that has been finished.
func (f *SweepFinder) Find(c *Controls) (Sweep, bool) {
	const goodWay, back = 0.3, 0.1
	if f.axes == nil {
		f.axes = axes{}
	}
	f.axes.read(c.Pads)
	var found Sweep
	longest := goodWay
	for id, a := range f.axes {
		rise, fall := a.most-a.start, a.start-a.least
		if max(rise, fall) > longest && math.Abs(a.value-a.start) < back {
			longest = max(rise, fall)
			found = Sweep{Device: id.device, Axis: id.number, Direction: step(rise > fall, true)}
		}
	}
	return found, found.Direction != 0
}
