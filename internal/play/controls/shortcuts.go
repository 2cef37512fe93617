package controls

import (
	"slices"
	"strings"
)

// shortcuts names the keys that have just been pressed, for the widgets. A letter goes by what is printed on
// its key, so that Ctrl+Z is where it should be on any keyboard.
func (c *Controls) shortcuts() (names []string) {
	if slices.Contains(c.Held, "alt") {
		return nil
	}
	pressed := c.WithCommand
	prefix := ""
	if len(pressed) > 0 || slices.Contains(c.Held, "control") {
		prefix = "ctrl+"
	}
	if slices.Contains(pressed, "shift") || slices.Contains(c.Held, "shift") {
		prefix += "shift+"
	}
	for _, name := range c.Held {
		if c.fresh[name] && !c.ignored[name] {
			pressed = append(slices.Clip(pressed), name)
		}
	}
	for _, name := range pressed {
		if printed := c.KeyNames[name]; printed != "" {
			name = strings.ToLower(printed)
		}
		names = append(names, prefix+name)
	}
	return names
}
