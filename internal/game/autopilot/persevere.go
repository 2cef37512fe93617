package autopilot

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
)

// Persevere makes some moves in order. If they end in a mishap, it undoes them and makes them again with
// care: more slowly, and getting back on the road before each drive. Moves that succeed the first time are
// driven exactly as they would be without it.
func (p *Pilot) Persevere(moves ...func() error) error { return p.persevere(0, moves) }

// PersevereAnywhere is like Persevere, for moves that need not be made where the car is. If care is not
// enough, it drives on to an easier stretch of road and tries there.
func (p *Pilot) PersevereAnywhere(moves ...func() error) error {
	const otherPlaces = 3
	return p.persevere(otherPlaces, moves)
}

// persevere tries some moves as they are, then with care, and then with care at some other places. If every
// try fails it repeats the first, so that the mishap and the car are those of the plain moves.
func (p *Pilot) persevere(otherPlaces int, moves []func() error) error {
	outset := p.Checkpoint()
	factors := slices.Clone(p.speedFactor)
	retries := p.Retries
	undo := func() {
		p.Rewind(outset)
		copy(p.speedFactor, factors)
		p.planSpeeds()
		p.Retries = retries
	}
	if err := InOrder(moves...); !isMishap(err) {
		return err
	}
	for places := range otherPlaces + 1 {
		undo()
		if err := p.tryWithCare(places, moves); !isMishap(err) {
			return err
		}
	}
	undo()
	return InOrder(moves...)
}

func isMishap(err error) bool {
	var mishap *Mishap
	return errors.As(err, &mishap)
}

// tryWithCare moves on by some easy places, and then makes some moves with care.
func (p *Pilot) tryWithCare(places int, moves []func() error) error {
	p.careful = true
	defer func() { p.careful = false }()
	moveOn := func() error { return p.DriveGently(p.segmentsToEasyRoad()) }
	for range places {
		if err := InOrder(p.Stop, moveOn); err != nil {
			return err
		}
	}
	return InOrder(moves...)
}

// segmentsToEasyRoad returns the distance to the start of the straightest and flattest stretch among those
// a little way ahead.
func (p *Pilot) segmentsToEasyRoad() int {
	const (
		nearest, furthest = 20, 100 // segments
		stretch           = 20      // segments in which to stop and make a move
		slopePerBend      = 10.0    // A slope of this many per cent is as hard as a bend of radius bendUnits.
		bendUnits         = 2600
	)
	best, least := nearest, math.Inf(1)
	for ahead := nearest; ahead <= furthest; ahead++ {
		difficulty := 0.0
		for i := range stretch {
			segment := p.segment() + p.facing()*(ahead+i)
			difficulty += math.Abs(p.middle.Curvature(segment)) * bendUnits
			difficulty += math.Abs(p.Gradient(segment)) / slopePerBend
		}
		if difficulty < least {
			best, least = ahead, difficulty
		}
	}
	return best
}

// rejoin crawls back to the road, if the car is not well on it and pointing along it. A turn or a stop can
// leave the car on the grass, where ordinary driving would give up at once.
func (p *Pilot) rejoin() error {
	const (
		speed      = 12
		edgeMargin = 40  // units inside the verge
		tolerance  = 0.4 // radians from the road's direction
	)
	direction := p.facing()
	next := func() aim { return p.aimAlong(p.middle, direction, speed) }
	rejoined := func() bool {
		onRoad := p.beyondVerge(p.locate(p.car), p.segment()) < -edgeMargin
		return onRoad && p.angleToRoad(direction) < tolerance && p.trouble(p.car.Crashes) == ""
	}
	return p.driveRegardless("could not get back on the road", next, rejoined)
}

// angleToRoad returns the angle between the car's heading and a direction round the road, in radians. It is
// never negative.
func (p *Pilot) angleToRoad(direction int) float64 {
	segment := p.segment()
	along := p.middle.At(segment+direction) - p.middle.At(segment-direction)
	return math.Abs(cmplx.Phase(relativeTo(p.car.Heading, along)))
}

// gentleSpeed returns the top speed for a gentle move, which is lower while the pilot is taking care.
func (p *Pilot) gentleSpeed(usual float64) float64 {
	const carefulShare = 0.5
	if p.careful {
		return carefulShare * usual
	}
	return usual
}
