package autopilot

import (
	"context"
	"errors"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Drive returns the inputs that take a new session to practice, and then drive it for as long as ctx lasts.
//
// The pilot works in a session of its own, which runs ahead in a goroutine. It hands over inputs only when
// it can no longer rewind past them, so the caller's session sees none of its failed tries. If the pilot
// gives up, the inputs end, and the source calls gaveUp with the reason when it is asked for more.
func Drive(ctx context.Context, c game.Config, gaveUp func(*Mishap, game.Place)) (replay.Source, error) {
	p, err := start(ctx, c)
	if err != nil {
		return nil, err
	}
	return p.raceAhead(p.Practise, gaveUp), nil
}

// raceAhead makes a first move and then races, in a goroutine. It returns the inputs as [Drive] does.
func (p *Pilot) raceAhead(first func() error, gaveUp func(*Mishap, game.Place)) replay.Source {
	const bufferSize = 512
	events := make(chan replay.Event, bufferSize)
	p.publish = func(final []replay.Event) {
		for _, e := range final {
			select {
			case events <- e:
			case <-p.ctx.Done():
			}
		}
	}

	var mishap *Mishap // It is safe to read once events is closed.
	go func() {
		defer close(events)
		never := func() bool { return false }
		err := InOrder(first, func() error { return p.Race(never) })
		// Only a mishap needs reporting. If there was a fault, the inputs will bring the caller's session to it.
		errors.As(err, &mishap)
		p.session.Inputs.Hold(game.Controls{})
		p.publish(p.Events)
	}()

	return func() (replay.Event, bool) {
		e, more := <-events
		if !more && mishap != nil {
			gaveUp(mishap, p.car.Place)
		}
		return e, more
	}
}

// TimeLap drives a flying lap in practice. It returns the number of driving loops in the lap, and the
// seconds that they would take on a real machine.
func TimeLap(ctx context.Context, c game.Config) (loops int, seconds float64, err error) {
	const runUp = 100 // segments in which to get up to speed
	p, err := start(ctx, c)
	if err != nil {
		return 0, 0, err
	}
	if err := p.Practise(); err != nil {
		return 0, 0, err
	}
	if err := p.Race(p.hasTravelled(runUp + len(p.road))); err != nil {
		return 0, 0, err
	}
	lap := p.LastLap()
	cycles := p.session.Cycles() - lap[0].Cycle
	return len(lap), float64(cycles) / bbc.ClockRate, nil
}

// start finds a track's road, and returns a pilot for a new session on it.
func start(ctx context.Context, c game.Config) (*Pilot, error) {
	if c.Engine.Name == game.Scout {
		return nil, game.ErrNeedsEngine
	}
	s, err := game.Start(c)
	if err != nil {
		return nil, err
	}
	return OnRoad(ctx, s)
}

// OnRoad finds the road of a session's track, and returns a pilot for the session, which must not yet have run.
func OnRoad(ctx context.Context, s *game.Session) (*Pilot, error) {
	road, err := game.FindRoad(s.Config)
	if err != nil {
		return nil, err
	}
	if len(road) == 0 {
		return nil, errors.New("the track has no road to drive")
	}
	return New(ctx, s, NewCourse(road)), nil
}
