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

// TouchLabels has what is written on the screen's buttons.
var TouchLabels = map[settings.Action]string{
	settings.SteerLeft:  "◄",
	settings.SteerRight: "►",
	settings.Throttle:   "Go",
	settings.Brake:      "Brake",
	settings.GearUp:     "Gear +",
	settings.GearDown:   "Gear −",
	settings.Starter:    "Start",
	settings.Rewind:     "Rewind",
	settings.Menu:       "Menu",
	settings.Up:         "▲",
	settings.Down:       "▼",
	settings.Accept:     "OK",
}

// KeyName names a key as the player's own keyboard does.
func (c *Controls) KeyName(k settings.Key) string {
	printed, differs := c.KeyNames[k.Name]
	if !differs || isDigit(k.Name) { // Every keyboard has digits printed on its top row.
		return k.String()
	}
	if k.Modifier == "" {
		return printed
	}
	return settings.Key{Name: k.Modifier}.String() + "+" + printed
}

func isDigit(name string) bool { return len(name) == 1 && name[0] >= '0' && name[0] <= '9' }

// TypedDigits returns what has been typed, with digits in place of whatever else the top row of keys gives.
func (c *Controls) TypedDigits() string {
	text := string(c.Typed)
	for name, printed := range c.KeyNames {
		if isDigit(name) && text != "" {
			text = strings.ReplaceAll(text, strings.ToLower(printed), name)
		}
	}
	return text
}

// AllNames names everything that does an action, on every kind of device. It names a wheel's buttons only
// while a wheel is connected, and the mouse's only while it steers.
func (c *Controls) AllNames(action settings.Action) string {
	names := c.namesOn(action, "")
	if c.HasGamepad() && c.PadName(action) != "" {
		names = append(names, "pad "+c.PadName(action))
	}
	if slices.ContainsFunc(c.Pads, func(p Pad) bool { return !p.Standard }) {
		names = append(names, c.namesOn(action, "button")...)
	}
	if c.settings.Steering.Mouse {
		for _, name := range c.namesOn(action, "mouse") {
			names = append(names, "mouse "+strings.ToLower(name))
		}
	}
	return strings.Join(names, "  or  ")
}

// HasGamepad reports whether a gamepad is connected.
func (c *Controls) HasGamepad() bool {
	return slices.ContainsFunc(c.Pads, func(p Pad) bool { return p.Standard })
}

// namesOn names an action's keys on one kind of device.
func (c *Controls) namesOn(action settings.Action, device string) (names []string) {
	for _, k := range c.settings.Bindings[action] {
		if k.Device() == device {
			names = append(names, c.KeyName(k))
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

// Name names what to press for an action: a key and, if a gamepad is connected, its button. To someone
// who is using a finger it names the button on the screen.
func (c *Controls) Name(action settings.Action) string {
	return c.nameAmong(action, c.namesOn(action, ""))
}

// ArrowName is like [Controls.Name], but names an arrow key if the action has one.
func (c *Controls) ArrowName(action settings.Action) string {
	names := c.namesOn(action, "")
	arrow := slices.IndexFunc(names, func(name string) bool { return strings.ContainsAny(name, "←→↑↓") })
	return c.nameAmong(action, names[max(arrow, 0):])
}

func (c *Controls) nameAmong(action settings.Action, names []string) string {
	if label := TouchLabels[action]; c.Touch && label != "" {
		return label
	}
	names = names[:min(len(names), 1)]
	if button := c.PadName(action); c.HasGamepad() && button != "" {
		names = append(names, "pad "+button)
	}
	if len(names) == 0 {
		return "(no key)"
	}
	return strings.Join(names, " / ")
}
