package autopilot

import (
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// What the pilot knows of the car. Lengths are in the track's units, time in
// driving loops, and forces on an axle in the engine's own measure.
const (
	wheelbase = 70
	// mass is the force on each axle that gives an acceleration of 1.
	mass = 16
	// The shares of the tyres' grip that are planned for.
	corneringShare, brakingShare = 0.86, 0.62
	fastest                      = 180
	// fullPedal is the stick's travel for all of the throttle or brake, and
	// deadPedal the travel that does nothing.
	fullPedal, deadPedal = 100, 10
)

// grip is the force at which an axle's tyres skid. The wings add to it with speed.
func grip(speed float64) float64 {
	const mechanical, mostDownforce = 53, 106
	const wings = (90 + game.Wings*3.2) / 512
	return mechanical + min(math.Abs(speed), mostDownforce)*wings
}

func cornerSpeed(curvature float64) float64 {
	speed := float64(fastest)
	for range 8 {
		speed = min(math.Sqrt(corneringShare*grip(speed)/(mass*math.Abs(curvature))), fastest)
	}
	return speed
}

// spareGrip is the force left for braking or driving in a curve. The engine adds
// half of the smaller force to the larger.
func spareGrip(speed, curvature float64) float64 {
	all, sideways := grip(speed), mass*speed*speed*math.Abs(curvature)
	return max(min(all-sideways/2, 2*(all-sideways)), 0)
}

func braking(speed, curvature float64) float64 {
	return brakingShare * spareGrip(speed, curvature) / mass
}

// gearbox is the track's gears.
type gearbox struct{ trackfile.Settings }

const reverse, neutral, first, top = -1, 0, 1, 5

// pull is the force at the back wheels with the throttle fully open.
func (g *gearbox) pull(gear int, speed float64) float64 {
	const peakRevs, peakTorque = 83, 186
	torque := float64(peakTorque)
	if revs := math.Abs(speed) * float64(g.GearRatios[gear-reverse]) / 64; revs > peakRevs {
		torque -= 2.3 * (revs - peakRevs)
	} else {
		torque -= 2 * (peakRevs - revs)
	}
	return max(torque, 1) * float64(g.GearPowers[gear-reverse]) / 512
}

// best is the forward gear that pulls hardest. A change takes time, so the one in use is favoured.
func (g *gearbox) best(inUse int, speed float64) int {
	const favour = 1.04
	best, most := first, 0.0
	for gear := first; gear <= top; gear++ {
		pull := g.pull(gear, speed)
		if gear == inUse {
			pull *= favour
		}
		if pull > most {
			best, most = gear, pull
		}
	}
	return best
}
