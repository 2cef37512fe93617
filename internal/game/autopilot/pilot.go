package autopilot

import (
	"context"
	"fmt"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/racing"
)

// Sample is the car and its controls in one driving loop.
type Sample struct {
	game.Car
	Cycle    uint64
	Controls game.Controls // held from this loop until the next
}

// Mishap is the error for driving that the pilot could not manage.
type Mishap struct {
	What  string // what the car did, such as "spun" or [Stuck]
	Tries int    // the number of tries at that place, or 0 if trying again would not help
}

// The values of [Mishap.What] that a difficult corner does not explain. They suggest a broken track.
const (
	Stuck    = "made no progress for a minute"
	RoadLost = "was on the road when the engine took it to be at the fence"
)

// CannotTurn is the [Mishap.What] of a car that has failed to turn round.
const CannotTurn = "could not turn round"

func (m *Mishap) Error() string {
	if m.Tries > 1 {
		return fmt.Sprintf("the car %s, on the last of %d tries, each slower than the one before", m.What, m.Tries)
	}
	return "the car " + m.What
}

// Pilot drives a session. An error from any of its moves is a [*Mishap], a [*game.Fault], the context's
// error, or an error from Inspect.
type Pilot struct {
	*Course
	// Inspect, if set, is called in every driving loop, including those that are later undone.
	Inspect func(before, now game.Car) error
	// Events holds the inputs since the session started, and Trace holds a sample of each driving loop.
	// Rewinding shortens both.
	Events []replay.Event
	Trace  []Sample
	// Retries counts the times that the pilot has rewound to try again.
	Retries int

	ctx     context.Context
	session *game.Session
	// publish, if set, is handed events as soon as they can no longer be undone. Those events are then
	// dropped, with their part of the trace, so that an endless drive does not fill memory.
	publish func([]replay.Event)
	careful bool // the pilot is repeating moves that have failed once; see [Pilot.Persevere]
	// sparesRivals makes it trouble to knock another car out of the race.
	sparesRivals bool
	state
}

// state is the part of a pilot that a checkpoint copies.
type state struct {
	controller controller
	line       racing.Ring // the line that the car was last following
	car        game.Car    // as it was last seen
	travelled  int         // segments driven forwards, less those driven backwards
	loops      int         // driving loops since the car was put on the track
}

// New returns a pilot for a session that has not yet run.
func New(ctx context.Context, s *game.Session, course *Course) *Pilot {
	p := &Pilot{Course: course, ctx: ctx, session: s}
	p.controller = newController(s.Track.Settings())
	p.line = course.middle
	s.Inputs.OnInput = func(e replay.Event) { p.Events = append(p.Events, e) }
	return p
}

// Car returns the car as it was last seen.
func (p *Pilot) Car() game.Car { return p.car }

// Travelled returns the number of segments driven, less those driven the wrong way.
func (p *Pilot) Travelled() int { return p.travelled }

// segment returns the index of the segment that the car is in.
func (p *Pilot) segment() int { return p.Index(p.car.Place) }

// Hold runs one driving loop with some controls held, and then looks at the car.
func (p *Pilot) Hold(c game.Controls) error {
	if err := p.ctx.Err(); err != nil {
		return err
	}
	carSeen := p.loops > 0
	if carSeen {
		p.Trace = append(p.Trace, Sample{Car: p.car, Cycle: p.session.Cycles(), Controls: c})
	}
	p.session.Inputs.Hold(c)
	if err := game.RunToNextLoop(p.session); err != nil {
		return err
	}
	before := p.car
	p.car = p.session.Telemetry.Car()
	if !carSeen {
		before = p.car
	}
	p.loops++
	p.travelled += p.SegmentsBetween(p.Index(before.Place), p.segment())
	if p.Inspect != nil {
		return p.Inspect(before, p.car)
	}
	return nil
}

// driveOneLoop runs one driving loop with the controls that an aim calls for.
func (p *Pilot) driveOneLoop(a aim) error { return p.Hold(p.controller.controls(p.car, a)) }

// LastLap returns the samples of the last whole lap that the car drove, ending where it is now. It returns
// them all if the car has not yet driven a lap.
func (p *Pilot) LastLap() []Sample {
	start := len(p.Trace)
	later := p.segment()
	covered := 0
	for start > 0 && covered < len(p.road) {
		start--
		earlier := p.Index(p.Trace[start].Place)
		covered += p.SegmentsBetween(earlier, later)
		later = earlier
	}
	return p.Trace[start:]
}

// Checkpoint is a moment to which a pilot and its session can rewind.
type Checkpoint struct {
	session game.Snapshot
	state
	events, samples int // the lengths of the pilot's Events and Trace
}

// Loops returns the number of driving loops before the checkpoint.
func (c *Checkpoint) Loops() int { return c.loops }

// Checkpoint returns a checkpoint of the present moment.
func (p *Pilot) Checkpoint() *Checkpoint {
	c := new(Checkpoint)
	p.save(c)
	return c
}

// save overwrites a checkpoint with the present moment.
func (p *Pilot) save(c *Checkpoint) {
	p.session.Save(&c.session)
	c.state = p.state
	c.events = len(p.Events)
	c.samples = len(p.Trace)
}

// Rewind undoes everything since a checkpoint. The course keeps any speeds that have been lowered since.
func (p *Pilot) Rewind(c *Checkpoint) {
	p.session.Restore(&c.session)
	p.state = c.state
	p.Events = p.Events[:c.events]
	p.Trace = p.Trace[:c.samples]
}
