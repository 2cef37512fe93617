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
	case a.set.Has(Steering) && !a.usesEngineAssistance(c):
		a.measureGain(car)
		d.steer = travelFor(racing.Wheelbase*a.curvature(car, at, c), a.gain)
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

// usesEngineAssistance reports whether the steering aid leaves its work to the Superior engine.
func (a *Assistant) usesEngineAssistance(c Controls) bool {
	return a.set.Has(Steering) && c.Analogue && a.session.Engine.Name == game.Superior
}

// toTravel returns the nearest travel that the joystick has.
func toTravel(travel float64) int8 { return int8(clamp(math.Round(travel), -math.MaxInt8, math.MaxInt8)) }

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
	if a.last.joystick && math.Abs(travel) >= leastTravel && car.Wheel*travel > 0 && a.last.shifted == noKey {
		a.gain = clamp(math.Abs(car.Wheel)/(travel*travel), usualGain/mostChange, usualGain*mostChange)
	}
}

// gripLock returns the curvature of the tightest turn that the tyres can hold at a speed.
func gripLock(speed float64) float64 {
	const share = 0.92
	return min(share*racing.Grip(speed)/(racing.Mass*max(speed*speed, 1)), fullLock)
}

// curvature returns the curve on which the steering aid puts the car for the next loop. Right is positive.
func (a *Assistant) curvature(car game.Car, at position, c Controls) float64 {
	// A key turns the wheels by these shares of the lock in each loop.
	const turnRate, returnRate = 0.34, 0.6
	lock := gripLock(speedOf(car))
	wanted := clamp(c.Steer, -1, 1) * lock
	if c.Harder {
		wanted *= harderFactor
	} else {
		wanted += guidance(car, at) * (a.keepOnRoad(wanted, car, at) - wanted)
	}
	if c.Analogue {
		return wanted
	}
	now := car.Wheel / racing.Wheelbase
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
// straightens a car that is drifting across the road, but far too gently to take it round a corner.
func (a *Assistant) keepOnRoad(wanted float64, car game.Car, at position) float64 {
	const (
		margin              = 70 // units from the verge
		nearLoops, farLoops = 3, 6
		nearest             = 240 // units
		// Straightening may use this share of the grip, on a curve of no less than this radius.
		straighteningShare, straighteningRadius = 0.4, 6000.0
		straighteningLoops                      = 4
	)
	speed := max(car.Forward, 1)
	gentle := min(straighteningShare*gripLock(speed), 1/straighteningRadius)
	leftmost, rightmost := a.course.arcs(at, max(nearLoops*speed, nearest), max(farLoops*speed, nearest), margin)
	straighten := clamp(-at.askew/(straighteningLoops*speed), -gentle, gentle)
	// The straightening fades as the driver steers, so that a stick has no step at its centre.
	steered := wanted + straighten*(1-math.Abs(wanted)/gripLock(speed))
	switch {
	case wanted > 0:
		return min(steered, max(rightmost, -gentle))
	case wanted < 0:
		return max(steered, min(leftmost, gentle))
	}
	return straighten
}
