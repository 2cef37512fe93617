package launch

import (
	"errors"
	"fmt"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/game/replay"
)

// UseAids has some driving aids help in a game's run. The keys of any recording then become what the driver
// wants, and the aids decide what reaches the machine. Call it before [Run.Execute], and not for a game
// that the autopilot drives.
func (r *Run) UseAids(set aids.Set) error {
	g := r.Game
	switch {
	case set == aids.None:
		return nil
	case g.Engine.Name == game.Scout:
		return fmt.Errorf("--aids do nothing in scout: %w", game.ErrNeedsEngine)
	}
	// The inputs that lead to a grid or a place must reach the machine unchanged.
	var wanted replay.Source
	if g.Recording != nil {
		wanted = g.Inputs
		g.Inputs = nil
	}
	filter, err := aids.NewFilter(g.Session, set, wanted, g.Ready)
	if fault, ok := errors.AsType[*game.Fault](err); ok {
		return g.Explain(fault)
	}
	if err != nil {
		return fmt.Errorf("--aids: %w", err)
	}
	r.runner = filter
	if r.goal.Until == "" {
		return nil
	}
	addr, err := g.Engine.Symbols().Resolve(r.goal.Until)
	filter.SetBreakpoint(addr, true)
	return err
}
