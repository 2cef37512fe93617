package autopilot

import (
	"errors"
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
)

// follow aims along a line in a direction, 1 or -1.
func (p *Pilot) follow(line ring, direction int, speed float64) aim {
	const nearest, loopsAhead = 260, 4.2
	p.line = line
	at, segment := p.locate(p.car), p.Index(p.car.Place)
	target := pointAhead(line, at, segment, direction, max(nearest, loopsAhead*math.Abs(p.car.Forward)))
	return aim{pursue(at, p.car.Heading, target), speed}
}

// race aims round the racing line, staying behind any car ahead.
func (p *Pilot) race() aim {
	const gap, closing = 8, 3
	n, segment := len(p.road), p.Index(p.car.Place)
	speed := min(p.topSpeed[(segment+1)%n], p.topSpeed[(segment+2)%n])
	for _, rival := range p.s.Telemetry.Rivals() {
		if ahead := p.SegmentsBetween(segment, p.Index(rival.Place)); ahead >= 0 {
			speed = min(speed, max(rival.Speed+closing*float64(ahead-gap), 0))
		}
	}
	if p.s.Telemetry.OnTheGrid() {
		speed = 0
	}
	return p.follow(p.fastest, 1, speed)
}

// potter aims gently along the middle of the road.
func (p *Pilot) potter(direction int, top float64) aim {
	const share, window, slowing, onGrass = 0.75, 24, 1.2, 16
	speed, segment := math.Abs(top), p.Index(p.car.Place)
	for ahead := range window {
		i := wrap(segment+direction*ahead, len(p.road))
		limit := share * racing.CornerSpeed(p.middle.Curvature(i)) * p.caution[i]
		speed = min(speed, math.Sqrt(limit*limit+2*slowing*cmplx.Abs(p.middle.At(i+1)-p.middle[i])*float64(max(ahead-2, 0))))
	}
	if p.car.OnGrass { // as it may be after turning round
		speed = min(speed, onGrass)
	}
	return p.follow(p.middle, direction, math.Copysign(speed, top))
}

// Practise works the menus into practice.
func (p *Pilot) Practise() error {
	p.s.Menus.Practice()
	return p.Hold(game.Controls{})
}

// JoinRace enters a competition, gives up qualifying, and goes to the back of the grid.
func (p *Pilot) JoinRace() error {
	p.s.Menus.Qualify()
	if err := p.Hold(game.Controls{}); err != nil {
		return err
	}
	p.s.Menus.Race()
	return p.leaveTrack(game.Retire)
}

// leaveTrack holds the keys that go to the menus until they come, and then waits for the track.
func (p *Pilot) leaveTrack(keys game.Buttons) error {
	p.s.Inputs.Hold(game.Controls{Buttons: keys})
	if err := game.RunToMenus(p.s); err != nil {
		return err
	}
	p.last = game.Controls{}
	if keys == game.Retire {
		p.loops = 0 // the car is somewhere new
	}
	return p.Hold(p.last)
}

// Race drives as fast as it can until done.
func (p *Pilot) Race(done func() bool) error { return p.drive(p.race, done) }

// gone says when the car has travelled some segments from here, forwards or backwards.
func (p *Pilot) gone(segments int) func() bool {
	goal := p.travelled + segments
	return func() bool { return (p.travelled-goal)*segments >= 0 }
}

// DriveGently drives gently along the road for some segments, in the direction that the car faces.
func (p *Pilot) DriveGently(segments int) error {
	const speed = 110
	direction := 1
	if p.car.Backwards {
		direction = -1
	}
	return p.drive(func() aim { return p.potter(direction, speed) }, p.gone(direction*segments))
}

// Stop brakes to a halt on the line that the car was following.
func (p *Pilot) Stop() error {
	direction := 1
	if p.car.Backwards != (p.car.Forward < 0) {
		direction = -1
	}
	return p.until("would not stop", func() aim { return p.follow(p.line, direction, 0) },
		func() bool { return math.Abs(p.car.Forward) < 0.1 && p.car.Gear == neutral })
}

