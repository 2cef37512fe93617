package aids

import (
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
)

const (
	// usualGain is the front wheels' angle divided by the square of the joystick's travel, with SPACE held.
	usualGain = 1.0 / (256 * 256)
	// fullLock is the curvature of the car's path at the end of the joystick's travel.
	fullLock = usualGain * math.MaxInt8 * math.MaxInt8 / racing.Wheelbase
	// harderFactor is how much more steering a driver gets by asking to steer harder.
	harderFactor = 1.5
)

// steer decides the steering. With the joystick, SPACE is held throughout, since changing it along with the
// joystick would jerk the wheel.
func (a *Assistant) steer(d *decision, car game.Car, at position, c Controls) {
	d.harder = c.Harder || d.joystick
	switch {
	case a.steers():
		a.measureGain(car)
		a.curve = a.curvature(car, at, c)
		d.steer = travelFor(wheelAngle(a.curve, at), a.gain)
	case c.Analogue && c.Harder:
		d.steer = toTravel(c.Steer * usualTravel * harderFactor)
	case c.Analogue:
		d.steer = toTravel(c.Steer * usualTravel)
	case c.Steer > pressed:
		d.steer = 1
	case c.Steer < -pressed:
		d.steer = -1
	}
}

// steers reports whether the steering aid is at work. It gives way if the driver switches on the Superior
// engine's own assistance, which takes the joystick as a mere left or right.
func (a *Assistant) steers() bool { return a.set.Has(Steering) && !a.session.Telemetry.Assisted() }

// toTravel returns the nearest travel that the joystick has.
func toTravel(travel float64) int8 {
	return int8(clamp(math.Round(travel), -math.MaxInt8, math.MaxInt8))
}

// travelFor returns the joystick's travel that turns the front wheels to an angle.
func travelFor(angle, gain float64) int8 {
	return toTravel(math.Copysign(math.Sqrt(math.Abs(angle)/gain), angle))
}

// SteadyTravel returns the joystick's travel that keeps a car's front wheels as they are, with SPACE held.
func SteadyTravel(car game.Car) int8 { return travelFor(car.Wheel, usualGain) }

// measureGain compares the wheels' angle with the last travel of the joystick. Some tracks' hooks make the
// steering stronger in their tight corners.
func (a *Assistant) measureGain(car game.Car) {
	const (
		leastTravel = 12 // Less than this is too little to measure by.
		mostChange  = 4
	)
	if a.gain == 0 {
		a.gain = usualGain
	}
	travel := float64(a.last.steer)
	if a.last.joystick && math.Abs(travel) >= leastTravel && car.Wheel*travel > 0 && car.Joystick {
		a.gain = clamp(math.Abs(car.Wheel)/(travel*travel), usualGain/mostChange, usualGain*mostChange)
	}
}

// gripLock returns the curvature of the tightest turn that the tyres can hold at a speed, when they have
// some share of their usual grip.
func gripLock(speed, grip float64) float64 {
	const share = 0.85
	return min(share*grip*racing.Grip(speed)/(racing.Mass*max(speed*speed, 1)), fullLock)
}

// curvature returns the curve on which the steering aid puts the car for the next loop. Right is positive.
func (a *Assistant) curvature(car game.Car, at position, c Controls) float64 {
	// A key turns the wheels by these shares of the lock in each loop.
	const turnRate, returnRate = 0.34, 0.6
	lock := gripLock(speedOf(car), at.grip())
	wanted := clamp(c.Steer, -1, 1) * lock
	if c.Harder {
		wanted *= harderFactor
	} else {
		wanted += guidance(car, at) * (a.keepOnRoad(wanted, at) - wanted)
	}
	if c.Analogue {
		return wanted
	}
	now := a.curve
	step := turnRate * lock
	if (wanted-now)*now < 0 {
		step = returnRate * max(lock, math.Abs(now))
	}
	return clamp(wanted, now-step, now+step)
}

// guidance returns how much the road may alter the steering, from 0 to 1. It does not do so for a car that
// is slow, reversing or across the road, so that the driver can manoeuvre freely.
func guidance(car game.Car, at position) float64 {
	const (
		slow, brisk    = 10, 20   // units a loop
		across, facing = 1.2, 0.8 // radians
	)
	return ramp(car.Forward, slow, brisk) * ramp(math.Abs(at.askew), across, facing)
}

// keepOnRoad eases a turn that would take the car over the verge that it is turning towards. It also
// straightens a car that is drifting across the road.
func (a *Assistant) keepOnRoad(wanted float64, at position) float64 {
	const (
		margin              = 60 // units from the verge
		nearLoops, farLoops = 4, 7
		nearest             = 300 // units
		straighteningLoops  = 3
	)
	speed := max(at.Forward, 1)
	leftmost, rightmost := a.course.arcs(at, max(nearLoops*speed, nearest), max(farLoops*speed, nearest), margin)
	mostLeft, mostRight := a.course.unaskedTurns(at)
	straighten := clamp(-at.askew/(straighteningLoops*speed), mostLeft, mostRight)
	// The straightening fades as the driver steers, so that a stick has no step at its centre.
	steered := wanted + straighten*(1-math.Abs(wanted)/gripLock(speed, at.grip()))
	switch {
	case wanted > 0:
		return min(steered, max(rightmost, mostLeft))
	case wanted < 0:
		return max(steered, min(leftmost, mostRight))
	}
	return straighten
}

// unaskedTurns returns the curvatures of the tightest turns to the left and the right that the aid may make
// without being asked. It can hardly turn the way that the road bends, so every corner is left to the driver.
func (c *course) unaskedTurns(at position) (left, right float64) {
	const (
		gripShare = 0.7
		// These are radii, in units: of a road that counts as straight, of one that counts as a bend, and
		// of the tightest turn into a bend.
		straight, bent, gentle = 12000.0, 6000.0, 6000.0
	)
	most := gripShare * gripLock(at.Forward, at.grip())
	bend := c.middle.Curvature(at.segment) * float64(at.direction)
	intoBend := min(most, max(1/gentle, most*ramp(math.Abs(bend), 1/bent, 1/straight)))
	if bend > 0 {
		return -most, intoBend
	}
	return -intoBend, most
}
