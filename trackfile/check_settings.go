package trackfile

import (
	"fmt"
	"math"
	"slices"
)

// This file warns of settings that the engine accepts, but that spoil the game. The limits lie well
// beyond the values in the released tracks.

// These are the indices of some classes and gears in [Settings].
const (
	noviceClass, professionalClass = 0, 2

	reverseGear, neutralGear, firstGear, topGear = 0, 1, 2, 6
)

// These bound the other drivers' base speed. They hardly pass 60 if it is low, and the engine stops
// a car dead when it reaches 190, which the quickest of them do if it is high.
const (
	slowestBaseSpeed = 80
	fastestBaseSpeed = 175
)

// checkSettings warns of settings that are legal but absurd.
func (c *checker) checkSettings() {
	c.checkBaseSpeeds()
	c.checkSlowdown()
	c.checkTimer()
	c.checkRatios()
	c.checkPowers()
	// A wrong lap length has its own error, and would make these two wrong as well.
	if lap := int(c.Settings().LapLength); lap > 0 && lap == c.Segments() {
		c.checkClassTimes(lap)
		c.checkFieldFits(lap)
	}
}

// hasProblem reports whether a problem of some kind has been found already.
func (c *checker) hasProblem(kind string) bool {
	return slices.ContainsFunc(c.problems, func(p Problem) bool { return p.Kind == kind })
}

func (c *checker) checkBaseSpeeds() {
	const kind, cure = "base-speed", "use about 130 to 150"
	speeds := c.Settings().BaseSpeeds
	classes := ClassNames()
	for i, speed := range speeds {
		is := fmt.Sprintf("the other drivers' %s speed is %d", classes[i], speed)
		switch {
		case speed == 0: // This is an error, which checkClasses reports.
		case speed < slowestBaseSpeed:
			c.report(Warning, kind, addrBaseSpeeds+i, is+", so they crawl or do not move", cure)
		case speed > fastestBaseSpeed:
			c.report(Warning, kind, addrBaseSpeeds+i, is+", and the engine stops a car dead if it reaches 190", cure)
		case i > 0 && speed < speeds[i-1] && !c.hasProblem(kind):
			c.report(Warning, kind, addrBaseSpeeds+i,
				fmt.Sprintf("%s, which is below their %s speed of %d", is, classes[i-1], speeds[i-1]),
				"make each class faster than the last")
		}
	}
}

func (c *checker) checkSlowdown() {
	s := c.Settings()
	slowest := int(slices.Min(s.BaseSpeeds[:]))
	if most := slowest - slowestBaseSpeed; most >= 0 && int(s.RaceSlowdown) > most {
		c.report(Warning, "slowdown", addrRaceSlowdown,
			fmt.Sprintf("the race slowdown takes %d off a base speed of %d, so the other drivers crawl or stop",
				s.RaceSlowdown, slowest),
			fmt.Sprintf("use 0, or at most %d", most))
	}
}

func (c *checker) checkTimer() {
	const fewestLoops = 6
	if adjust := int(c.Settings().TimerAdjust); adjust < fewestLoops {
		c.report(Warning, "timer", addrTimerAdjust,
			fmt.Sprintf("the timer adjustment is %d, which makes the clock gain %d%%", adjust, 100/(adjust+1)),
			"use about 24, or 255 for no adjustment")
	}
}

// checkRatios warns of the first ratio that is out of all proportion. It leaves alone gears that
// checkGears has found fault with.
func (c *checker) checkRatios() {
	const (
		lowest, highest = 25, 200
		leastToStart    = 60 // A car in a higher gear than this can barely pull away.
		widestStep      = 2
		cure            = "use about 104 for reverse and first, down to 42 for fifth"
	)
	ratios := c.Settings().GearRatios
	for i, gear := range GearNames() {
		if i == neutralGear || c.hasProblem("gears") {
			continue
		}
		ratio := int(ratios[i])
		is := fmt.Sprintf("gear %s has a ratio of %d", gear, ratio)
		switch {
		case ratio > highest:
			c.report(Warning, "gears", addrGearRatios+i, is+", so the car can only creep in it", cure)
		case ratio < lowest, (i == reverseGear || i == firstGear) && ratio < leastToStart:
			c.report(Warning, "gears", addrGearRatios+i, is+", so the motor turns too slowly to pull", cure)
		case i > firstGear && widestStep*ratio < int(ratios[i-1]):
			c.report(Warning, "gears", addrGearRatios+i, is+", which is under half that of the gear before", cure)
		}
	}
}

