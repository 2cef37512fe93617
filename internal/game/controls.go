package game

import (
	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Buttons are the switches that a driver with a joystick uses.
type Buttons byte

// The buttons.
const (
	Fire        Buttons = 1 << iota // changes up if the throttle is open, and otherwise down
	Starter                         // T: turns the starter motor
	Harder                          // SPACE: multiplies the steering by four
	UseJoystick                     // SHIFT-f2: switches from the keys to the joystick
	Pits                            // SHIFT-f0: returns to the pits
	Retire                          // SHIFT-f7: retires from qualifying or a race
	UseKeys                         // SHIFT-f1: switches from the joystick to the keys
)

// Controls are what a driver holds through one driving loop.
type Controls struct {
	Steer   int8 // right is positive
	Pedal   int8 // throttle is positive and brake negative; 100 is full
	Buttons Buttons
}

// KeyFor returns the key that has a character on it.
func KeyFor(char rune) bbc.Key {
	key, _, _ := bbc.KeyFor(char)
	return key
}

// buttonKeys lists the keys that the buttons use. A key is down while any of its buttons is.
var buttonKeys = []struct {
	buttons Buttons
	key     bbc.Key
}{
	{Starter, KeyFor('t')},
	{Harder, KeyFor(' ')},
	{UseJoystick | Pits | Retire | UseKeys, bbc.KeyShift},
	{UseJoystick, bbc.KeyF2},
	{Pits, bbc.KeyF0},
	{Retire, bbc.KeyF7},
	{UseKeys, bbc.KeyF1},
}

// The joystick's axes, and the high byte of an axis that is centred.
const (
	steerAxis   = 0 // is high at the left
	pedalAxis   = 1 // is high at full throttle
	stickCentre = 0x80
)

// Steer returns the input that moves the joystick sideways. The wheels turn by the square of its travel.
func Steer(travel int8) replay.Input {
	return replay.Input{Kind: replay.Axis, Which: steerAxis, Value: uint16(stickCentre-1-int(travel)) << 8}
}

// Pedal returns the input that moves the joystick forwards, for the throttle, or back, for the brake.
func Pedal(travel int8) replay.Input {
	return replay.Input{Kind: replay.Axis, Which: pedalAxis, Value: uint16(stickCentre+int(travel)) << 8}
}
