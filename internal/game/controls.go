package game

import (
	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Buttons are the switches that a driver with a joystick uses.
type Buttons byte

// The buttons.
const (
	Fire        Buttons = 1 << iota // a gear up with the throttle open, and otherwise down
	Starter                         // T
	Harder                          // SPACE: four times the steering
	UseJoystick                     // SHIFT-f2
	Pits                            // SHIFT-f0
	Retire                          // SHIFT-f7
)

// Controls are what a driver holds through one driving loop.
type Controls struct {
	Steer   int8 // right is positive
	Pedal   int8 // throttle is positive and brake negative; 100 is full
	Buttons Buttons
}

// KeyFor gives the key that has a character on it.
func KeyFor(char rune) bbc.Key {
	key, _, _ := bbc.KeyFor(char)
	return key
}

var buttonKeys = []struct {
	buttons Buttons
	key     bbc.Key
}{
	{Starter, KeyFor('t')}, {Harder, KeyFor(' ')}, {UseJoystick | Pits | Retire, bbc.KeyShift},
	{UseJoystick, bbc.KeyF2}, {Pits, bbc.KeyF0}, {Retire, bbc.KeyF7},
}

const stickCentre = 0x80

// Steer gives the input that moves the joystick sideways. The wheels turn by the square of its travel.
func Steer(travel int8) replay.Input {
	return replay.Input{Kind: replay.Axis, Which: 0, Value: uint16(stickCentre-1-int(travel)) << 8}
}

// Pedal gives the input that moves it forwards or back.
func Pedal(travel int8) replay.Input {
	return replay.Input{Kind: replay.Axis, Which: 1, Value: uint16(stickCentre+int(travel)) << 8}
}
