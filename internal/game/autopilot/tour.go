package autopilot

import (
	"errors"
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// tour drives scout's car along the middle of the road, so that a circuit can be seen without the game.
type tour struct {
	session *game.Session
	middle  racing.Ring
	segment int // the nearest to the car
	at      complex128
	held    map[rune]bool
	events  []replay.Event // that have yet to be taken
}

// Tour returns the inputs that take a new session of scout round and round its track. As with [Drive],
// they are found in a session of its own.
func Tour(c game.Config) (replay.Source, error) {
	road := c.Track.Road()
	if road == nil {
		road = c.Track.Sketch()
	}
	if len(road) == 0 {
		return nil, errors.New("the track has no road to drive")
	}
	s, err := game.Start(c)
	if err != nil {
		return nil, err
	}
	t := &tour{session: s, held: map[rune]bool{}}
	_, _, t.middle = racing.Verges(road)
	s.Inputs.OnInput = func(e replay.Event) { t.events = append(t.events, e) }
	s.Menus.Practice()
	s.SetBreakpoint(c.Engine.Symbols()["DrivingLoop"], true)
	return t.next, nil
}

// next drives until a key changes. The tour ends if none does for a long time, or if scout stops.
func (t *tour) next() (replay.Event, bool) {
	const patience = 60 * bbc.ClockRate
	s := t.session
	deadline := s.Cycles() + patience
	for len(t.events) == 0 {
		s.Step()
		if s.Run(deadline) || s.Fault() != nil {
			return replay.Event{}, false
		}
		t.decide()
	}
	e := t.events[0]
	t.events = t.events[1:]
	return e, true
}

func (t *tour) decide() {
	const (
		lookAhead = 5                                   // segments
		turnStep  = 2 * math.Pi * 2 / 256               // by which a key turns the car in one loop
		cruise    = 42.0 / 50 / trackfile.MetresPerUnit // 42 m/s, in units a loop
	)
	frame := t.session.Telemetry.Frame()
	at := complex(frame.Z, frame.X)
	speed := cmplx.Abs(at - t.at)
	t.at = at
	for cmplx.Abs(t.middle.At(t.segment+1)-at) < cmplx.Abs(t.middle.At(t.segment)-at) {
		t.segment++
	}
	off := cmplx.Phase((t.middle.At(t.segment+lookAhead) - at) * cmplx.Rect(1, -frame.Car.Heading))
	t.hold('l', off < -0.75*turnStep)
	t.hold(';', off > 0.75*turnStep)
	t.hold('s', speed < cruise)
}

func (t *tour) hold(char rune, down bool) {
	if t.held[char] != down {
		t.held[char] = down
		t.session.Inputs.SetKey(game.KeyFor(char), down)
	}
}
