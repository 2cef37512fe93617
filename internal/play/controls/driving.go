package controls

import (
	"math"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/ui"
)

// device is a kind of thing that can steer.
type device int

const (
	keyboard device = iota
	mouse
	gamepad
	wheel
)

// steering remembers which device has the steering. It belongs to whichever last moved it.
type steering struct {
	device    device
	lastWheel float64 // where the wheel was when it last took the steering
	// A pedal's axis may read as half down until it is first moved, so it counts only once it has been at rest.
	throttleRested, brakeRested bool
}

const (
	// deliberate is the least travel that shows that a player means to use a device.
	deliberate = 0.15
	// pedalDeadZone is the share of a pedal's travel that does nothing.
	pedalDeadZone = 0.04
)

// Driving returns what the player is doing to the car.
func (c *Controls) Driving() realtime.Controls {
	out := realtime.Controls{
		Steer:    c.travel(settings.SteerRight) - c.travel(settings.SteerLeft),
		Throttle: c.travel(settings.Throttle),
		Brake:    c.travel(settings.Brake),
		Harder:   c.down(settings.SteerHarder),
		Starter:  c.down(settings.Starter),
		GearUp:   c.down(settings.GearUp),
		GearDown: c.down(settings.GearDown),
	}
	steers := map[device]float64{keyboard: out.Steer}
	if c.MouseSteers {
		fromCentre := real(c.Cursor)/(ui.PageWidth/2) - 1
		steers[mouse] = outsideDeadZone(fromCentre, c.settings.Steering.DeadZone/4)
		if c.CursorMoved {
			c.device = mouse
		}
	}
	for _, pad := range c.Pads {
		r := c.readPad(pad)
		if r.steered || c.device == keyboard && max(r.throttle, r.brake) > deliberate {
			c.device = r.device
		}
		steers[r.device] += r.steer
		out.Throttle = max(out.Throttle, r.throttle)
		out.Brake = max(out.Brake, r.brake)
	}
	if _, connected := steers[c.device]; !connected || out.Steer != 0 {
		c.device = keyboard
	}
	out.Analogue = c.device != keyboard
	if out.Analogue {
		out.Steer = steers[c.device] * c.settings.Steering.Sensitivity
	}
	return out
}

// down reports whether one of the car's controls is held. The mouse's buttons count only while it steers.
func (c *Controls) down(action settings.Action) bool {
	return c.DownWith(action, func(k settings.Key) bool { return c.MouseSteers || k.Device() != "mouse" })
}

// travel returns 1 if a control is held, and otherwise 0.
func (c *Controls) travel(action settings.Action) float64 {
	if c.down(action) {
		return 1
	}
	return 0
}

// outsideDeadZone takes a dead zone out of some travel, and stretches the rest to fill its place.
func outsideDeadZone(travel, deadZone float64) float64 {
	stretched := (math.Abs(travel) - deadZone) / (1 - deadZone)
	return math.Copysign(max(0, min(stretched, 1)), travel)
}

// reading is what one pad or wheel is doing.
type reading struct {
	device                 device
	steer, throttle, brake float64
	steered                bool // it has been moved far enough to take the steering
}

func (c *Controls) readPad(pad Pad) reading {
	var r reading
	if pad.Standard {
		r = reading{device: gamepad, throttle: pad.Throttle, brake: pad.Brake}
		r.steer = outsideDeadZone(pad.Stick, c.settings.Steering.DeadZone)
		r.steered = math.Abs(r.steer) > deliberate
	} else {
		r = c.readWheel(pad.Axes)
	}
	r.throttle = outsideDeadZone(r.throttle, pedalDeadZone)
	r.brake = outsideDeadZone(r.brake, pedalDeadZone)
	return r
}

func (c *Controls) readWheel(axes []float64) reading {
	chosen := c.settings.Wheel
	axis := func(n int) float64 {
		if n < len(axes) {
			return axes[n]
		}
		return 0
	}
	r := reading{device: wheel, steer: outsideDeadZone(axis(chosen.Steer), chosen.DeadZone)}
	r.steered = math.Abs(r.steer-c.lastWheel) > deliberate
	if r.steered {
		c.lastWheel = r.steer
	}
	rest := float64(chosen.Rest)
	if chosen.Throttle == chosen.Brake {
		both := -axis(chosen.Throttle) * rest
		r.throttle = max(both, 0)
		r.brake = max(-both, 0)
		return r
	}
	r.throttle = readPedal(axis(chosen.Throttle)*rest, &c.throttleRested)
	r.brake = readPedal(axis(chosen.Brake)*rest, &c.brakeRested)
	return r
}

// readPedal turns an axis that rests at 1 and is fully down at -1 into travel from 0 to 1.
func readPedal(axis float64, rested *bool) float64 {
	const atRest = 0.1
	travel := (1 - axis) / 2
	*rested = *rested || travel < atRest
	if !*rested {
		return 0
	}
	return travel
}