// ReverseAcross stops just past the start of a nearby segment, backs across it, and drives on.
func (p *Pilot) ReverseAcross(segment int) error {
	const speed, beyond = 30, 6
	toGo := func() int { return p.SegmentsBetween(p.Index(p.car.Place), segment) }
	return InOrder(
		p.Stop,
		func() error { return p.DriveGently(max(toGo()+1, 0)) },
		p.Stop,
		func() error { return p.drive(func() aim { return p.potter(-1, -speed) }, p.gone(toGo()-beyond)) },
		p.Stop,
		func() error { return p.DriveGently(2 * beyond) },
	)
}

// InOrder makes moves until one fails.
func InOrder(moves ...func() error) error {
	for _, move := range moves {
		if err := move(); err != nil {
			return err
		}
	}
	return nil
}

// TurnRound stops and turns to face the other way, going to and fro if it must.
func (p *Pilot) TurnRound() error {
	const speed, lock, edge, aligned = 9, 1.0 / 250, -70, 0.5
	if err := p.Stop(); err != nil {
		return err
	}
	direction, gear := -1, 1.0
	if p.car.Backwards {
		direction = 1
	}
	along := func() point {
		i := p.Index(p.car.Place)
		return p.middle.At(i+direction) - p.middle.At(i-direction)
	}
	return p.until("could not turn round", func() aim {
		at, i := p.locate(p.car), p.Index(p.car.Place)
		if next := at + cmplx.Rect(gear*speed, p.car.Heading); p.offRoad(next, i) > max(edge, p.offRoad(at, i)) {
			gear = -gear
		}
		// Keep the lock on until the car has stopped going the old way.
		if moving := p.car.Forward; math.Abs(moving) > 1 {
			return aim{math.Copysign(lock, moving), gear * speed}
		}
		return aim{gear * lock, gear * speed}
	}, func() bool { return math.Abs(cmplx.Phase(along()*cmplx.Rect(1, -p.car.Heading))) < aligned })
}

// Crash leaves the road and drives at the fence. The game then starts the car again.
func (p *Pilot) Crash() error {
	if err := p.Stop(); err != nil {
		return err
	}
	// It tries the outside of any bend first. A glancing blow only spins the car, which may then be stranded.
	stopped, side := p.Checkpoint(), math.Copysign(1, p.middle.Curvature(p.Index(p.car.Place)))
	err := p.headForFence(side)
	if mishap := new(Mishap); errors.As(err, &mishap) {
		p.Rewind(stopped)
		err = p.headForFence(-side)
	}
	return err
}

// headForFence goes to the left for a side of 1, and to the right for -1.
func (p *Pilot) headForFence(side float64) error {
	const speed, far = 25, 3
	crashes := p.car.Crashes
	return p.until("could not find the fence", func() aim {
		i := p.Index(p.car.Place)
		at, outwards := p.locate(p.car), (p.left[i]-p.right[i])*complex(side, 0)
		turn := cmplx.Phase(outwards * cmplx.Rect(1, -p.car.Heading))
		return aim{pursue(at, p.car.Heading, at+cmplx.Rect(far*wheelbase, p.car.Heading+clamp(turn, -1, 1))), speed}
	}, func() bool { return p.car.Crashes > crashes })
}

// PitStop stops, goes to the pits, and comes out again.
func (p *Pilot) PitStop() error {
	if err := p.Stop(); err != nil {
		return err
	}
	p.s.Menus.LeavePits()
	return p.leaveTrack(game.Pits)
}

// until follows aims, whatever happens to the car, for up to a minute.
func (p *Pilot) until(failure string, next func() aim, done func() bool) error {
	const patience = 600
	for loops := 0; !done(); loops++ {
		if loops == patience {
			return &Mishap{What: failure}
		}
		if err := p.steer(next()); err != nil {
			return err
		}
	}
	return nil
}
