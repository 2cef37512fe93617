package game

import (
	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/replay"
)

// addrControlPoint is the place in the driving loop where the car has moved and
// nothing is yet drawn. A joystick moved there has always been converted by the
// time the next loop reads it.
const addrControlPoint = 0x1716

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

// Hold moves the joystick and keys from where the last call left them.
func (s *Session) Hold(c Controls) {
	was := s.held
	s.held = c
	if c.Steer != was.Steer {
		s.Input(Steer(c.Steer))
	}
	if c.Pedal != was.Pedal {
		s.Input(Pedal(c.Pedal))
	}
	if (c.Buttons^was.Buttons)&Fire != 0 {
		s.Input(replay.Switch(replay.Fire, 0, c.Buttons&Fire != 0))
	}
	for _, b := range buttonKeys {
		if down := c.Buttons&b.buttons != 0; down != (was.Buttons&b.buttons != 0) {
			s.SetKey(b.key, down)
		}
	}
}

// NextLoop runs to the next moment at which a driver decides, through any menus
// that the session is working. The error is a [*Fault]. The caller must have no
// breakpoints set.
func (s *Session) NextLoop() error {
	s.SetBreakpoint(addrControlPoint, true)
	s.Step()
	if len(s.script) > 0 {
		return s.runToBreakpoint("reach the track", menuSeconds)
	}
	return s.runToBreakpoint("come round the driving loop", loopSeconds)
}

// The time allowed for the driving loop to come round, and for menus too.
const loopSeconds, menuSeconds = 10, 60

// RunToMenus runs until the game has left the track. The error is a [*Fault].
func (s *Session) RunToMenus() error {
	s.SetBreakpoint(addrControlPoint, false)
	s.SetBreakpoint(addrLeaveTrack, true)
	defer s.SetBreakpoint(addrLeaveTrack, false)
	return s.runToBreakpoint("leave the track when asked", menuSeconds)
}
