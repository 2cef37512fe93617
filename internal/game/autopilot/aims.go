package autopilot

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/racing"
)

// aimAlong returns the aim that follows a line in a direction. The car steers for a point on the line that
// is further ahead the faster it goes.
func (p *Pilot) aimAlong(line racing.Ring, direction int, speed float64) aim {
	const (
		minLookAhead   = 260 // units
		lookAheadLoops = 4.2
	)
	p.line = line
	at := p.locate(p.car)
	lookAhead := max(minLookAhead, lookAheadLoops*math.Abs(p.car.Forward))
	target := pointAhead(line, at, p.segment(), direction, lookAhead)
	return aim{curvature: curvatureTo(at, p.car.Heading, target), speed: speed}
}

// racingAim returns the aim that follows the racing line at full speed, but stays behind any car ahead.
func (p *Pilot) racingAim() aim {
	const (
		gap          = 8 // segments to keep behind a rival
		closingSpeed = 3 // the extra speed allowed for each segment beyond that gap
	)
	n, segment := len(p.road), p.segment()
	speed := min(p.topSpeed[(segment+1)%n], p.topSpeed[(segment+2)%n])
	for _, rival := range p.session.Telemetry.Rivals() {
		if ahead := p.SegmentsBetween(segment, p.Index(rival.Place)); ahead >= 0 {
			followingSpeed := rival.Speed + closingSpeed*float64(ahead-gap)
			speed = min(speed, max(followingSpeed, 0))
		}
	}
	if p.session.Telemetry.OnTheGrid() {
		speed = 0
	}
	return p.aimAlong(p.racingLine, forwards, speed)
}

// gentleAim returns the aim that follows the middle of the road in a direction, slowing well ahead of each
// bend. topSpeed is negative to drive in reverse gear.
func (p *Pilot) gentleAim(direction int, topSpeed float64) aim {
	const (
		cornerShare  = 0.75 // of the speed at which a bend could be taken
		lookAhead    = 24   // segments
		margin       = 2    // segments before a bend by which to have slowed down
		deceleration = 1.2  // the speed lost in each loop
		grassSpeed   = 16
	)
	speed := math.Abs(topSpeed)
	segment := p.segment()
	for ahead := range lookAhead {
		i := wrap(segment+direction*ahead, len(p.road))
		limit := cornerShare * racing.CornerSpeed(p.middle.Curvature(i)) * p.speedFactor[i]
		segmentLength := cmplx.Abs(p.middle.At(i+1) - p.middle[i])
		brakingSegments := float64(max(ahead-margin, 0))
		// This is the speed from which the car can brake to the limit in time: v² = u² + 2as.
		speed = min(speed, math.Sqrt(limit*limit+2*deceleration*segmentLength*brakingSegments))
	}
	if p.car.OnGrass { // It may be, after turning round.
		speed = min(speed, grassSpeed)
	}
	return p.aimAlong(p.middle, direction, math.Copysign(speed, topSpeed))
}
