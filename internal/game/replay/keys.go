package replay

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/textfile"
)

// fireNames holds the name of each joystick's fire button.
var fireNames = [...]string{"fire", "fire2"}

// keysByName returns the keys by their names. Each has one name: a word, or the character that it types.
var keysByName = sync.OnceValue(func() map[string]bbc.Key {
	keys := map[string]bbc.Key{
		"shift": bbc.KeyShift, "ctrl": bbc.KeyCtrl, "capslock": bbc.KeyCapsLock, "shiftlock": bbc.KeyShiftLock,
		"left": bbc.KeyLeft, "right": bbc.KeyRight, "up": bbc.KeyUp, "down": bbc.KeyDown,
		"return": bbc.KeyReturn, "delete": bbc.KeyDelete, "tab": bbc.KeyTab,
		"copy": bbc.KeyCopy, "escape": bbc.KeyEscape,
		"f0": bbc.KeyF0, "f1": bbc.KeyF1, "f2": bbc.KeyF2, "f3": bbc.KeyF3, "f4": bbc.KeyF4,
		"f5": bbc.KeyF5, "f6": bbc.KeyF6, "f7": bbc.KeyF7, "f8": bbc.KeyF8, "f9": bbc.KeyF9,
	}
	keys["space"], _, _ = bbc.KeyFor(' ')
	for char := '!'; char <= '~'; char++ {
		if key, shift, ok := bbc.KeyFor(char); ok && !shift {
			keys[string(char)] = key
		}
	}
	return keys
})

// namesByKey returns the inverse of keysByName.
var namesByKey = sync.OnceValue(func() map[bbc.Key]string {
	names := map[bbc.Key]string{}
	for name, key := range keysByName() {
		names[key] = name
	}
	return names
})

// keyName returns the name of a key, or its place in the matrix if it has no name.
func keyName(key bbc.Key) string {
	if name, ok := namesByKey()[key]; ok {
		return name
	}
	return fmt.Sprintf("&%02X", byte(key))
}

// parseSwitch returns the input that presses or releases the key or fire button with a name.
func parseSwitch(name string, down bool) (Input, error) {
	name = strings.ToLower(name)
	if key, ok := keysByName()[name]; ok {
		return Switch(Key, byte(key), down), nil
	}
	for stick, fire := range fireNames {
		if name == fire {
			return Switch(Fire, byte(stick), down), nil
		}
	}
	if digits, ok := strings.CutPrefix(name, "&"); ok {
		const placeBits = 7
		if place, err := strconv.ParseUint(digits, 16, placeBits); err == nil {
			return Switch(Key, byte(place), down), nil
		}
	}
	return Input{}, fmt.Errorf("%s is not a key; give an unshifted character, "+
		"or a name such as space, tab, return, shift, f0 or fire", textfile.Quote(name))
}

// ReleaseAll returns the inputs that release every key and button.
func ReleaseAll() []Input {
	const rows, columns = 8, 10
	inputs := []Input{Switch(Fire, 0, false), Switch(Fire, 1, false)}
	for row := range byte(rows) {
		for column := range byte(columns) {
			inputs = append(inputs, Switch(Key, row<<4|column, false))
		}
	}
	return inputs
}
