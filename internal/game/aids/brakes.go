package aids

import (
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// slowest is the speed below which the brakes aid never holds the car, in units a loop.
const slowest = 20

// limitPedal returns the driver's pedal, eased or turned into braking as the road and the tyres require.
func (a *Assistant) limitPedal(d decision, car game.Car, at position) float64 {
	const (
		// The brakes and the throttle may use these shares of the grip that is left over from cornering.
		brakeShare, throttleShare = 0.8, 0.75
		// The brakes may always use a share of all the grip, which rises with the excess of speed.
		leastBrake, urgentBrake  = 0.2, 0.6
		mildExcess, urgentExcess = 4, 12
		// dragAllowance is added to the speed that is wanted, to make up for drag.
		dragAllowance = 1.5
	)
	if car.Forward <= 0 || car.Gear == racing.Reverse {
		return d.pedal
	}
	speed := car.Forward
	grip := racing.Grip(speed)
	spare := racing.SpareGrip(speed, a.nextCurvature(car, at))
	excess := speed - a.safeSpeed(car, at)
	urgency := ramp(excess, mildExcess, urgentExcess)
	mostBrake := max(brakeShare*spare/grip, leastBrake+urgency*(urgentBrake-leastBrake))

	limit := -min(excess*racing.Mass/grip, mostBrake)
	if excess <= 0 {
		force := min((dragAllowance-excess)*racing.Mass, throttleShare*spare*traction(car, at))
		limit = force / max(a.pull(car), 1)
	}
	if !d.joystick {
		return min(d.pedal, keyPedal(limit, speed))
	}
	if speed < slowest {
		mostBrake = 1
	}
	return max(min(d.pedal, limit), -mostBrake)
}

// keyPedal returns the limit on a pedal for the keys, which are all or nothing.
func keyPedal(limit, speed float64) float64 {
	const enoughThrottle, enoughBrake = 0.6, 0.35
	switch {
	case limit > enoughThrottle || speed < slowest/2:
		return 1
	case limit < -enoughBrake:
		return -1
	}
	return 0
}

// nextCurvature returns the tighter of the curve that the car is on and the one that it is being steered on to.
func (a *Assistant) nextCurvature(car game.Car, at position) float64 {
	steered := math.Abs(car.Wheel) / racing.Wheelbase
	if a.steers() {
		steered = math.Abs(a.curve)
	}
	// The tyres can do no more than hold the tightest turn, however far the wheels are turned.
	return max(cornering(at.Movement), min(steered, gripLock(car.Forward, 1)))
}

// traction returns the share of the usual force that the back wheels can take without a spin.
func traction(car game.Car, at position) float64 {
	const (
		onGrass           = 0.5
		gripping, sliding = 0.1, 0.3 // sideways speed, as a share of forward speed
	)
	share := ramp(math.Abs(at.Sideways)/max(car.Forward, slowest), sliding, gripping)
	if car.OnGrass {
		share *= onGrass
	}
	return share
}

// pull returns the force at the back wheels with the throttle fully open. While the clutch slips, the
// motor turns faster than the wheels would have it.
func (a *Assistant) pull(car game.Car) float64 {
	if car.Gear == racing.Neutral {
		return 0
	}
	slipping := float64(car.Revs) / max(a.gearbox.Revs(car.Gear, 1), 0.1)
	return max(a.gearbox.Pull(car.Gear, car.Forward), a.gearbox.Pull(car.Gear, slipping))
}

// safeSpeed returns the highest speed for the corners ahead, the car's own line, and the traffic.
func (a *Assistant) safeSpeed(car game.Car, at position) float64 {
	const (
		wrongWaySpeed       = 40
		grassSpeed          = 30
		nearLoops, farLoops = 3, 9
		nearest             = 240 // units
		margin              = 20  // units from the verge
		reactionLoops       = 2
		caution             = 0.85
	)
	c := a.course
	speed := min(c.speeds[c.wrap(at.segment+1)], c.speeds[c.wrap(at.segment+2)])
	if at.direction < 0 {
		speed = wrongWaySpeed
	}
	if at.offRoad() > margin {
		speed = min(speed, grassSpeed)
	}
	// A car that is off the racing line, or has turned in late, needs a tighter curve to stay on the road.
	near := max(nearLoops*car.Forward, nearest)
	leftmost, rightmost := c.arcs(at.after(reactionLoops), near, max(farLoops*car.Forward, near), margin)
	if needed := max(leftmost, -rightmost); needed > 0 {
		speed = min(speed, caution*racing.CornerSpeed(needed))
	}
	return max(min(speed, a.followingSpeed(at)), slowest)
}

// followingSpeed returns the highest speed from which the car could slow behind any car in its way.
func (a *Assistant) followingSpeed(at position) float64 {
	const (
		carWidth     = 90 // units, with some to spare
		gap          = 3 * trackfile.SegmentLength
		reach        = 30  // segments
		deceleration = 1.5 // the speed lost in each loop
		closingLoops = 16  // A gap that is too small is opened in this time.
	)
	speed := float64(racing.Fastest)
	if at.direction < 0 || a.session.Telemetry.Practising() {
		return speed
	}
	for _, other := range a.session.Telemetry.Traffic() {
		segments := a.course.wrap(a.course.index(other.Place) - at.segment)
		distance := (float64(segments)+other.Through)*trackfile.SegmentLength - at.along
		if segments > reach || distance < 0 || math.Abs(other.Across*at.width-at.across) > carWidth {
			continue
		}
		room := distance - gap
		closing := min(room/closingLoops, math.Sqrt(2*deceleration*math.Abs(room)))
		speed = min(speed, other.Speed+closing)
	}
	return speed
}
