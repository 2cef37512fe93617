package racing

import "math"

const (
	// Wings is the setting of both wings that the model assumes.
	Wings = 20
	// Mass is the force on each axle that causes an acceleration of 1.
	Mass = 16
	// Fastest is higher than any speed that the car reaches.
	Fastest = 180
	// LoopSeconds is the time that a driving loop adds to the game's clock, at Silverstone.
	LoopSeconds = 0.0936

	// These are the shares of the tyres' grip that a plan may use. The rest is a safety margin.
	corneringShare = 0.86
	brakingShare   = 0.62
)

// Grip returns the force at which an axle's tyres skid. The wings add to it as the speed rises.
func Grip(speed float64) float64 {
	const (
		mechanicalGrip    = 53
		downforcePerSpeed = (90 + Wings*3.2) / 512
		// Above this speed the downforce grows no more.
		fullDownforceSpeed = 106
	)
	return mechanicalGrip + min(math.Abs(speed), fullDownforceSpeed)*downforcePerSpeed
}

// CornerSpeed returns the highest speed at which the car can follow a curve.
func CornerSpeed(curvature float64) float64 {
	// The speed depends on the grip, and the grip on the speed, so the answer is found by iteration.
	const iterations = 8
	speed := float64(Fastest)
	for range iterations {
		speed = math.Sqrt(corneringShare * Grip(speed) / (Mass * math.Abs(curvature)))
		speed = min(speed, Fastest)
	}
	return speed
}

// SpareGrip returns the force that is left for braking or accelerating in a curve. The engine
// combines the forces along and across a tyre by adding half of the smaller to the larger.
func SpareGrip(speed, curvature float64) float64 {
	grip := Grip(speed)
	sideways := Mass * speed * speed * math.Abs(curvature)
	ifLarger := grip - sideways/2
	ifSmaller := 2 * (grip - sideways)
	return max(min(ifLarger, ifSmaller), 0)
}

// Braking returns the speed that the car can lose in one loop, while it follows a curve.
func Braking(speed, curvature float64) float64 {
	return brakingShare * SpareGrip(speed, curvature) / Mass
}

// Pull returns the force at the back wheels with the throttle fully open, in a gear of some
// ratio and power.
func Pull(ratio, power byte, speed float64) float64 {
	const (
		ratioScale = 64
		powerScale = 512
		// The torque falls away in a straight line on each side of its peak.
		peakRevs, peakTorque = 83, 186
		fallAbove, fallBelow = 2.3, 2
	)
	revs := math.Abs(speed) * float64(ratio) / ratioScale
	torque := float64(peakTorque)
	if revs > peakRevs {
		torque -= fallAbove * (revs - peakRevs)
	} else {
		torque -= fallBelow * (peakRevs - revs)
	}
	return max(torque, 1) * float64(power) / powerScale
}
