package console

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/hookfile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
)

// Request is a game to debug, as the user asks for it.
type Request struct {
	Game launch.Request
	// Symbols are files to load names from.
	Symbols []string
	// Until is the place of the first stop. If it is empty, that is the end of any recording, or the
	// grid or the place that the game is to start from, or else the track's hook.
	Until string
}

// Open launches a game under a debugger, and runs it to its first stop. The console prints to out, but
// it is for the caller to report that stop. Any autopilot runs until ctx ends.
func Open(ctx context.Context, launcher *launch.Launcher, r Request, out io.Writer) (*Console, debug.Stop, error) {
	g, err := launcher.Launch(ctx, r.Game)
	if err != nil {
		return nil, debug.Stop{}, err
	}
	c := &Console{Debugger: newDebugger(g), Out: out}
	for _, path := range r.Symbols {
		if r.Game.Track != nil && hookfile.ComesWith(path, *r.Game.Track) {
			continue
		}
		if err := loadSymbols(c, call{args: path}); err != nil {
			return nil, debug.Stop{}, fmt.Errorf("--symbols: %w", err)
		}
	}

	stop, err := runToFirstStop(ctx, c.Debugger, g, r.Until)
	if err != nil {
		err = fmt.Errorf("--until: %w", err)
	}
	if err := errors.Join(err, ctx.Err()); err != nil {
		return nil, debug.Stop{}, err
	}
	c.origin = &origin{ctx: ctx, launcher: launcher, request: r, stopGame: g.Stop}
	return c, stop, nil
}

// newDebugger returns a debugger for a game, with the source of the track's hook if there is any.
func newDebugger(g *launch.Game) *debug.Debugger {
	d := debug.New(g.Session, g.Inputs)
	if source := g.Track.Source; source != nil && source.Hook != nil {
		d.Symbols.AddHook(source.Hook, source.Dir)
	}
	return d
}

// runToFirstStop runs to the place that [Request.Until] describes.
func runToFirstStop(ctx context.Context, d *debug.Debugger, g *launch.Game, until string) (debug.Stop, error) {
	if g.Recording != nil {
		return d.RunToStart(ctx, until, g.Recording.End)
	}
	if g.Ready == 0 || until != "" {
		return d.RunToStart(ctx, until, 0)
	}
	// The inputs are like a recording, and RunToStart stops one cycle before a recording's end.
	stop, err := d.RunToStart(ctx, "", g.Ready+1)
	if stop.Reason != debug.Done {
		return stop, err
	}
	if g.Race != nil {
		stop.Message = "On the grid."
	} else {
		metres := game.MetresFromLine(g.Track.Track, g.Session.Telemetry.Car().Place)
		stop.Message = fmt.Sprintf("The car is %.0f m from the start line.", metres)
	}
	return stop, err
}
