package disassembly

import (
	"context"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
)

// Observation is what running a track has shown of its code.
type Observation struct {
	// Start is what the hook did as the game started, or nil if it was not run.
	Start *game.HookRun
	// Ran holds the address of each of the track's instructions that has run, in order.
	Ran []uint16
}

// Observe runs a track's hook, and then has the autopilot drive a lap in each direction and crash. If something
// stops it, it returns the error and what it had seen by then.
func Observe(ctx context.Context, c game.Config) (Observation, error) {
	session, err := game.Start(c)
	if err != nil {
		return Observation{}, err
	}
	coverage := game.NewCoverage(c.Track)
	game.NewMonitor(session, coverage)
	start, err := game.RunHook(session)
	if err == nil && c.Track.HasHook() {
		err = drive(ctx, c, coverage)
	}
	return Observation{Start: start, Ran: coverage.Ran()}, err
}

// drive drives a track in a new session, which adds to a coverage.
func drive(ctx context.Context, c game.Config, coverage *game.Coverage) error {
	session, err := game.Start(c)
	if err != nil {
		return err
	}
	game.NewMonitor(session, coverage)
	p, err := autopilot.OnRoad(ctx, session)
	if err != nil {
		return err
	}
	lap := c.Track.Segments()
	raceLap := func() error { return p.Race(func() bool { return p.Travelled() > lap }) }
	turnRound := func() error { return p.PersevereAnywhere(p.TurnRound) }
	driveBack := func() error { return p.DriveGently(lap) }
	return autopilot.InOrder(p.Practise, raceLap, turnRound, driveBack, p.Crash)
}
