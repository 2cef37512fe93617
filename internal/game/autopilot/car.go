package autopilot

import (
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

const (
	wheelbase = 70 // in the track's units
	// fullPedal is the stick's travel for all of the throttle or brake, and
	// deadPedal the travel that does nothing.
	fullPedal, deadPedal = 100, 10
)

// gearbox is the track's gears.
type gearbox struct{ trackfile.Settings }

const reverse, neutral, first, top = -1, 0, 1, 5

// pull is the force at the back wheels with the throttle fully open.
func (g *gearbox) pull(gear int, speed float64) float64 {
	return racing.Pull(g.GearRatios[gear-reverse], g.GearPowers[gear-reverse], speed)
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
