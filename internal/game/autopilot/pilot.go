// Package autopilot drives Revs. It reads the game's memory, but acts only
// through the keys and the joystick. It knows the car and nothing of any track:
// it plans a line and speeds from the road's shape, and where it comes to grief
// it goes back to a snapshot and tries again more slowly.
package autopilot

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Sample is one driving loop.
type Sample struct {
	game.Car
	Cycle    uint64
	Controls game.Controls // held from then on
}

// Mishap is the error for driving that the pilot could not manage.
type Mishap struct {
	What  string
	Tries int
}

// The mishaps that no corner explains.
const (
	Stuck    = "made no progress for a minute"
	RoadLost = "was on the road when the engine took it to be at the fence"
)

func (m *Mishap) Error() string {
	if m.Tries > 1 {
		return fmt.Sprintf("the car %s, on the last of %d tries, each slower than the one before", m.What, m.Tries)
	}
	return "the car " + m.What
}

// Pilot drives a session. An error from any of its moves is a [*Mishap], a
// [*game.Fault], the context's, or Inspect's.
type Pilot struct {
	*Course
	// Inspect, if set, is called in every loop, including those that are undone.
	Inspect func(before, now game.Car) error
	// Events and Trace are all that has been done since the session started.
	Events []replay.Event
	Trace  []Sample
	// Retries counts the times that the pilot has gone back.
	Retries int

	ctx context.Context
	s   *game.Session
	// settled, if set, takes events as soon as they can no longer be undone, and
	// then neither they nor the trace are kept.
	settled func([]replay.Event)
	state
}

// state is what goes back with a snapshot.
type state struct {
	hands
	line      ring // the last to be followed
	car       game.Car
	travelled int // segments, less those gone backwards
	loops     int
}

// New takes the wheel of a session that has not yet run.
func New(ctx context.Context, s *game.Session, course *Course) *Pilot {
	p := &Pilot{Course: course, ctx: ctx, s: s}
	p.gears, p.gain, p.line = gearbox{s.Track.Settings()}, usualGain, course.middle
	s.Inputs.OnInput = func(e replay.Event) { p.Events = append(p.Events, e) }
	return p
}

// Car is the car as last seen.
func (p *Pilot) Car() game.Car { return p.car }

// Travelled counts the segments driven, less those driven the wrong way.
func (p *Pilot) Travelled() int { return p.travelled }

// Hold holds some controls for a loop.
func (p *Pilot) Hold(c game.Controls) error {
	if err := p.ctx.Err(); err != nil {
		return err
	}
	if p.loops > 0 {
		p.Trace = append(p.Trace, Sample{p.car, p.s.Cycles(), c})
	}
	p.s.Inputs.Hold(c)
	if err := game.RunToNextLoop(p.s); err != nil {
		return err
	}
	before := p.car
	if p.car = p.s.Telemetry.Car(); p.loops == 0 {
		before = p.car
	}
	p.loops++
	p.travelled += p.SegmentsBetween(p.Index(before.Place), p.Index(p.car.Place))
	if p.Inspect != nil {
		return p.Inspect(before, p.car)
	}
	return nil
}

func (p *Pilot) steer(a aim) error { return p.Hold(p.work(p.car, a)) }

// Checkpoint is a moment to go back to.
type Checkpoint struct {
	session game.Snapshot
	state
	events, samples int
}

// Loops counts the driving loops before a mark.
func (m *Checkpoint) Loops() int { return m.loops }

// Checkpoint notes the present moment.
func (p *Pilot) Checkpoint() *Checkpoint {
	m := new(Checkpoint)
	p.mark(m)
	return m
}

func (p *Pilot) mark(m *Checkpoint) {
	p.s.Save(&m.session)
	m.state, m.events, m.samples = p.state, len(p.Events), len(p.Trace)
}

// Rewind undoes everything since a mark.
func (p *Pilot) Rewind(m *Checkpoint) {
	p.s.Restore(&m.session)
	p.state, p.Events, p.Trace = m.state, p.Events[:m.events], p.Trace[:m.samples]
}

// trouble says what has gone wrong with ordinary driving, or "".
func (p *Pilot) trouble(crashes int) string {
	const leeway, mostSlip, skidSpeed = 30, 0.3, 20
	car := p.car
	off := p.offRoad(p.locate(car), p.Index(car.Place))
	switch {
	case car.Crashes != crashes:
		return "crashed"
	case car.AtFence && off <= leeway:
		return RoadLost
	case math.Abs(car.Sideways) > mostSlip*max(math.Abs(car.Forward), skidSpeed):
		return "spun"
	case off > leeway:
		return "left the road"
	}
	return ""
}

// The marks that are kept while driving, and the loops between them.
const marksKept, markEvery = 8, 25

// drive follows aims until done, going back from any trouble.
func (p *Pilot) drive(next func() aim, done func() bool) error {
	const mostTries, samePlace, runUp, patience = 10, 30, 2, 600
	marks, crashes := []*Checkpoint{p.Checkpoint()}, p.car.Crashes
	tries, troubleAt := 0, 0
	furthest, movedAt := 0, p.loops
	for start := p.travelled; !done(); {
		if err := p.steer(next()); err != nil {
			return err
		}
		if gone := max(p.travelled-start, start-p.travelled); gone > furthest || p.s.Telemetry.OnTheGrid() {
			furthest, movedAt = gone, p.loops
		} else if p.loops-movedAt > patience {
			return &Mishap{What: Stuck}
		}
		what := p.trouble(crashes)
		if what == "" {
			if p.loops-marks[len(marks)-1].loops >= markEvery {
				marks = p.addMark(marks)
			}
			continue
		}
		if max(p.travelled-troubleAt, troubleAt-p.travelled) > samePlace {
			tries, troubleAt = 0, p.travelled
		}
		if tries++; tries == mostTries || p.Retries > len(p.road) {
			return &Mishap{what, tries}
		}
		p.beCareful(p.Index(p.car.Place))
		p.Retries++
		marks = marks[:max(len(marks)-runUp, 1)]
		p.Rewind(marks[len(marks)-1])
		furthest, movedAt = 0, p.loops
	}
	return nil
}

func (p *Pilot) addMark(marks []*Checkpoint) []*Checkpoint {
	var m *Checkpoint
	if len(marks) < marksKept {
		m = new(Checkpoint)
	} else {
		m = marks[0]
		if marks = slices.Delete(marks, 0, 1); p.settled != nil {
			p.settle(marks)
		}
	}
	p.mark(m)
	return append(marks, m)
}