// checkPowers warns of the first gear whose power is out of proportion to its ratio.
func (c *checker) checkPowers() {
	const usual, least, most = 1.55, 0.75, 2.25
	s := c.Settings()
	for i, gear := range GearNames() {
		ratio, power := float64(s.GearRatios[i]), float64(s.GearPowers[i])
		if i == neutralGear || ratio == 0 || power == 0 || (power >= least*ratio && power <= most*ratio) {
			continue
		}
		effect := "the car is too weak"
		if power > most*ratio {
			effect = "the car may spin its wheels"
		}
		c.report(Warning, "gears", addrGearPowers+i,
			fmt.Sprintf("gear %s has a power of %.0f for a ratio of %.0f, so %s", gear, power, ratio, effect),
			fmt.Sprintf("give each gear about one and a half times its ratio: here %.0f",
				min(usual*ratio, math.MaxUint8)))
		return
	}
}

// checkClassTimes warns of class times that nobody can reach, or that nobody can miss.
func (c *checker) checkClassTimes(lap int) {
	const (
		kind = "class-times"
		// The motor has little pull above mostRevs. Its revs are the car's speed times the ratio,
		// over ratioScale. Speeds are in units a driving loop.
		mostRevs, ratioScale = 110, 64
		walkingPace          = 15
		secondsPerLoop       = 0.09 // This is by the game's clock, before the timer adjustment.
	)
	if c.hasProblem("bcd") {
		return
	}
	s := c.Settings()
	topRatio := max(slices.Min(s.GearRatios[firstGear:topGear+1]), 1)
	topSpeed := min(mostRevs*ratioScale/float64(topRatio), math.MaxUint8)
	secondsAt := func(speed float64) int { return int(float64(lap*SegmentLength) / speed * secondsPerLoop) }
	flatOut := secondsAt(topSpeed)
	for i, class := range ClassNames() {
		seconds := 60*fromBCD(s.ClassMinutes[i]) + fromBCD(s.ClassSeconds[i])
		is := fmt.Sprintf("the %s time is %s", class, s.ClassTime(i))
		// The minutes are the first byte to look at if the time is out by a minute or more.
		addr := addrClassSeconds + i
		if flatOut-seconds > 59-fromBCD(s.ClassSeconds[i]) || seconds > flatOut+59 {
			addr = addrClassMinutes + i
		}
		switch {
		case i == professionalClass && seconds > flatOut:
			c.report(Warning, kind, addr, is+", and there is no class above for a driver who beats it", "make it 0:00")
		case i == professionalClass:
		case seconds < flatOut:
			c.report(Warning, kind, addr,
				fmt.Sprintf("%s, which nobody can reach: a whole lap at top speed takes %d:%02d",
					is, flatOut/60, flatOut%60),
				`use the time of a good lap, which "revs test" reports`)
		case i == noviceClass && seconds > secondsAt(walkingPace):
			c.report(Warning, kind, addr, is+", which anybody can beat without leaving first gear",
				`use the time of a good lap, which "revs test" reports`)
		}
	}
}

// fromBCD returns the value of two digits of binary-coded decimal.
func fromBCD(b byte) int { return 10*int(b>>4) + int(b&0x0F) }

// checkFieldFits warns if the cars, as they are spread out for qualifying, go more than once round the lap.
func (c *checker) checkFieldFits(lap int) {
	const gaps = 19
	spacing := int(c.Settings().CarSpacing)
	if widest := (lap-1)/gaps - 1; spacing > widest && widest >= 0 && !c.hasProblem("car-spacing") {
		c.report(Warning, "car-spacing", addrCarSpacing,
			fmt.Sprintf("the car spacing is %d, which spreads the cars over more than the lap's %d segments",
				spacing, lap),
			fmt.Sprintf("use at most %d", widest))
	}
}
