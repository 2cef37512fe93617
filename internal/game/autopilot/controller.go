package autopilot

import (
	"cmp"
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

const (
	// wheelbase is the distance between the car's axles, in the track's units.
	wheelbase = 70

	// usualSteeringGain is the steering gain on a track whose hook does not change it.
	usualSteeringGain = 1.0 / (1024 * 256)
	// harderFactor is what [game.Harder] multiplies the steering gain by.
	harderFactor = 4

	// The joystick's travel forwards or back.
	deadPedal     = 10  // does nothing
	changeUpPedal = 80  // from about here, the fire button changes up and not down
	fullPedal     = 100 // is all of the throttle or the brake
)

// aim is what the pilot wants of the car for one driving loop.
type aim struct {
	curvature float64 // of the car's path; right is positive, whether it goes forwards or backwards
	speed     float64 // in units a loop; negative to reverse, and 0 to stop
	// pedal, unless it is 0, is the pedal to use in place of the controller's cautious one.
	pedal int8
}

// controller turns aims into controls.
type controller struct {
	gears gearbox
	last  game.Controls // those of the previous loop
	// steeringGain is the wheels' angle divided by the square of the joystick's travel. A track's hook may
	// change it from section to section, so it is measured as the car goes.
	steeringGain float64
}

func newController(settings trackfile.Settings) controller {
	return controller{gears: gearbox{settings}, steeringGain: usualSteeringGain}
}

// controls returns the controls to hold through the next driving loop.
func (c *controller) controls(car game.Car, a aim) game.Controls {
	var next game.Controls
	if !car.Joystick {
		next.Buttons = game.UseJoystick
	}
	c.measureSteeringGain(car)
	c.steer(&next, a.curvature)
	next.Pedal = cmp.Or(a.pedal, c.pedal(car, a))
	gear := c.chooseGear(&next, car, a)
	c.changeGear(&next, car, gear)
	c.last = next
	return next
}

// measureSteeringGain compares the wheels' angle with the steering of the previous loop.
func (c *controller) measureSteeringGain(car game.Car) {
	const minTravel = 16 // Less than this is too little to measure by.
	travel := float64(c.last.Steer)
	wheelsFollowed := car.Wheel*travel > 0
	if math.Abs(travel) < minTravel || !wheelsFollowed {
		return
	}
	c.steeringGain = math.Abs(car.Wheel) / (travel * travel)
	if c.last.Buttons&game.Harder != 0 {
		c.steeringGain /= harderFactor
	}
}

// steer sets the steering for a curvature. It adds [game.Harder] if the joystick alone is not enough.
func (c *controller) steer(next *game.Controls, curvature float64) {
	wheelAngle := math.Abs(curvature) * wheelbase
	travel := math.Sqrt(wheelAngle / c.steeringGain)
	if travel > math.MaxInt8 {
		travel /= math.Sqrt(harderFactor)
		next.Buttons |= game.Harder
	}
	travel = min(math.Round(travel), math.MaxInt8)
	next.Steer = int8(math.Copysign(travel, curvature))
}

// pedal returns the throttle or brake that brings the car to the aim's speed without a skid.
func (c *controller) pedal(car game.Car, a aim) int8 {
	const (
		// The shares of the grip left over from cornering that the brakes and the throttle may use.
		brakeShare    = 0.8
		throttleShare = 0.9
		// dragAllowance is added to the speed that is wanted, to make up for drag.
		dragAllowance = 1.5
	)
	spareGrip := racing.SpareGrip(car.Forward, a.curvature)
	excessSpeed := math.Abs(car.Forward) - math.Abs(a.speed)
	if rollingTheWrongWay(car, a) {
		excessSpeed = math.Abs(car.Forward)
	}
	if excessSpeed > 0 || a.speed == 0 {
		force := min(excessSpeed*racing.Mass, brakeShare*spareGrip)
		brake := force / racing.Grip(car.Forward)
		return -int8(clamp(brake*fullPedal, deadPedal+1, fullPedal))
	}
	force := min((dragAllowance-excessSpeed)*racing.Mass, throttleShare*spareGrip)
	if car.OnGrass {
		force = min(force, racing.Grip(0)/3)
	}
	throttle := force / max(c.gears.pull(car.Gear, car.Forward), 1)
	return int8(clamp(throttle*fullPedal, deadPedal, fullPedal))
}

// rollingTheWrongWay reports whether the car rolls forwards when the aim is to reverse, or the opposite.
func rollingTheWrongWay(car game.Car, a aim) bool { return a.speed*car.Forward < 0 }

// crawling reports whether the car is so slow that its motor may stall in gear.
func crawling(car game.Car) bool {
	const crawlSpeed = 8
	return math.Abs(car.Forward) < crawlSpeed
}

// chooseGear returns the gear that the car should be in. The motor stalls if the car stops in gear, so
// chooseGear also works the starter, and revs the motor before moving off.
func (c *controller) chooseGear(next *game.Controls, car game.Car, a aim) int {
	const launchRevs = 90
	best := c.gears.best(car.Gear, car.Forward)
	switch {
	case !car.Running:
		next.Buttons |= game.Starter
		return neutralGear
	case rollingTheWrongWay(car, a) && !crawling(car):
		return best // The car must brake first.
	case a.speed == 0 && crawling(car):
		return neutralGear
	case a.speed*car.Forward < -math.Abs(a.speed): // It still rolls the wrong way, at over a unit a loop.
		return neutralGear
	case car.Gear == neutralGear && car.Revs < launchRevs && crawling(car):
		next.Pedal = fullPedal
		return neutralGear
	case a.speed < 0:
		return reverseGear
	}
	return best
}

// changeGear changes one gear towards the gear that is wanted. The pedal decides whether the fire button
// changes up or down. No power reaches the wheels during a change, so the throttle is free for that.
func (c *controller) changeGear(next *game.Controls, car game.Car, want int) {
	if c.last.Buttons&game.Fire != 0 {
		return // The button must come up between changes.
	}
	switch {
	case want > car.Gear && (next.Pedal > 0 || crawling(car)):
		next.Pedal = fullPedal
		next.Buttons |= game.Fire
	case want < car.Gear:
		next.Pedal = min(next.Pedal, changeUpPedal-2)
		next.Buttons |= game.Fire
	}
}
