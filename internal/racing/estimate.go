package racing

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile"
)

// LapLoops estimates the driving loops in a good flying lap of a line. Its
// constants are fitted to the autopilot's laps.
func (r Ring) LapLoops(gears trackfile.Settings) float64 {
	const firstGear, slowest, rolling, air = 2, 10.0, 0.12, 0.00002
	limits, speed, loops := r.Speeds(slices.Repeat([]float64{1}, len(r))), slowest, 0.0
	for i := -len(r); i < len(r); i++ {
		pull := 0.0
		for gear := firstGear; gear < len(gears.GearRatios); gear++ {
			pull = max(pull, Pull(gears.GearRatios[gear], gears.GearPowers[gear], speed))
		}
		gain := min(pull, SpareGrip(speed, r.Curvature(i)))/(2*Mass) - rolling - air*speed*speed
		speed = max(min(math.Sqrt(max(speed*speed+2*gain*r.Step(i), 0)), limits[(i+len(r))%len(r)]), slowest)
		if i >= 0 {
			loops += r.Step(i) / speed
		}
	}
	return loops
}
