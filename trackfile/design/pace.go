package design

// The other drivers gather speed slowly, and take a whole section at one speed, so a twisting
// road costs them far more than it costs the player. This file finds how much help they need
// for their laps to compare with the player's as they do on the released tracks.

// usualBaseSpeeds holds Silverstone's base speed for each class.
var usualBaseSpeeds = [3]byte{134, 146, 152}

// allowance is an amount of help for the other drivers.
type allowance struct {
	// cornerPercent is their speed in corners, as a percentage of what the player's car can do.
	cornerPercent int
	// boost is added to their base speeds.
	boost byte
}

// allowances is in order from the least help to the most. The engine stops a car dead at a speed
// of 190, which limits the boost.
var allowances = []allowance{
	{96, 0}, {100, 0}, {104, 0}, {108, 0}, {110, 3}, {112, 6}, {114, 9}, {116, 12}, {118, 16},
	{124, 16}, {130, 16}, {137, 16}, {145, 16}, {155, 16}, {170, 16},
}

// matchPace finds the least allowance with which a Novice laps in nearly as few driving loops as
// goodLap. It leaves the course's limits set for that allowance, and returns the base speeds.
func (c *course) matchPace(sections []section, goodLap float64) (speeds [3]byte) {
	const nearly = 1.02
	for _, a := range allowances {
		c.findLimits(a.cornerPercent)
		for class, usual := range usualBaseSpeeds {
			speeds[class] = usual + a.boost
		}
		if rivalLap(sections, c.guides(sections), int(speeds[novice])) <= round(nearly*goodLap) {
			break
		}
	}
	return speeds
}

// rivalLap returns the number of driving loops in a flying lap by one of the other drivers, alone
// on the road.
func rivalLap(sections []section, guides []guide, baseSpeed int) int {
	r := rival{baseSpeed: baseSpeed, limit: noLimit}
	r.driveLap(sections, guides) // The first lap is from a standing start.
	return r.driveLap(sections, guides)
}

// rival is a model of the way that the engine moves one of the other drivers.
type rival struct {
	baseSpeed int
	// fineSpeed is the speed, times 256.
	fineSpeed int
	// limit is the speed that the last straight named.
	limit int
	// progress is the number of segments driven in this section, times speedScale.
	progress int
}

func (r *rival) speed() int { return r.fineSpeed >> 8 }

// driveLap drives a lap, and returns the number of driving loops that it took.
func (r *rival) driveLap(sections []section, guides []guide) (loops int) {
	for i, s := range sections {
		for r.progress < s.length()*speedScale {
			r.changeSpeed(s, guides[i])
			r.progress += max(r.speed(), 1)
			loops++
		}
		r.progress -= s.length() * speedScale
	}
	return loops
}

// changeSpeed brakes, accelerates or holds the speed, for one driving loop in a section.
func (r *rival) changeSpeed(s section, g guide) {
	const (
		// Acceleration is in proportion to the speed that is still to be gained.
		response = 4
		// Below crawl, a car accelerates as it would at launchSpeed.
		crawl, launchSpeed = 60, 22
	)
	straight := !s.curved
	if straight {
		r.limit = int(g.speed)
	}
	speed := r.speed()
	atLimit := speed >= r.limit
	segmentsToTurn := int(g.turn) - r.progress/speedScale
	loopsToBrake := (speed-r.limit)/brakingRate + 1
	switch {
	case atLimit && g.limited, atLimit && straight && segmentsToTurn <= 0:
		// The speed is held.
	case atLimit && straight && segmentsToTurn <= loopsToBrake:
		r.fineSpeed -= brakingRate << 8
	case speed < crawl:
		r.fineSpeed += response * (r.baseSpeed - launchSpeed)
	default:
		r.fineSpeed += response * (r.baseSpeed - speed)
	}
}
