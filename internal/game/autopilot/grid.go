package autopilot

import (
	"context"

	"github.com/revs-emu/revs/internal/game"
)

// PlayerName is the name under which the player enters a race.
const PlayerName = "You"

// Entry is a race, and the player's place on its grid.
type Entry struct {
	Class game.Class
	Laps  int
	Grid  int
}

// ReachGrid finds the inputs that lead to the grid of a race. It also returns the entry that they obtain.
func ReachGrid(ctx context.Context, c game.Config, want Entry) (*Opening, Entry, error) {
	p, err := start(ctx, c)
	if err != nil {
		return nil, Entry{}, err
	}
	p.session.Menus.QualifyAs(PlayerName, want.Class)
	if err := p.Hold(game.Controls{}); err != nil {
		return nil, Entry{}, err
	}
	p.session.Menus.RaceAs(PlayerName, want.Laps)
	if err := p.visitMenus(game.Retire); err != nil {
		return nil, Entry{}, err
	}
	opening, err := p.handOver()
	t := p.session.Telemetry
	return opening, Entry{Class: t.Class(), Laps: want.Laps, Grid: t.Position()}, err
}
