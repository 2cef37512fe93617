package design

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// This file tells the other drivers how fast to go and where to steer.
//
// They have no physics, and simply advance along the right verge. They brake only in a straight
// section, down to the speed that it names. They then keep to that speed through any following
// sections that have the SpeedLimit flag.

// These are speeds, in the engine's measure for the other drivers.
const (
	// speedScale is the speed at which they cover one segment in each driving loop.
	speedScale = 128
	// slowestLimit is the lowest limit that they are given.
	slowestLimit = 24
	// flatOut is a speed that hardly any of them reaches.
	flatOut = 160
	// noLimit is a limit that never slows them.
	noLimit = math.MaxUint8
	// brakingRate is the speed that they lose in a loop of braking.
	brakingRate = 4
)

// findLimits sets the other drivers' highest speed at each segment. That is the author's speed if
// there is one. Otherwise it is cornerPercent of what the player's car can do on the racing line.
func (c *course) findLimits(cornerPercent int) {
	const kphPerMetrePerSecond = 3.6
	c.limits = c.limits[:0]
	for i := range c.road {
		unitsPerLoop := c.cornerSpeeds[i] * float64(cornerPercent) / 100
		if kph := c.given[c.pieceAt(i)].Speed; kph != nil {
			unitsPerLoop = *kph / kphPerMetrePerSecond / trackfile.MetresPerUnit * racing.LoopSeconds
		}
		limit := round(unitsPerLoop / c.unitsPerSegment[i] * speedScale)
		c.limits = append(c.limits, clamp(limit, slowestLimit, noLimit))
	}
}

// limit returns the other drivers' highest speed for a section. A straight counts only if the author
// gave it a speed, since the racing line curves there only because of the corners at its ends.
func (c *course) limit(s section) int {
	limit := noLimit
	for i := s.start; i < s.end; i++ {
		if p := c.given[c.pieceAt(i)]; !p.isStraight() || p.Speed != nil {
			limit = min(limit, c.limits[i])
		}
	}
	return limit
}

// markCorners sets the curved flags for the generated layout. There the flag does not affect the
// shape. It decides only where the other drivers may brake, how they steer, and where markers stand.
func (c *course) markCorners(sections []section) {
	const muchSlower = 0.8
	for i, s := range sections {
		speed := min(c.limit(s), flatOut)
		isCorner := speed < flatOut || c.firstBend(s) != neither
		// A corner is left unmarked if they must brake in it for a slower one, and have room to.
		nextSpeed := c.limit(sections[(i+1)%len(sections)])
		mustBrake := float64(nextSpeed) < muchSlower*float64(speed)
		canBrake := brakingRate*s.length() >= speed-nextSpeed
		brakesHere := mustBrake && canBrake
		sections[i].curved = isCorner && !brakesHere
	}
	// They need at least one section to brake in.
	if !slices.ContainsFunc(sections, func(s section) bool { return !s.curved }) {
		fastest := slices.MaxFunc(sections, func(a, b section) int { return c.limit(a) - c.limit(b) })
		sections[slices.Index(sections, fastest)].curved = false
	}
}

// guide holds the other drivers' instructions for a section.
type guide struct {
	// limited becomes the section's SpeedLimit flag.
	limited bool
	// turn and speed become the fields of those names in a trackfile.Section.
	turn, speed byte
	steering    trackfile.Steering
}

// turnInLead returns how many segments before the end of a section the other drivers turn in
// for the next section.
func turnInLead(s section) int {
	const inCurve, inStraight = 1, 5
	if s.curved {
		return inCurve
	}
	return min(inStraight, s.length()-1)
}

// guides returns the other drivers' instructions for each section.
func (c *course) guides(sections []section) []guide {
	guides := c.planBraking(sections)
	count := len(sections)
	for i, s := range sections {
		if s.curved {
			c.steerThroughCorner(&guides[i], sections[(i+count-1)%count], s, sections[(i+1)%count])
		} else {
			guides[i].steering = c.steerAlongStraight(sections, i)
		}
	}
	return guides
}

// planBraking returns guides that say where to brake and to what speed, but have no steering yet.
// It works backwards through two laps, since the last straight brakes for the first corner.
func (c *course) planBraking(sections []section) []guide {
	count := len(sections)
	guides := make([]guide, count)
	// entrySpeed is the highest speed at which they may enter the section after this one.
	entrySpeed := noLimit
	for n := 2*count - 1; n >= 0; n-- {
		i := n % count
		s, g := sections[i], &guides[i]
		if s.curved {
			// They cannot brake in a curve, so they take it at the speed for whatever follows.
			// If that is a straight, they are allowed a little more.
			if next := sections[(i+1)%count]; !next.curved && entrySpeed < flatOut {
				entrySpeed += (flatOut - entrySpeed) / 4
			}
			entrySpeed = min(entrySpeed, c.limit(s))
			g.limited = entrySpeed < flatOut
			continue
		}
		g.turn = byte(s.length() - turnInLead(s))
		g.speed = noLimit
		if entrySpeed < flatOut {
			g.speed = byte(entrySpeed)
		}
		entrySpeed = min(entrySpeed+brakingRate*int(g.turn), c.limit(s))
	}
	return guides
}

// newSteering returns the steering that moves a car towards a side by some amount in each loop.
// The road is 256 wide in that measure.
func newSteering(amount int, towards side) trackfile.Steering {
	const (
		toTheRight  = 0x01
		unscaled    = 0x02
		amountShift = 2
		mostAmount  = 63
	)
	if towards == neither {
		return unscaled
	}
	s := trackfile.Steering(min(amount, mostAmount)<<amountShift | unscaled)
	if towards == right {
		s |= toTheRight
	}
	return s
}

// steerAlongStraight returns the steering for section i, which is a straight. By default it takes
// the other drivers to the outside of the next corner.
func (c *course) steerAlongStraight(sections []section, i int) trackfile.Steering {
	const (
		distanceAcross     = 200
		gentlest, briskest = 3, 16
	)
	nextBend := neither
	for ahead := 1; ahead < len(sections) && nextBend == neither; ahead++ {
		nextBend = c.firstBend(sections[(i+ahead)%len(sections)])
	}
	s := sections[i]
	towards := parseSide(c.choices(s).line, nextBend.opposite())
	return newSteering(clamp(distanceAcross/s.length(), gentlest, briskest), towards)
}

// steerThroughCorner sets the guide for section s, which is a curve. It takes the other drivers in
// to the apex and out again.
func (c *course) steerThroughCorner(g *guide, before, s, after section) {
	const (
		distanceAcross     = 190
		gentlest, briskest = 1, 30
		// The rest are numbers of segments. The margin ends a turn before the next section's begins.
		margin        = 3
		longestRunOut = 8
		longestSteer  = 120
	)
	towards := parseSide(c.choices(s).line, c.firstBend(s))
	if towards == neither {
		return
	}
	total := turnInLead(before) + s.length() - margin
	if !after.curved {
		total += min(longestRunOut, (after.length()-turnInLead(after))/2)
	}
	in := min(turnInLead(before)+s.length()/2, total, longestSteer)
	out := min(total-in, longestSteer)
	// They stay on the inside if the next corner turns the same way.
	if after.curved && c.firstBend(after) == towards {
		in = min(total, longestSteer)
		out = 0
	}
	if in <= 0 {
		return
	}
	loopsToApex := max(in*speedScale/min(c.limit(s), speedScale), 1)
	g.turn = byte(in + out)
	g.speed = byte(out)
	g.steering = newSteering(clamp(distanceAcross/loopsToApex, gentlest, briskest), towards)
}
