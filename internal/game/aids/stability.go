package aids

import (
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
)

// The engine's tyres push sideways in proportion to how fast they are sliding sideways, until they skid.
// So this file measures a tyre's force as that slip, in units a loop.
const (
	// rearArm and frontArm are the distances from the car's centre to its axles.
	rearArm  = 27.7
	frontArm = racing.Wheelbase - rearArm
	// yawPerSlip is the rate of turn that the car gains in a loop, for each unit by which the front tyres'
	// force exceeds the rear tyres'.
	yawPerSlip = 0.0148
)

// rearSlip returns the force that is asked of the rear tyres. Right is positive.
func rearSlip(m game.Movement) float64 { return rearArm*m.Yaw - m.Sideways }

// mostSlip returns the slip at which the tyres skid.
func mostSlip(speed float64) float64 { return racing.Grip(speed) / racing.Mass }

// wheelAngle returns the angle of the front wheels that brings the car on to a curve without a spin. Left
// to itself, the car is slow to start turning and slower still to stop. So the wheels go further than the
// curve needs at first, and they steer into any slide.
func wheelAngle(curvature float64, at position) float64 {
	const (
		slow, brisk = 10, 20 // units a loop
		// promptness is the share of the error in the rate of turn that is to be made up in one loop.
		promptness = 0.8
		// The turn is eased once the rear tyres use more than rearShare of their grip.
		rearShare, easing = 0.8, 0.8
		frontShare        = 0.95
	)
	m := at.Movement
	plain := racing.Wheelbase * curvature
	if m.Forward <= slow {
		return plain
	}
	grip := mostSlip(m.Forward) * at.grip()
	rear := rearSlip(m)
	sliding := rear - clamp(rear, -rearShare*grip, rearShare*grip)
	yaw := curvature*m.Forward - easing*sliding/m.Forward
	front := clamp(rear, -grip, grip) + promptness*(yaw-m.Yaw)/yawPerSlip
	front = clamp(front, -frontShare*grip, frontShare*grip)
	steadying := (front + m.Sideways + frontArm*m.Yaw) / m.Forward
	return plain + ramp(m.Forward, slow, brisk)*(steadying-plain)
}

// cornering returns the curvature that the tyres are holding the car to.
func cornering(m game.Movement) float64 {
	speed := max(m.Forward, 1)
	return max(math.Abs(m.Yaw)/speed, math.Abs(rearSlip(m))/(speed*speed))
}
