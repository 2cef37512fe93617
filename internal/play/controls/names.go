package controls

import (
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/library/settings"
)

// padAxes names the parts of a gamepad that always work the car, and that no setting binds.
var padAxes = map[settings.Action]string{
	settings.Throttle:   "RT",
	settings.Brake:      "LT",
	settings.SteerLeft:  "Left stick",
	settings.SteerRight: "Left stick",
}

// namesOn names an action's keys on one kind of device.
func (c *Controls) namesOn(action settings.Action, device string) (names []string) {
	for _, k := range c.settings.Bindings[action] {
		if k.Device() == device {
			names = append(names, k.String())
		}
	}
	return names
}

// KeyboardNames names at most some number of an action's keys on the keyboard.
func (c *Controls) KeyboardNames(action settings.Action, most int) string {
	names := c.namesOn(action, "")
	return strings.Join(names[:min(len(names), most)], "  or  ")
}

// PadName names what does an action on a gamepad, or returns "".
func (c *Controls) PadName(action settings.Action) string {
	if names := c.namesOn(action, "pad"); len(names) > 0 {
		return names[0]
	}
	return padAxes[action]
}

// Name names what to press for an action: a key and, if a gamepad is connected, its button.
func (c *Controls) Name(action settings.Action) string {
	names := c.namesOn(action, "")
	names = names[:min(len(names), 1)]
	hasPad := slices.ContainsFunc(c.Pads, func(p Pad) bool { return p.Standard })
	if button := c.PadName(action); hasPad && button != "" {
		names = append(names, "pad "+button)
	}
	if len(names) == 0 {
		return "(no key)"
	}
	return strings.Join(names, " / ")
}
