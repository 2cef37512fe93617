package console

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/launch"
)

// Request is a game to debug, as the user asks for it.
type Request struct {
	Game launch.Request
	// Symbols are files to load names from.
	Symbols []string
	// Until is the place of the first stop. If it is empty, that is the end of the recording if there
	// is one, and otherwise the track's hook.
	Until string
}

// Open launches a game under a debugger, and runs it to its first stop. The console prints to out, but
// it is for the caller to report that stop. Any autopilot runs until ctx ends.
func Open(ctx context.Context, launcher *launch.Launcher, r Request, out io.Writer) (*Console, debug.Stop, error) {
	g, err := launcher.Launch(ctx, r.Game)
	if err != nil {
		return nil, debug.Stop{}, err
	}
	d := debug.New(g.Session, g.Inputs)
	c := &Console{Debugger: d, Out: out}

	if source := g.Track.Source; source != nil && source.Hook != nil {
		d.Symbols.AddHook(source.Hook, source.Dir)
	}
	for _, path := range r.Symbols {
		if err := loadSymbols(c, call{args: path}); err != nil {
			return nil, debug.Stop{}, fmt.Errorf("--symbols: %w", err)
		}
	}

	var recordingEnd uint64
	if g.Recording != nil {
		recordingEnd = g.Recording.End
	}
	stop, err := d.RunToStart(ctx, r.Until, recordingEnd)
	if err != nil {
		err = fmt.Errorf("--until: %w", err)
	}
	if err := errors.Join(err, ctx.Err()); err != nil {
		return nil, debug.Stop{}, err
	}
	return c, stop, nil
}
