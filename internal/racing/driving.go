package racing

import (
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile"
)

// Wheelbase is the distance between the car's axles. The front wheels' angle is this times the curvature
// of the car's path.
const Wheelbase = 70

// The gears.
const (
	Reverse = -1
	Neutral = 0
	First   = 1
	Top     = 5
)

// Gearbox is the car's gears, whose ratios and powers are among a track's settings.
type Gearbox struct{ trackfile.Settings }

// Revs returns the tachometer's reading at a speed in a gear, once the clutch has engaged.
func (g *Gearbox) Revs(gear int, speed float64) float64 {
	const ratioScale = 64
	return speed * float64(g.GearRatios[gear-Reverse]) / ratioScale
}

// Pull returns the force at the back wheels with the throttle fully open.
func (g *Gearbox) Pull(gear int, speed float64) float64 {
	return Pull(g.GearRatios[gear-Reverse], g.GearPowers[gear-Reverse], speed)
}

// Best returns the forward gear that pulls hardest. A change takes time, so the gear in use is favoured.
func (g *Gearbox) Best(inUse int, speed float64) int {
	const favour = 1.04
	best := First
	bestPull := 0.0
	for gear := First; gear <= Top; gear++ {
		pull := g.Pull(gear, speed)
		if gear == inUse {
			pull *= favour
		}
		if pull > bestPull {
			best = gear
			bestPull = pull
		}
	}
	return best
}

// CurvatureTo returns the curvature of the arc that leaves one point on a heading and passes through another.
func CurvatureTo(from complex128, heading float64, to complex128) float64 {
	relative := (to - from) * cmplx.Rect(1, -heading)
	return 2 * imag(relative) / max(dot(relative, relative), 1)
}
