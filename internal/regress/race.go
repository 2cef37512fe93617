package regress

import (
	"errors"
	"slices"

	"github.com/revs-emu/revs/internal/game"
)

// race starts a race in a new session, and follows the other cars until each has finished a lap.
func (t *test) race() error {
	if err := t.switchOn(); err != nil {
		return err
	}
	if err := t.pilot.JoinRace(); err != nil {
		return err
	}
	rivals := rivalWatch{session: t.session, segments: len(t.Road)}
	t.pilot.Inspect = func(before, now game.Car) error {
		return errors.Join(t.inspect(before, now), rivals.inspect())
	}
	return t.pilot.Race(func() bool {
		return !slices.ContainsFunc(t.session.Telemetry.Rivals(), onFirstLap)
	})
}

// onFirstLap reports whether another car has yet to finish a lap. A car crosses the line once as the race
// starts, and again at the end of the lap.
func onFirstLap(rival game.Rival) bool { return rival.Crossings < 2 }

// rivalWatch watches a race for any other car that does not get round.
type rivalWatch struct {
	session  *game.Session
	segments int // in a lap

	places    [game.Cars]game.Place
	movedAt   [game.Cars]int // the driving loop in which each car came to its place
	startedAt int            // the last driving loop on the grid
}

// inspect is called in every driving loop. It returns a finding if a car has stopped or is far too slow.
func (w *rivalWatch) inspect() error {
	const (
		maxLoopsStill      = 300 // about half a minute
		maxLoopsPerSegment = 8   // on average, over the lap
	)
	telemetry := &w.session.Telemetry
	loop := w.session.Loops()
	onGrid := telemetry.OnTheGrid()
	if onGrid {
		w.startedAt = loop
	}
	for i, rival := range telemetry.Rivals() {
		if onGrid || rival.Place != w.places[i] {
			w.places[i] = rival.Place
			w.movedAt[i] = loop
		}
		if loop-w.movedAt[i] > maxLoopsStill {
			message := "one of the other cars has not moved for half a minute"
			return &finding{kind: kindRivalStuck, message: message, place: rival.Place}
		}
		if loop-w.startedAt > maxLoopsPerSegment*w.segments && onFirstLap(rival) {
			message := "one of the other cars has not finished a lap after " + game.LapTime(telemetry.Clock())
			return &finding{kind: kindRivalStuck, message: message, place: rival.Place}
		}
	}
	return nil
}
