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

// Known reports whether the file has a name for the key.
func (k Key) Known() bool { return exists(k.Name) }

// text returns the key as the file has it.
func (k Key) text() string { return strings.TrimPrefix(k.Modifier+"+"+k.Name, "+") }

// bindTable binds the keys that a table of the file gives. An action keeps its usual keys on any kind of
// device for which it is given none, apart from those that have been taken. An empty list binds nothing.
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
		own := s.Bindings[b.action]
		if _, rebound := given[b.action]; rebound && len(own) == 0 {
			continue
		}
		for text := range strings.FieldsSeq(b.keys) {
			key, ok := parseKey(text)
			if ok && !taken[key] && !slices.ContainsFunc(own, key.sameDevice) {
				s.Bindings[b.action] = append(s.Bindings[b.action], key)
			}
		}
	}
	return nil
}

func (k Key) sameDevice(other Key) bool { return k.Device() == other.Device() }

// Unbound returns the actions of the game that no key of the keyboard does.
func (s *Settings) Unbound() []Action {
	return slices.DeleteFunc(GameActions(), func(action Action) bool {
		return slices.ContainsFunc(s.Bindings[action], Key{}.sameDevice)
	})
}

// Bind gives a key to one of the game's actions, in place of those that it has on the same kind of device,
// and takes the key from any other action. It returns the changes that make the file say so.
func (s *Settings) Bind(action Action, key Key) (changes []Change) {
	for _, other := range GameActions() {
		keys := slices.Clone(s.Bindings[other])
		_, given := s.Keys[other]
		switch {
		case other == action:
			keys = append([]Key{key}, slices.DeleteFunc(keys, key.sameDevice)...)
		case given && slices.Contains(keys, key): // A usual key is taken without the file saying so.
			keys = slices.DeleteFunc(keys, func(k Key) bool { return k == key })
		default:
			continue
		}
		var texts []string
		for _, k := range keys {
			texts = append(texts, k.text())
		}
		changes = append(changes, s.giveKeys(other, strings.Join(texts, " ")))
	}
	_ = s.bind() // Every key in it is known.
	return changes
}

// ResetKeys gives every action of the game its usual keys, and returns the changes for the file.
func (s *Settings) ResetKeys() (changes []Change) {
	for _, action := range slices.Sorted(maps.Keys(s.Keys)) {
		changes = append(changes, Change{Table: "keys", Key: string(action)})
	}
	s.Keys = nil
	_ = s.bind() // Every key in it is known.
	return changes
}

func (s *Settings) giveKeys(action Action, keys string) Change {
	if s.Keys == nil {
		s.Keys = map[Action]string{}
	}
	s.Keys[action] = keys
	return Change{Table: "keys", Key: string(action), Value: quote(keys)}
}
