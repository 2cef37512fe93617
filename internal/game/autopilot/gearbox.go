package autopilot

import (
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// The gears, numbered as in [game.Car].
const (
	reverseGear = -1
	neutralGear = 0
	firstGear   = 1
	topGear     = 5
)

// gearbox is the car's gears, whose ratios and powers are among the track's settings.
type gearbox struct{ trackfile.Settings }

// pull returns the force at the back wheels with the throttle fully open.
func (g *gearbox) pull(gear int, speed float64) float64 {
	i := gear - reverseGear
	return racing.Pull(g.GearRatios[i], g.GearPowers[i], speed)
}

// best returns the forward gear that pulls hardest. A change takes time, so the gear in use is favoured.
func (g *gearbox) best(inUse int, speed float64) int {
	const favour = 1.04
	best, bestPull := firstGear, 0.0
	for gear := firstGear; gear <= topGear; gear++ {
		pull := g.pull(gear, speed)
		if gear == inUse {
			pull *= favour
		}
		if pull > bestPull {
			best, bestPull = gear, pull
		}
	}
	return best
}
