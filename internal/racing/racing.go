// Package racing holds what is known of Revs' car, and finds the line that it
// should take. Lengths are in the track's units, time in driving loops, and
// forces on an axle in the engine's own measure. A place is a complex number with
// north real and east imaginary, so that angles go clockwise as the engine's do.
package racing

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile"
)

const (
	// Wings is the setting of both wings that everything here assumes.
	Wings = 20
	// Mass is the force on each axle that gives an acceleration of 1.
	Mass = 16
	// Fastest is more than any speed that the car reaches.
	Fastest = 180
	// LoopSeconds is what a driving loop adds to the game's clock, at Silverstone.
	LoopSeconds = 0.0936

	// The shares of the tyres' grip that are planned for.
	corneringShare, brakingShare = 0.86, 0.62
)

// Grip is the force at which an axle's tyres skid. The wings add to it with speed.
func Grip(speed float64) float64 {
	const mechanical, mostDownforce = 53, 106
	const wings = (90 + Wings*3.2) / 512
	return mechanical + min(math.Abs(speed), mostDownforce)*wings
}

// CornerSpeed is the most that a curve allows.
func CornerSpeed(curvature float64) float64 {
	speed := float64(Fastest)
	for range 8 {
		speed = min(math.Sqrt(corneringShare*Grip(speed)/(Mass*math.Abs(curvature))), Fastest)
	}
	return speed
}

// SpareGrip is the force left for braking or driving in a curve. The engine adds
// half of the smaller force to the larger.
func SpareGrip(speed, curvature float64) float64 {
	all, sideways := Grip(speed), Mass*speed*speed*math.Abs(curvature)
	return max(min(all-sideways/2, 2*(all-sideways)), 0)
}

// Braking is the speed that can be lost in a loop.
func Braking(speed, curvature float64) float64 {
	return brakingShare * SpareGrip(speed, curvature) / Mass
}

// Pull is the force at the back wheels with the throttle fully open.
func Pull(ratio, power byte, speed float64) float64 {
	const peakRevs, peakTorque = 83, 186
	torque := float64(peakTorque)
	if revs := math.Abs(speed) * float64(ratio) / 64; revs > peakRevs {
		torque -= 2.3 * (revs - peakRevs)
	} else {
		torque -= 2 * (peakRevs - revs)
	}
	return max(torque, 1) * float64(power) / 512
}

// Plan gives a point from above.
func Plan(p trackfile.Point) complex128 { return complex(float64(p.Z), float64(p.X)) }

func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

// Ring is a closed line with a point for each segment.
type Ring []complex128

// At gives a point, by an index that may go round the lap either way.
func (r Ring) At(i int) complex128 {
	if i >= 0 && i < len(r) {
		return r[i]
	}
	return r[(i%len(r)+len(r))%len(r)]
}

// Step is the distance from a point to the next.
func (r Ring) Step(i int) float64 { return cmplx.Abs(r.At(i+1) - r.At(i)) }

// Curvature is that of the circle through a point and its neighbours; right is positive.
func (r Ring) Curvature(i int) float64 {
	const reach = 2
	a, b, c := r.At(i-reach), r.At(i), r.At(i+reach)
	return 2 * math.Sin(cmplx.Phase((c-b)*cmplx.Conj(b-a))) / max(cmplx.Abs(c-a), 1)
}

// Verges gives a road's, in one piece, and the line midway.
func Verges(road trackfile.Road) (right, left, middle Ring) {
	for _, s := range road.Unwrapped() {
		right, left, middle = append(right, Plan(s.Inner)), append(left, Plan(s.Outer)), append(middle, (Plan(s.Inner)+Plan(s.Outer))/2)
	}
	return right, left, middle
}

// Line straightens a line as far as the verges allow: it moves each point towards
// where its neighbours' curvature would put it, from coarse to fine.
func Line(right, left Ring) Ring {
	const clearance, passes = 70, 150
	line, middle, across, room := make(Ring, len(right)), make(Ring, len(right)), make(Ring, len(right)), make([]float64, len(right))
	for i := range line {
		width := max(cmplx.Abs(left[i]-right[i]), 1)
		middle[i], across[i], room[i] = (left[i]+right[i])/2, (left[i]-right[i])/complex(width, 0), max(width/2-clearance, 0)
	}
	copy(line, middle)
	for stride := 8; stride > 0; stride /= 2 {
		for range passes {
			for i := range line {
				near, far := line.At(i-stride)+line.At(i+stride), line.At(i-2*stride)+line.At(i+2*stride)
				aside := (4*dot(near, across[i])-dot(far, across[i]))/6 - dot(middle[i], across[i])
				line[i] = middle[i] + across[i]*complex(max(-room[i], min(aside, room[i])), 0)
			}
		}
	}
	return line
}

// Speeds gives each point of a line the most that its curve allows, and from
// which the car can slow for those that follow. caution scales both.
func (r Ring) Speeds(caution []float64) []float64 {
	n := len(r)
	speeds := make([]float64, n)
	for i := range n {
		speeds[i] = CornerSpeed(r.Curvature(i)) * caution[i]
	}
	for i := 2*n - 1; i >= 0; i-- {
		next := speeds[(i+1)%n]
		slowing := Braking(next, r.Curvature(i)) * caution[i%n]
		speeds[i%n] = min(speeds[i%n], math.Sqrt(next*next+2*slowing*r.Step(i)))
	}
	return speeds
}
