package realtime

import (
	"math"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// The joystick's measures, as the game reads them.
const (
	// usualTravel gives the lock for the tightest hairpin, with SPACE held.
	usualTravel = 100
	// The pedal does nothing up to deadPedal, and no more beyond fullPedal.
	deadPedal, fullPedal = 10, 100
	// The fire button changes up if the throttle is past upPedal, and otherwise down.
	upPedal = 80
	// conversionCycles is the time in which the joystick is sure to have been converted.
	conversionCycles = bbc.ClockRate * 45 / 1000
)

// changeStage is how far a change of gear has got.
type changeStage int

const (
	notChanging changeStage = iota
	movingPedal
	holdingFire
	releasingFire
)

// stick is the state of the BBC Micro's joystick.
type stick struct {
	known        bool // steer and pedal are what the machine has
	steer, pedal int8

	wasUp, wasDown bool
	// changes are the changes of gear to come: 1 for up and -1 for down. stage is that of the first, and it
	// lasts until the cycle stageEnd.
	changes  []int
	stage    changeStage
	stageEnd uint64
}

// moveStick moves the joystick. driving says whether the game is reading it, so that gears can be changed.
func (p *Player) moveStick(c Controls, driving bool) {
	const harder = 1.5
	k := &p.stick
	k.queueChange(c)
	if p.session.Machine.Teletext() && k.stage == notChanging {
		k.changes = nil
	}
	travel := c.Steer * usualTravel
	if c.Harder {
		travel *= harder
	}
	steer := int8(max(-math.MaxInt8, min(math.Round(travel), math.MaxInt8)))
	wanted := pedalTravel(c)
	if driving || k.stage != notChanging {
		wanted = p.changeGear(wanted)
	}
	pedal := int8(wanted)

	if !k.known || steer != k.steer {
		p.input(game.Steer(steer))
	}
	if !k.known || pedal != k.pedal {
		p.input(game.Pedal(pedal))
	}
	k.known = true
	k.steer = steer
	k.pedal = pedal
}

// queueChange notes a change of gear whose button has just been pressed.
func (k *stick) queueChange(c Controls) {
	const mostWaiting = 6
	switch {
	case len(k.changes) >= mostWaiting:
	case c.GearUp && !k.wasUp:
		k.changes = append(k.changes, 1)
	case c.GearDown && !k.wasDown:
		k.changes = append(k.changes, -1)
	}
	k.wasUp = c.GearUp
	k.wasDown = c.GearDown
}

// pedalTravel puts two pedals on the joystick's one axis. A firm brake overrides the throttle.
func pedalTravel(c Controls) float64 {
	press := c.Throttle - c.Brake
	if c.Brake > 0.5 {
		press = -c.Brake
	}
	if press == 0 {
		return 0
	}
	return math.Copysign(deadPedal, press) + press*(fullPedal-deadPedal)
}

// changeGear works the one button that changes gear both ways, and returns the pedal that this needs.
func (p *Player) changeGear(pedal float64) float64 {
	const margin = 4
	k := &p.stick
	now := p.session.Cycles()
	if k.stage == releasingFire && now >= k.stageEnd {
		k.stage = notChanging
		k.changes = k.changes[1:]
	}
	if len(k.changes) == 0 || k.stage == releasingFire {
		return pedal
	}
	if k.stage == notChanging {
		k.stage = movingPedal
		k.stageEnd = now + conversionCycles
	} else if now >= k.stageEnd {
		k.stage++
		k.stageEnd = now + p.pressCycles()
		p.input(replay.Switch(replay.Fire, 0, k.stage == holdingFire))
	}
	if k.changes[0] > 0 {
		return max(pedal, upPedal+margin)
	}
	return min(pedal, upPedal-margin)
}
