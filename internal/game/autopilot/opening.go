package autopilot

import (
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Opening is the start of a game, from switching on to the moment when the pilot hands the car over.
// Every key is then up, the joystick is centred, and the game is reading the keyboard.
type Opening struct {
	// Ready is the cycle of the handover.
	Ready uint64

	pilot *Pilot
}

// Inputs returns the inputs that take a new session to the handover.
func (o *Opening) Inputs() replay.Source {
	return (&replay.Recording{Events: o.pilot.Events}).Source()
}

// DriveOn is like Inputs, but the pilot then keeps the car and races it, as with [Drive]. Call only one of
// the two, and only once.
func (o *Opening) DriveOn(gaveUp func(*Mishap, game.Place)) replay.Source {
	o.pilot.session.Pause = nil // It was for the search alone.
	return o.pilot.raceAhead(func() error { return nil }, gaveUp)
}

// useKeys lets go of the joystick, and switches the game back to the keyboard.
func (p *Pilot) useKeys() error {
	p.controller.last = game.Controls{}
	if !p.car.Joystick {
		return nil
	}
	return p.Hold(game.Controls{Buttons: game.UseKeys})
}

// handOver lets go of everything, and runs until the game has drawn a picture and seen the keys released.
func (p *Pilot) handOver() (*Opening, error) {
	idle := func() error { return p.Hold(game.Controls{}) }
	if err := InOrder(p.useKeys, idle, idle); err != nil {
		return nil, err
	}
	return &Opening{Ready: p.session.Cycles(), pilot: p}, nil
}
