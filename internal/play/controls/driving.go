package controls

import (
	"math"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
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
	if c.settings.Steering.Mouse && !c.Touch {
		steers[mouse] = outsideDeadZone(c.cursorAcross, c.settings.Steering.DeadZone/4)
		if c.cursorMoved {
			c.device = mouse
		}
	}
	for _, r := range c.readPads() {
		r.throttle = outsideDeadZone(r.throttle, pedalDeadZone)
		r.brake = outsideDeadZone(r.brake, pedalDeadZone)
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
	return c.DownWith(action, func(k settings.Key) bool { return c.settings.Steering.Mouse || k.Device() != "mouse" })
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

// readPads returns a reading for each gamepad, and one for the wheel if there is one.
func (c *Controls) readPads() (readings []reading) {
	for _, pad := range c.Pads {
		if pad.Standard {
			r := reading{device: gamepad, throttle: pad.Throttle, brake: pad.Brake}
			r.steer = outsideDeadZone(pad.Stick, c.settings.Steering.DeadZone)
			r.steered = math.Abs(r.steer) > deliberate
			readings = append(readings, r)
		}
	}
	if r, found := c.readWheel(); found {
		readings = append(readings, r)
	}
	return readings
}
