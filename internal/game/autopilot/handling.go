package autopilot

import (
	"math"

	"github.com/revs-emu/revs/internal/racing"
)

// This file is a closer model of the car than package racing has, for a hot lap with any wings. The numbers
// follow from the engine's arithmetic. Lengths are in the track's units, and time is in driving loops.

const (
	// These are the distances from the car's centre to its axles.
	toFrontAxle, toRearAxle = 42, 28
	// tyreStiffness is the sideways force on an axle for each unit a loop at which its tyres slip.
	tyreStiffness = 16
	// yawPerForce is the yaw rate gained in a loop for each unit by which the front force exceeds the rear.
	yawPerForce = 0.000935
	// skidShare is the share of its grip that a skidding axle keeps. It keeps that much both along and
	// across the car, so a car may brake hard in a bend.
	skidShare = 0.95
	// driveShare is the share of the rear wheels' pull that accelerates the car.
	driveShare = 0.6
	// fullBrakeShare is the force of the full brakes, as a share of the grip.
	fullBrakeShare = 0.85

	// mechanicalGrip is an axle's grip at rest. The wings add to it until fullDownforceSpeed.
	mechanicalGrip     = 53
	fullDownforceSpeed = 106
	// beyondTopSpeed is higher than any speed that the car reaches.
	beyondTopSpeed = 200
)

// wing is the setting of a wing, from 0 to 40.
type wing int

// downforce returns the grip that the wing adds for each unit of speed.
func (w wing) downforce() float64 { return (90 + 3.2*float64(w)) / 512 }

// grip returns the force at which the wing's axle skids.
func (w wing) grip(speed float64) float64 {
	return mechanicalGrip + min(speed, fullDownforceSpeed)*w.downforce()
}

// setup is how the car is set up for a hot lap, and how hard it is to be driven.
type setup struct {
	// rear is the lower wing, so it decides the speed in a bend. The front's extra grip steadies the car.
	rear, front wing
	// clearance is the distance that the line keeps from each verge.
	clearance float64
	// cornering is the share of the grip that the plan uses in a bend.
	cornering float64
}

// drag returns the speed that the air takes from the car in a loop.
func (s setup) drag(speed float64) float64 {
	balance := 60 + float64(3*s.rear+s.front)/2
	return (balance*speed/512 + 8) * speed / 512 / racing.Mass
}

// cornerSpeed returns the highest speed for a bend. The curvature must be positive.
func (s setup) cornerSpeed(curvature float64) float64 {
	// The speed v solves need·v² = grip(v). The grip rises in a straight line, and then stays level.
	need := racing.Mass * curvature / s.cornering
	slope := s.rear.downforce()
	whileRising := (slope + math.Sqrt(slope*slope+4*need*mechanicalGrip)) / (2 * need)
	onceLevel := math.Sqrt(s.rear.grip(fullDownforceSpeed) / need)
	return min(whileRising, onceLevel, beyondTopSpeed)
}

// speedBefore returns the highest speed at the start of a step from which the car can brake to some speed
// at its end. cornerSpeed is the most that the bend there allows.
func (s setup) speedBefore(speed, step, cornerSpeed float64) float64 {
	const easingInBends = 0.4 // the share of the braking that is given up at the limit of cornering
	if speed >= cornerSpeed {
		return cornerSpeed
	}
	gripInUse := speed * speed / (cornerSpeed * cornerSpeed)
	braking := fullBrakeShare * s.rear.grip(speed) / racing.Mass * (1 - easingInBends*gripInUse*gripInUse)
	return min(math.Sqrt(speed*speed+2*braking*step), cornerSpeed)
}

// speeds returns the top speed for each point of a line. Each point's factor scales its corner speed.
func (s setup) speeds(line racing.Ring, factors []float64) []float64 {
	speeds := make([]float64, len(line))
	speed := float64(beyondTopSpeed)
	// Two laps are worked backwards, since braking for the first bend can begin in the lap before.
	for i := 2*len(line) - 1; i >= 0; i-- {
		at := i % len(line)
		cornerSpeed := s.cornerSpeed(tightness(line.At(i-2), line.At(i), line.At(i+2)))
		speed = s.speedBefore(speed, line.Step(i), cornerSpeed*factors[at])
		speeds[at] = speed
	}
	return speeds
}

// tightness returns the curvature of the circle through three points. It is always positive.
func tightness(before, here, after point) float64 {
	const straight = 1e-6
	a, b := here-before, after-here
	cross := real(a)*imag(b) - imag(a)*real(b)
	sides := math.Sqrt(dot(a, a) * dot(b, b) * dot(a+b, a+b))
	return max(2*math.Abs(cross)/max(sides, 1), straight)
}
