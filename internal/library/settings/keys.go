package settings

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
)

// keyboardKeys names the keys by what they are on a US layout.
var keyboardKeys = strings.Fields(`
	a b c d e f g h i j k l m n o p q r s t u v w x y z 0 1 2 3 4 5 6 7 8 9 ; ' , . / \ [ ] - =
	space tab enter escape backspace delete insert home end pageup pagedown left right up down pause
	shift control alt f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12
	numpad0 numpad1 numpad2 numpad3 numpad4 numpad5 numpad6 numpad7 numpad8 numpad9 ` + "`")

// PadButtons names a gamepad's buttons, in the order of the W3C's standard layout.
var PadButtons = strings.Fields("a b x y lb rb lt rt back start left_stick right_stick up down left right")

var (
	mouseButtons = []string{"left", "right", "middle", "wheel_up", "wheel_down"}
	modifiers    = []string{"", "shift", "control", "alt"}
	arrows       = map[string]string{"left": "←", "right": "→", "up": "↑", "down": "↓"}
)

// Key is a key or a button, and any modifier that must be held as it is pressed.
type Key struct{ Modifier, Name string }

// parseKey reads a key as the file has it, and reports whether there is such a key.
func parseKey(text string) (Key, bool) {
	k := Key{Name: text}
	if modifier, name, found := strings.Cut(text, "+"); found {
		k = Key{Modifier: modifier, Name: name}
	}
	return k, slices.Contains(modifiers, k.Modifier) && exists(k.Name)
}

func exists(name string) bool {
	const buttonBits = 7
	switch device, button, _ := strings.Cut(name, ":"); device {
	case "pad":
		return slices.Contains(PadButtons, button)
	case "mouse":
		return slices.Contains(mouseButtons, button)
	case "button":
		number, err := strconv.ParseUint(button, 10, buttonBits)
		return err == nil && strconv.FormatUint(number, 10) == button
	default:
		return slices.Contains(keyboardKeys, name)
	}
}

// Device returns "pad", "button" or "mouse", or "" for the keyboard.
func (k Key) Device() string {
	if device, _, found := strings.Cut(k.Name, ":"); found {
		return device
	}
	return ""
}

// String names a key for people.
func (k Key) String() string {
	if k.Modifier != "" {
		return Key{Name: k.Modifier}.String() + "+" + Key{Name: k.Name}.String()
	}
	name := strings.TrimPrefix(strings.TrimPrefix(k.Name, "pad:"), "mouse:")
	switch {
	case name == "left_stick": // These are what pads' makers call a press of a stick.
		return "L3"
	case name == "right_stick":
		return "R3"
	case arrows[name] != "" && k.Device() != "mouse":
		return arrows[name]
	case len(name) <= len("f10") && !slices.Contains([]string{"tab", "end", "alt"}, name):
		return strings.ToUpper(name)
	}
	return strings.ToUpper(name[:1]) + strings.NewReplacer("_", " ", ":", " ").Replace(name[1:])
}

// bindTable binds the keys that a table of the file gives, and then the usual keys of the other actions,
// apart from any that have been taken.
func (s *Settings) bindTable(table string, usual []binding, given map[Action]string) error {
	taken := map[Key]bool{}
	for _, action := range slices.Sorted(maps.Keys(given)) {
		if !slices.ContainsFunc(usual, func(b binding) bool { return b.action == action }) {
			return fmt.Errorf("[%s] has no action %s", table, textfile.Quote(string(action)))
		}
		for text := range strings.FieldsSeq(strings.ToLower(given[action])) {
			key, ok := parseKey(text)
			if !ok {
				return fmt.Errorf("%s.%s: there is no key %s", table, action, textfile.Quote(text))
			}
			s.Bindings[action] = append(s.Bindings[action], key)
			taken[key] = true
		}
	}
	for _, b := range usual {
		if _, rebound := given[b.action]; rebound {
			continue
		}
		for text := range strings.FieldsSeq(b.keys) {
			if key, ok := parseKey(text); ok && !taken[key] {
				s.Bindings[b.action] = append(s.Bindings[b.action], key)
			}
		}
	}
	return nil
}
