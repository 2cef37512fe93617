package realtime

import (
	"math"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Controls are what the player is doing to the car.
type Controls struct {
	// Analogue says that the steering is not by keys, so the game should read the joystick.
	Analogue bool
	// Steer is from -1 to 1 for the usual travel, and the pedals from 0 to 1.
	Steer, Throttle, Brake            float64
	Harder, Starter, GearUp, GearDown bool
	// Shifted is any of the game's own keys that are wanted with SHIFT.
	Shifted []bbc.Key
}

// The joystick's measures, as the game reads them.
const (
	// usualTravel gives the lock for the tightest hairpin, with SPACE held.
	usualTravel          = 100
	deadPedal, fullPedal = 10, 100
	// The fire button changes up if the throttle is past upPedal, and otherwise down.
	upPedal = 80
	// settling is the time in which the joystick is sure to have been converted.
	settling = bbc.ClockRate * 45 / 1000
)

// stick is the state of the BBC Micro's joystick.
type stick struct {
	known        bool // steer and pedal are what the machine has
	steer, pedal int8

	wasUp, wasDown bool
	shifts         []int // changes of gear to come: 1 or -1
	// The first goes through three stages: the pedal settles, fire is held, and fire is let go.
	stage int
	until uint64
}

// Drive works the car, by the keys or the joystick, and puts the game in the mode for that.
func (p *Player) Drive(c Controls) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.listening() {
		return
	} else if p.inherited {
		p.letGo()
	}
	s, keys := p.session, append([]bbc.Key{}, c.Shifted...)
	onTrack := !s.Machine.Teletext()
	add := func(wanted bool, key bbc.Key) {
		if wanted && onTrack {
			keys = append(keys, key)
		}
	}
	analogue, joystick := c.Analogue && s.Engine.Name != game.Scout, s.Telemetry.Car().Joystick
	add(analogue && !joystick, bbc.KeyF2)
	add(!analogue && joystick, bbc.KeyF1)
	if len(keys) > 0 {
		keys = append(keys, bbc.KeyShift)
	}
	add(c.Starter, game.KeyFor('t'))
	if analogue {
		// SPACE makes the joystick four times as strong. It is held throughout, since
		// changing it along with the joystick would jerk the wheel.
		add(true, game.KeyFor(' '))
		p.moveStick(c, joystick && onTrack)
	} else {
		const half = 0.4
		add(c.Steer < -half, game.KeyFor('l'))
		add(c.Steer > half, game.KeyFor(';'))
		add(c.Harder, game.KeyFor(' '))
		add(c.Throttle > half, game.KeyFor('s'))
		add(c.Brake > half, game.KeyFor('a'))
		add(c.GearUp, game.KeyFor('q'))
		add(c.GearDown, bbc.KeyTab)
	}
	p.hold(keys)
}

func (p *Player) moveStick(c Controls, driving bool) {
	const mostShifts, harder = 6, 1.5
	k := &p.stick
	if c.GearUp && !k.wasUp && len(k.shifts) < mostShifts {
		k.shifts = append(k.shifts, 1)
	} else if c.GearDown && !k.wasDown && len(k.shifts) < mostShifts {
		k.shifts = append(k.shifts, -1)
	}
	if k.wasUp, k.wasDown = c.GearUp, c.GearDown; p.session.Machine.Teletext() && k.stage == 0 {
		k.shifts = nil
	}
	travel, pedal := c.Steer*usualTravel, 0.0
	if c.Harder {
		travel *= harder
	}
	if press := c.Throttle - c.Brake; c.Brake > 0.5 {
		pedal = -(deadPedal + c.Brake*(fullPedal-deadPedal))
	} else if press != 0 {
		pedal = math.Copysign(deadPedal, press) + press*(fullPedal-deadPedal)
	}
	if driving || k.stage > 0 {
		pedal = p.shift(pedal)
	}
	steer := int8(max(-math.MaxInt8, min(math.Round(travel), math.MaxInt8)))
	if !k.known || steer != k.steer {
		p.input(game.Steer(steer))
	}
	if !k.known || int8(pedal) != k.pedal {
		p.input(game.Pedal(int8(pedal)))
	}
	k.known, k.steer, k.pedal = true, steer, int8(pedal)
}

// shift works the one button that changes gear both ways, and gives the pedal that it needs.
func (p *Player) shift(pedal float64) float64 {
	const settle, fire, release = 1, 2, 3
	k, now := &p.stick, p.session.Cycles()
	if k.stage == release && now >= k.until {
		k.stage, k.shifts = 0, k.shifts[1:]
	}
	if len(k.shifts) == 0 || k.stage == release {
		return pedal
	}
	switch {
	case k.stage == 0:
		k.stage, k.until = settle, now+settling
	case now >= k.until:
		k.stage, k.until = k.stage+1, now+p.pressCycles()
		p.input(replay.Switch(replay.Fire, 0, k.stage == fire))
	}
	if k.shifts[0] > 0 {
		return max(pedal, upPedal+4)
	}
	return min(pedal, upPedal-4)
}
