package debug

import (
	"context"
	"image"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/history"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/game/symbols"
)

// DefaultLimit is the emulated seconds after which a command that runs the machine gives up.
const DefaultLimit = 600

// Debugger moves a session forwards and backwards. It must be used by one goroutine at a time.
type Debugger struct {
	Session *game.Session
	Symbols *symbols.Table

	Inspect     *Inspector
	Eval        *Evaluator
	Edit        *Editor
	Breakpoints *Breakpoints
	Tracer      *Tracer
	Profiler    *Profiler

	// IntoInterrupts makes stepping go into interrupt handlers.
	IntoInterrupts bool
	// Limit is the most emulated seconds for which one command may run, or 0 for no limit.
	Limit int
	// Pace, if it is set, makes Continue go in real time and without a limit. It must call run with
	// ever later cycles, until run returns false.
	Pace func(ctx context.Context, run func(until uint64) bool)

	history *history.History
}

// New takes over a session that has not yet run. inputs is a recording or an autopilot, or nil.
func New(s *game.Session, inputs replay.Source) *Debugger {
	s.Watchdog.IgnoreHangs = true // The user may well be here to look at a hang.
	names := symbols.New(s)
	past := history.New(s, inputs)
	inspector := &Inspector{session: s, symbols: names}
	evaluator := &Evaluator{session: s, symbols: names}
	return &Debugger{
		Session:     s,
		Symbols:     names,
		Inspect:     inspector,
		Eval:        evaluator,
		Edit:        &Editor{machine: s.Machine, symbols: names, history: past, evaluator: evaluator},
		Breakpoints: &Breakpoints{evaluator: evaluator},
		Tracer:      &Tracer{inspector: inspector},
		Profiler:    &Profiler{symbols: names},
		Limit:       DefaultLimit,
		history:     past,
	}
}

// RunToStart runs to where debugging starts. That is the place named by where, if it is not empty.
// Otherwise it is the cycle at which a recording ends, if that is not 0, or else CallTrackHook.
func (d *Debugger) RunToStart(ctx context.Context, where string, recordingEnd uint64) (Stop, error) {
	switch {
	case where != "":
		place, err := d.Eval.Locate(where)
		if err != nil {
			return Stop{}, err
		}
		return d.RunTo(ctx, place), nil
	case recordingEnd != 0:
		// A recording of a failure ends one cycle into the instruction that failed.
		end := recordingEnd - 1
		for d.Session.Cycles() < end && d.Session.Fault() == nil && ctx.Err() == nil {
			d.history.Run(end)
		}
		return d.finalStop(ctx, Stop{Reason: Done, Message: "The end of the recording."}), nil
	default:
		return d.RunTo(ctx, hookPlace()), nil
	}
}

// PC returns the address of the next instruction.
func (d *Debugger) PC() uint16 { return d.Session.Machine.Registers().PC }

// HistorySeconds returns how far back the debugger can go, in emulated seconds.
func (d *Debugger) HistorySeconds() float64 {
	return float64(d.Session.Cycles()-d.history.Start()) / bbc.ClockRate
}

// Screenshot returns the last complete field. It replays the last few fields to get it, so that the
// machine need not draw anything while it runs.
func (d *Debugger) Screenshot() *image.Paletted {
	// A field in which the machine was edited is not delivered, so the replay may have to start earlier.
	const threeFields, longestSpan = bbc.ClockRate * 3 / 50, 4 * bbc.ClockRate
	for span := uint64(threeFields); span < longestSpan; span *= 4 {
		if still := d.lastFieldWithin(span); !still.Rect.Empty() {
			return &still.Paletted
		}
	}
	return &picture.Blank().Paletted
}

// lastFieldWithin replays a span of cycles up to the present. It returns the last whole field in that
// span, which is empty if there is none.
func (d *Debugger) lastFieldWithin(span uint64) *picture.Still {
	now := d.Session.Cycles()
	still := new(picture.Still)
	d.history.Seek(now - min(now, span))
	d.Session.Machine.OnField(still.Keep)
	// Seek would skip ahead to the latest checkpoint, and so draw nothing that came before it.
	for d.Session.Cycles() < now && d.Session.Fault() == nil {
		d.history.Run(now)
	}
	d.Session.Machine.OnField(nil)
	d.history.Seek(now)
	return still
}
