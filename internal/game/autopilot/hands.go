package autopilot

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
)

// aim is what the pilot wants of the car for one loop.
type aim struct {
	curvature float64 // of its path; right is positive, going forwards or backwards
	speed     float64 // negative to reverse, and 0 to stop
}

// pursue gives the curvature of the arc that takes the car to a point.
func pursue(from point, heading float64, to point) float64 {
	relative := (to - from) * cmplx.Rect(1, -heading)
	return 2 * imag(relative) / max(dot(relative, relative), 1)
}

// hands turns aims into controls.
type hands struct {
	gears gearbox
	last  game.Controls
	// gain is the wheels' angle for the square of the stick's travel. A track's
	// hook may change it from section to section, so it is learnt as the car goes.
	gain float64
}

const (
	usualGain = 1.0 / (1024 * 256)
	harder    = 4 // what the key of that name multiplies it by
)

func (h *hands) work(car game.Car, a aim) game.Controls {
	var c game.Controls
	if !car.Joystick {
		c.Buttons = game.UseJoystick
	}
	h.steer(&c, car, a.curvature)
	c.Pedal = h.pedal(car, a)
	h.changeGear(&c, car, a)
	h.last = c
	return c
}

func (h *hands) steer(c *game.Controls, car game.Car, curvature float64) {
	const clearTravel = 16
	if travel := float64(h.last.Steer); math.Abs(travel) >= clearTravel && car.Wheel*travel > 0 {
		if h.gain = math.Abs(car.Wheel) / (travel * travel); h.last.Buttons&game.Harder != 0 {
			h.gain /= harder
		}
	}
	travel := math.Sqrt(math.Abs(curvature) * wheelbase / h.gain)
	if travel > math.MaxInt8 {
		travel /= math.Sqrt(harder)
		c.Buttons |= game.Harder
	}
	c.Steer = int8(math.Copysign(min(math.Round(travel), math.MaxInt8), curvature))
}

func (h *hands) pedal(car game.Car, a aim) int8 {
	const brakes, throttle = 0.8, 0.9 // the most of the spare grip that each may use
	spare := racing.SpareGrip(car.Forward, a.curvature)
	excess := math.Abs(car.Forward) - math.Abs(a.speed)
	if a.speed*car.Forward < 0 {
		excess = math.Abs(car.Forward)
	}
	if excess > 0 || a.speed == 0 {
		share := min(excess*racing.Mass, brakes*spare) / racing.Grip(car.Forward)
		return -int8(clamp(share*fullPedal, deadPedal+1, fullPedal))
	}
	const holding = 1.5 // makes up for drag
	force := min((holding-excess)*racing.Mass, throttle*spare)
	if car.OnGrass {
		force = min(force, racing.Grip(0)/3)
	}
	return int8(clamp(force/max(h.gears.pull(car.Gear, car.Forward), 1)*fullPedal, deadPedal, fullPedal))
}

// changeGear also starts the motor, which stalls if the car stops in gear.
func (h *hands) changeGear(c *game.Controls, car game.Car, a aim) {
	const crawl, launchRevs, upPedal = 8, 90, 80
	want, slow := h.gears.best(car.Gear, car.Forward), math.Abs(car.Forward) < crawl
	switch {
	case !car.Running:
		want = neutral
		c.Buttons |= game.Starter
	case a.speed*car.Forward < 0 && !slow:
	case a.speed == 0 && slow, a.speed*car.Forward < -math.Abs(a.speed):
		want = neutral
	case car.Gear == neutral && car.Revs < launchRevs && slow:
		want, c.Pedal = neutral, fullPedal
	case a.speed < 0:
		want = reverse
	}
	if h.last.Buttons&game.Fire != 0 {
		return // the button must come up between changes
	}
	// No power reaches the wheels during a change.
	if want > car.Gear && (c.Pedal > 0 || slow) {
		c.Pedal, c.Buttons = fullPedal, c.Buttons|game.Fire
	} else if want < car.Gear {
		c.Pedal, c.Buttons = min(c.Pedal, upPedal-2), c.Buttons|game.Fire
	}
}
