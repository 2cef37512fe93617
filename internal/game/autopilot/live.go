package autopilot

import (
	"context"
	"errors"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// start finds the road, and takes the wheel of a new session.
func start(ctx context.Context, c game.Config) (*Pilot, error) {
	if c.Engine.Name == game.Scout {
		return nil, game.ErrNeedsEngine
	}
	road, err := game.FindRoad(c)
	if err != nil {
		return nil, err
	} else if len(road) == 0 {
		return nil, errors.New("the track has no road to drive")
	}
	s, err := game.Start(c)
	if err != nil {
		return nil, err
	}
	return New(ctx, s, NewCourse(road)), nil
}

// Drive gives the inputs that take a new session to practice and drive it for as
// long as ctx lasts. They are found in a session of the pilot's own, which runs
// ahead, so a watcher sees none of its second thoughts. If the pilot gives up, the
// inputs end, and gaveUp is called with the reason as the last is taken.
func Drive(ctx context.Context, c game.Config, gaveUp func(*Mishap, game.Place)) (replay.Source, error) {
	p, err := start(ctx, c)
	if err != nil {
		return nil, err
	}
	const buffered = 512
	events := make(chan replay.Event, buffered)
	p.settled = func(settled []replay.Event) {
		for _, e := range settled {
			select {
			case events <- e:
			case <-ctx.Done():
			}
		}
	}
	var mishap *Mishap
	go func() {
		defer close(events)
		// A fault needs no report: the same inputs will bring the watcher's session to it.
		errors.As(InOrder(p.Practise, func() error { return p.Race(func() bool { return false }) }), &mishap)
		p.s.Inputs.Hold(game.Controls{})
		p.settled(p.Events)
	}()
	return func() (replay.Event, bool) {
		e, more := <-events
		if !more && mishap != nil {
			gaveUp(mishap, p.car.Place)
		}
		return e, more
	}, nil
}

// settle hands over what came before the first of the marks.
func (p *Pilot) settle(marks []*Checkpoint) {
	events, samples := marks[0].events, marks[0].samples
	p.settled(p.Events[:events])
	p.Events, p.Trace = slices.Delete(p.Events, 0, events), slices.Delete(p.Trace, 0, samples)
	for _, m := range marks {
		m.events, m.samples = m.events-events, m.samples-samples
	}
}

// TimeLap drives a flying lap in practice, and gives its driving loops and the
// seconds that they take a real machine.
func TimeLap(ctx context.Context, c game.Config) (loops int, seconds float64, err error) {
	p, err := start(ctx, c)
	if err != nil {
		return 0, 0, err
	}
	const runUp = 100 // segments
	if err := InOrder(p.Practise, func() error { return p.Race(p.gone(runUp + len(p.road))) }); err != nil {
		return 0, 0, err
	}
	lap := p.LastLap()
	return len(lap), float64(p.s.Cycles()-lap[0].Cycle) / bbc.ClockRate, nil
}

// LastLap gives the samples since the car was last where it is now.
func (p *Pilot) LastLap() []Sample {
	at := len(p.Trace)
	for next, gone := p.Index(p.car.Place), 0; at > 0 && gone < len(p.road); at-- {
		index := p.Index(p.Trace[at-1].Place)
		gone, next = gone+p.SegmentsBetween(index, next), index
	}
	return p.Trace[at:]
}
