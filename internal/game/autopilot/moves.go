package autopilot

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/game"
)

// InOrder makes some moves, one after another. It stops at the first that fails, and returns its error.
func InOrder(moves ...func() error) error {
	for _, move := range moves {
		if err := move(); err != nil {
			return err
		}
	}
	return nil
}

// Practise goes through the menus to the start of practice.
func (p *Pilot) Practise() error {
	p.session.Menus.Practice()
	return p.Hold(game.Controls{})
}

// JoinRace enters a competition and retires from qualifying, which puts the car at the back of the grid.
//
// The pilot stays behind the other cars, but can still hit one where the road loops back over itself. In
// this race it undoes any hit that puts a car out, so that all of them can finish.
func (p *Pilot) JoinRace() error {
	p.sparesRivals = true
	p.session.Menus.Qualify()
	if err := p.Hold(game.Controls{}); err != nil {
		return err
	}
	p.session.Menus.Race()
	return p.visitMenus(game.Retire)
}

// PitStop stops, goes to the pits, and comes out again.
func (p *Pilot) PitStop() error {
	if err := p.Stop(); err != nil {
		return err
	}
	p.session.Menus.LeavePits()
	return p.visitMenus(game.Pits)
}

// visitMenus holds a button until the game leaves the track, and then runs until the car is back on it.
// The caller must have started a script to answer the menus.
func (p *Pilot) visitMenus(button game.Buttons) error {
	p.session.Inputs.Hold(game.Controls{Buttons: button})
	if err := game.RunToMenus(p.session); err != nil {
		return err
	}
	p.controller.last = game.Controls{}
	if button == game.Retire {
		p.loops = 0 // The car will be put somewhere new, which must not count as travelling.
	}
	return p.Hold(game.Controls{})
}

// Race drives as fast as it can, until done.
func (p *Pilot) Race(done func() bool) error { return p.driveWithRetries(p.racingAim, done) }

// DriveGently drives along the middle of the road for some segments, in the direction that the car faces.
func (p *Pilot) DriveGently(segments int) error {
	const topSpeed = 110
	if p.careful {
		if err := p.rejoin(); err != nil {
			return err
		}
	}
	direction := p.facing()
	next := func() aim { return p.gentleAim(direction, p.gentleSpeed(topSpeed)) }
	return p.driveWithRetries(next, p.hasTravelled(direction*segments))
}

// facing returns the direction round the road in which the car faces.
func (p *Pilot) facing() int {
	if p.car.Backwards {
		return backwards
	}
	return forwards
}

// hasTravelled returns a function that reports whether the car has gone some segments from where it is
// now. A negative number of segments is backwards.
func (p *Pilot) hasTravelled(segments int) func() bool {
	goal := p.travelled + segments
	return func() bool { return (p.travelled-goal)*segments >= 0 }
}

// Stop brakes to a halt on the line that the car was following, and leaves it in neutral.
func (p *Pilot) Stop() error {
	const stoppedSpeed = 0.1
	direction := p.facing()
	if p.car.Forward < 0 {
		direction = -direction
	}
	next := func() aim { return p.aimAlong(p.line, direction, 0) }
	stopped := func() bool { return math.Abs(p.car.Forward) < stoppedSpeed && p.car.Gear == neutralGear }
	return p.driveRegardless("would not stop", next, stopped)
}

// ReverseAcross stops just past the start of a nearby segment, backs across it, and drives on.
func (p *Pilot) ReverseAcross(segment int) error {
	const (
		reverseSpeed = 30
		clearance    = 6 // segments by which to pass the place each way
	)
	segmentsToGo := func() int { return p.SegmentsBetween(p.segment(), segment) }
	drivePast := func() error { return p.DriveGently(max(segmentsToGo()+1, 0)) }
	backAcross := func() error {
		next := func() aim { return p.gentleAim(backwards, -p.gentleSpeed(reverseSpeed)) }
		return p.driveWithRetries(next, p.hasTravelled(segmentsToGo()-clearance))
	}
	driveOn := func() error { return p.DriveGently(2 * clearance) }
	return InOrder(p.Stop, drivePast, p.Stop, backAcross, p.Stop, driveOn)
}

// TurnRound stops and turns to face the other way. It shunts to and fro if the road is too narrow.
func (p *Pilot) TurnRound() error {
	const (
		speed      = 9
		fullLock   = 1.0 / 250 // as a curvature
		edgeMargin = 70        // units inside the verge at which to shunt the other way
		tolerance  = 0.5       // radians from the road's direction at which the turn is done
	)
	if err := p.Stop(); err != nil {
		return err
	}
	direction := -p.facing()
	shunt := 1.0 // 1 in a forward gear, and -1 in reverse

	next := func() aim {
		at, segment := p.locate(p.car), p.segment()
		soon := at + cmplx.Rect(shunt*speed, p.car.Heading)
		if p.beyondVerge(soon, segment) > max(-edgeMargin, p.beyondVerge(at, segment)) {
			shunt = -shunt
		}
		// The lock goes by the way that the car rolls, so it stays on until the last shunt has stopped.
		lock := shunt * fullLock
		if math.Abs(p.car.Forward) > 1 {
			lock = math.Copysign(fullLock, p.car.Forward)
		}
		return aim{curvature: lock, speed: shunt * speed}
	}
	turned := func() bool { return p.angleToRoad(direction) < tolerance }
	return p.driveRegardless(CannotTurn, next, turned)
}

// Crash leaves the road and drives into the fence. The game then puts the car back on the road.
func (p *Pilot) Crash() error {
	if err := p.Stop(); err != nil {
		return err
	}
	// A glancing blow only spins the car, and may leave it stranded. So the pilot tries the outside of any
	// bend first, and if that fails it rewinds and tries the other side.
	stopped := p.Checkpoint()
	outside := math.Copysign(1, p.middle.Curvature(p.segment()))
	err := p.headForFence(outside)
	if !isMishap(err) {
		return err
	}
	p.Rewind(stopped)
	return p.headForFence(-outside)
}

// headForFence drives straight out from the road until the car crashes. side is 1 for the left, and -1 for
// the right.
func (p *Pilot) headForFence(side float64) error {
	const (
		speed     = 25
		lookAhead = 3 * wheelbase
		maxTurn   = 1 // radians
	)
	next := func() aim {
		at, segment := p.locate(p.car), p.segment()
		outwards := scaled(p.left[segment]-p.right[segment], side)
		turn := clamp(cmplx.Phase(relativeTo(p.car.Heading, outwards)), -maxTurn, maxTurn)
		target := at + cmplx.Rect(lookAhead, p.car.Heading+turn)
		return aim{curvature: curvatureTo(at, p.car.Heading, target), speed: speed}
	}
	crashesBefore := p.car.Crashes
	crashed := func() bool { return p.car.Crashes > crashesBefore }
	return p.driveRegardless("could not find the fence", next, crashed)
}
