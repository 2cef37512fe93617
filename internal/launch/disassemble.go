package launch

import (
	"context"
	"errors"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/hooks/disassembly"
	"github.com/revs-emu/revs/internal/trackhook"
)

// Disassemble returns a track as source for our assembler. The source of a broken track helps to mend it, so if
// the track cannot be driven, Disassemble warns and uses what it has seen.
func (l *Launcher) Disassemble(ctx context.Context, c Choice) (disassembly.Source, error) {
	in := disassembly.Input{Track: c.Track.Track, Engine: c.Engine}
	if ours := trackhook.Of(c.Track.Track); ours != nil {
		in.Programs = append(in.Programs, ours)
	}
	if source := c.Track.Source; source != nil && source.Hook != nil {
		in.Programs = append(in.Programs, source.Hook)
	}
	if c.Engine.Name == game.Scout {
		l.Warn("the hook was not run, so the code that it has the engine call is written as data: " +
			game.ErrNeedsEngine.Error())
		in.Engine = &game.Engine{Name: game.Acornsoft}
		return disassembly.Write(in), nil
	}

	var err error
	in.Observation, err = disassembly.Observe(ctx, c.Config())
	fault, isFault := errors.AsType[*game.Fault](err)
	if ctx.Err() != nil || isFault && fault.Kind == game.FaultOSStart {
		return disassembly.Source{}, errors.Join(ctx.Err(), err)
	}
	if isFault {
		err = c.Explain(fault)
	}
	if err != nil {
		l.Warn("the drive ended early, so some code may be written as data: " + err.Error())
	}
	return disassembly.Write(in), nil
}
