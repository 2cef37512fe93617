package racing

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile"
)

// LapLoops estimates the number of driving loops in a good flying lap of the line, with the gears
// of some settings. Its constants are fitted to the autopilot's laps.
func (r Ring) LapLoops(gears trackfile.Settings) float64 {
	loops := 0.0
	for i, speed := range r.LapSpeeds(gears) {
		loops += r.Step(i) / speed
	}
	return loops
}

// LapSpeeds estimates the speed at each point of the line, in the lap that [Ring.LapLoops] times.
func (r Ring) LapSpeeds(gears trackfile.Settings) []float64 {
	const (
		slowest     = 10.0
		rollingDrag = 0.12
		airDrag     = 0.00002
	)
	noCaution := slices.Repeat([]float64{1}, len(r))
	limits := r.Speeds(noCaution)
	speed := slowest
	speeds := make([]float64, len(r))
	// The car is driven for two laps. The first, at the negative indices, only brings it up to speed.
	for i := -len(r); i < len(r); i++ {
		force := min(bestPull(gears, speed), SpareGrip(speed, r.Curvature(i)))
		acceleration := force/(2*Mass) - rollingDrag - airDrag*speed*speed
		speed = math.Sqrt(max(speed*speed+2*acceleration*r.Step(i), 0))
		speed = min(speed, limits[(i+len(r))%len(r)])
		speed = max(speed, slowest)
		if i >= 0 {
			speeds[i] = speed
		}
	}
	return speeds
}

// bestPull returns the pull of whichever forward gear pulls hardest at a speed.
func bestPull(gears trackfile.Settings, speed float64) float64 {
	const firstGear = 2 // Reverse and neutral come before it.
	pull := 0.0
	for gear := firstGear; gear < len(gears.GearRatios); gear++ {
		pull = max(pull, Pull(gears.GearRatios[gear], gears.GearPowers[gear], speed))
	}
	return pull
}
