package autopilot

import (
	"context"
	"errors"
	"math"

	"github.com/revs-emu/revs/internal/game"
)

// Parked is an opening that leaves the car standing on the road in practice, in neutral with its motor running.
type Parked struct {
	*Opening
	// Metres is how far the car is from the start line.
	Metres float64
	// Obstacle is what kept the car from the place that was asked for, or nil if nothing did.
	Obstacle *Mishap
}

// Park finds the inputs that drive to a place, which is some metres from the start line. If the pilot cannot
// get that far, it parks a little before the trouble.
func Park(ctx context.Context, c game.Config, metres float64) (Parked, error) {
	const beforeTrouble = 20 // segments
	p, err := start(ctx, c)
	if err != nil {
		return Parked{}, err
	}
	if err := p.Practise(); err != nil {
		return Parked{}, err
	}
	outset := p.Checkpoint()
	lap := len(p.road)
	goal := c.Track.StartSegment() + int(math.Round(math.Mod(metres/game.SegmentMetres, float64(lap))))

	var parked Parked
	err = p.parkAfter(wrap(goal-p.segment(), lap))
	if errors.As(err, &parked.Obstacle) {
		reached := p.travelled
		p.Rewind(outset)
		p.Retries = 0
		err = p.parkAfter(max(reached-beforeTrouble, 0))
	}
	if err != nil {
		return Parked{}, err
	}
	parked.Opening, err = p.handOver()
	parked.Metres = game.MetresFromLine(c.Track, p.car.Place)
	return parked, err
}

// parkAfter races for some segments, and stops in the middle of the road with the motor running.
func (p *Pilot) parkAfter(segments int) error {
	const (
		approach     = 16  // segments in which to move from the racing line to the middle
		deceleration = 0.9 // the speed lost in each loop
		arrivalSpeed = 12
		segmentUnits = 120
	)
	goal := p.travelled + segments
	next := func() aim {
		left := max(goal-p.travelled-1, 0)
		a := p.racingAim()
		if left < approach {
			a = p.gentleAim(forwards, a.speed)
		}
		// This is the speed from which the car can brake in time: v² = u² + 2as.
		a.speed = min(a.speed, math.Sqrt(arrivalSpeed*arrivalSpeed+2*deceleration*segmentUnits*float64(left)))
		return a
	}
	drive := func() error { return p.driveWithRetries(next, func() bool { return p.travelled >= goal }) }
	return InOrder(drive, p.Stop, p.startMotor)
}

// startMotor works the starter of a standing car until the motor runs.
func (p *Pilot) startMotor() error {
	standStill := func() aim { return aim{} }
	return p.driveRegardless("would not start", standStill, func() bool { return p.car.Running })
}
