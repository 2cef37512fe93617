package aids

import (
	"errors"
	"fmt"
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/racing"
)

// Controls are what the driver is doing.
type Controls struct {
	// Analogue says that the steering is by a stick, a wheel or a mouse, and not by keys.
	Analogue bool
	// Steer is from -1 to 1 for the usual travel, and the pedals are from 0 to 1.
	Steer, Throttle, Brake            float64
	Harder, Starter, GearUp, GearDown bool
}

// Assistant works a session's keys and joystick for a driver. While any aid is on, all the driver's
// controls must go through it.
type Assistant struct {
	set     Set
	session *game.Session
	gearbox racing.Gearbox
	course  *course // nil until an aid needs it
	hands   hands

	held Controls // what the driver is doing now
	// taps has the controls that have been pressed since the last decision, so that a brief one is not lost.
	taps Controls
	// changes are the driver's changes of gear that have yet to be made: 1 for up and -1 for down.
	changes []int

	memory
}

// memory is what an assistant carries from one driving loop to the next.
type memory struct {
	loop     int // the driving loop of the last decision
	last     decision
	gain     float64 // the front wheels' angle divided by the square of the joystick's travel, or 0 if unknown
	curve    float64 // the curvature that the steering aid last aimed for
	standing int     // the loops for which the brake has been held at a standstill
	manual   int     // the loops for which the gearbox is still to keep the gear that the driver chose
}

// New returns an assistant with no aids on. It sends its inputs to input, which must apply them at once.
func New(s *game.Session, input func(replay.Input)) *Assistant {
	return &Assistant{session: s, gearbox: racing.Gearbox{Settings: s.Track.Settings()}, hands: hands{input: input}}
}

// Set returns the aids that are on.
func (a *Assistant) Set() Set { return a.set }

// Use chooses the aids. It finds the road when that is first needed, and changes nothing if it cannot.
// In scout it leaves every aid off.
func (a *Assistant) Use(set Set) error {
	if a.session.Engine.Name == game.Scout {
		return nil
	}
	if set&(Brakes|Steering) != 0 && a.course == nil {
		road, err := game.FindRoad(a.session.Config)
		if err == nil && len(road) == 0 {
			err = errors.New("the track has none")
		}
		if err != nil {
			return fmt.Errorf("the brakes and steering aids cannot find the road: %w", err)
		}
		a.course = newCourse(road)
	}
	a.set = set
	return nil
}

// Active reports whether any aid is on.
func (a *Assistant) Active() bool { return a.set != None }

// Want tells the assistant what the driver is doing.
func (a *Assistant) Want(c Controls) {
	const mostWaiting = 6
	was := a.held
	a.held = c
	if a.session.Machine.Teletext() {
		return
	}
	if !c.Analogue && c.Steer != 0 && c.Steer != was.Steer {
		a.taps.Steer = c.Steer
	}
	if was.Throttle == 0 {
		a.taps.Throttle = max(a.taps.Throttle, c.Throttle)
	}
	if was.Brake == 0 {
		a.taps.Brake = max(a.taps.Brake, c.Brake)
	}
	a.taps.Starter = a.taps.Starter || c.Starter
	switch {
	case len(a.changes) >= mostWaiting:
	case c.GearUp && !was.GearUp:
		a.changes = append(a.changes, 1)
	case c.GearDown && !was.GearDown:
		a.changes = append(a.changes, -1)
	}
}

// takeControls returns what the driver is doing, together with any taps since the last call.
func (a *Assistant) takeControls() Controls {
	c := a.held
	if c.Steer == 0 {
		c.Steer = a.taps.Steer
	}
	if c.Throttle == 0 && c.Brake == 0 {
		c.Throttle = a.taps.Throttle
		c.Brake = a.taps.Brake
	}
	c.Starter = c.Starter || a.taps.Starter
	a.taps = Controls{}
	return c
}

// Stops returns the addresses at which the session must stop for [Assistant.Act] to be called.
func Stops() []uint16 { return []uint16{game.AidsPoint, game.LeavingPoint} }

// Act works the controls if the session is at one of the [Stops]. It does nothing anywhere else.
func (a *Assistant) Act() {
	s := a.session
	if !a.Active() || s.Loops() == 0 || s.Machine.Teletext() {
		return
	}
	switch s.Machine.Registers().PC {
	case game.LeavingPoint:
		// A key that stayed down would be typed into the menus.
		a.hands.release()
		a.Forget()
	case game.AidsPoint:
		if s.Loops() != a.loop {
			a.driveOneLoop()
		}
	}
}

// driveOneLoop sets the controls for the next driving loop.
func (a *Assistant) driveOneLoop() {
	s := a.session
	m := s.Telemetry.Movement()
	if s.Loops() != a.loop+1 {
		a.memory = memory{curve: m.Yaw / max(m.Forward, slowest)}
		a.hands.known = false
	}
	a.last = a.decide(s.Telemetry.Car(), m, a.takeControls())
	a.loop = s.Loops()
	a.hands.hold(a.last)
}

// Forget drops all that the assistant remembers of the car and the keys. Call it if something else has
// released the keys.
func (a *Assistant) Forget() {
	a.memory = memory{}
	a.taps = Controls{}
	a.changes = nil
	a.hands = hands{input: a.hands.input}
}

// decide returns the controls to hold through the next driving loop.
func (a *Assistant) decide(car game.Car, m game.Movement, c Controls) decision {
	car.Forward = m.Forward // This is the fresher by a loop.
	d := decision{
		joystick: c.Analogue || a.steers(),
		pedal:    onePedal(c),
		starter:  c.Starter || a.set.Has(Starter) && !car.Running,
	}
	var at position
	if a.set&(Brakes|Steering) != 0 {
		at = a.course.locate(car, m)
	}
	a.steer(&d, car, at, c)
	if a.set.Has(Brakes) {
		d.pedal = a.limitPedal(d, car, at)
	}
	a.chooseGear(&d, car, c)
	d.switching = d.joystick != car.Joystick
	return d
}

// onePedal returns the two pedals as one, from -1 for the brake to 1. A firm brake overrides the throttle.
func onePedal(c Controls) float64 {
	const firm = 0.5
	if c.Brake > firm {
		return -c.Brake
	}
	return c.Throttle - c.Brake
}

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

// ramp returns 0 when x is at from, 1 when it is at to, and a share in proportion between them.
func ramp(x, from, to float64) float64 { return clamp((x-from)/(to-from), 0, 1) }

// speedOf returns a car's speed, whichever way it is rolling.
func speedOf(car game.Car) float64 { return math.Abs(car.Forward) }
