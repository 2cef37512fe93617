package debug

import (
	"context"
	"fmt"
	"math"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/probe"
)

// recentSteps replays the last few cycles, and returns their instructions with the oldest first.
func (d *Debugger) recentSteps(cycles uint64) []probe.Step {
	var steps []probe.Step
	collect := func(step *probe.Step, _ int) bool {
		steps = append(steps, *step)
		return false
	}
	now := d.Session.Cycles()
	d.history.Seek(now - min(now, cycles))
	w := &walk{debugger: d, done: collect}
	w.to(context.Background(), now) // This must not be interrupted, or the machine would be left in the past.
	return steps
}

// StepBack undoes one instruction or line. If the step goes over subroutines and one has just returned,
// it undoes the whole call.
func (d *Debugger) StepBack(ctx context.Context, kind StepKind) Stop {
	// Most steps need only a short replay, so the span of cycles starts small and grows.
	const firstSpan, longSpan = 8_000, 2 * bbc.ClockRate
	for span := uint64(firstSpan); ; span *= 4 {
		steps := d.recentSteps(span)
		lastTry := span > longSpan || d.Session.Cycles()-d.history.Start() <= span
		target, found := d.stepBefore(steps, kind.Over)
		if !found && kind.Over && lastTry {
			// The RTS has no JSR within reach, so only the RTS is undone.
			target, found = d.stepBefore(steps, false)
		}
		if found {
			if !kind.Instruction {
				target = d.lineStart(steps, target, kind.Over)
			}
			d.history.Seek(steps[target].Cycle)
			return Stop{}
		}
		if lastTry || ctx.Err() != nil {
			return historyStartStop
		}
	}
}

// stepBefore returns the index of the instruction that comes one step before the end of steps. It passes
// over interrupt handlers unless IntoInterrupts is set, and over whole subroutines if over is set.
func (d *Debugger) stepBefore(steps []probe.Step, over bool) (index int, found bool) {
	interrupts := 0  // the handlers that the search is inside
	inCall := false  // whether it is inside a subroutine
	callerStack := 0 // the stack pointer before that subroutine's JSR
	for i := len(steps) - 1; i >= 0; i-- {
		step := &steps[i]
		if step.Interrupted && interrupts > 0 {
			interrupts--
		}
		if step.Code == probe.RTI && (inCall || !d.IntoInterrupts) {
			interrupts++
		}
		switch {
		case interrupts > 0:
			continue
		case inCall:
			if int(step.S) >= callerStack {
				return i, true
			}
		case over && step.Code == probe.RTS:
			inCall = true
			callerStack = int(step.S) - step.Pushes()
		default:
			return i, true
		}
	}
	return 0, false
}

// lineStart returns the index of the first instruction on the source line of steps[at].
// Where there is no source, it returns at.
func (d *Debugger) lineStart(steps []probe.Step, at int, over bool) int {
	line, hasSource := d.Symbols.Source(steps[at].PC)
	if !hasSource {
		return at
	}
	for {
		before, found := d.stepBefore(steps[:at], over)
		// If the line is a loop, only its latest pass is undone.
		if !found || steps[before].PC >= steps[at].PC {
			return at
		}
		if lineBefore, _ := d.Symbols.Source(steps[before].PC); lineBefore != line {
			return at
		}
		at = before
	}
}

// lastHit searches the history for the latest hit on any of some breakpoints. It replays one interval
// between snapshots at a time, newest first, and may leave the machine anywhere.
//
// It returns the hit and its cycle. For a watchpoint, that is the cycle before the access.
// If it finds none, it returns nil and the earliest cycle that it has searched.
func (d *Debugger) lastHit(ctx context.Context, breakpoints func() []*Breakpoint) (last *hit, cycle uint64) {
	if len(breakpoints()) == 0 {
		return nil, d.history.Start()
	}
	now := d.Session.Cycles()
	keepLatest := func(h hit) bool {
		at := d.Session.Cycles()
		if h.breakpoint.IsWatchpoint() {
			at = h.step.Cycle
		}
		if at < now && (last == nil || at > cycle) {
			last, cycle = &h, at
		}
		return false
	}
	for end := now; end > d.history.Start(); {
		start := d.history.Before(end)
		d.history.Seek(start)
		w := &walk{debugger: d, reread: breakpoints, onHit: keepLatest}
		w.to(ctx, end)
		if ctx.Err() != nil {
			return nil, end
		}
		if last != nil {
			return last, cycle
		}
		end = start
	}
	return nil, d.history.Start()
}

// ContinueBack goes back to the last time that a breakpoint was met.
func (d *Debugger) ContinueBack(ctx context.Context) Stop {
	last, cycle := d.lastHit(ctx, d.Breakpoints.All)
	d.history.Seek(cycle)
	if last == nil {
		return d.finalStop(ctx, historyStartStop)
	}
	return last.stop(d.Inspect)
}

// FinishBack goes back to the call of the routine at some depth in the call stack, or to a breakpoint
// that was met since then. For an interrupt handler, it goes to before the instruction that was interrupted.
func (d *Debugger) FinishBack(ctx context.Context, depth int) (Stop, error) {
	caller, err := d.Caller(depth)
	if err != nil {
		return Stop{}, err
	}
	// The call was the last time that the stack was as shallow as it is for the caller.
	machine := d.Session.Machine
	call := &Breakpoint{Place: At(caller.PC, caller.PC)}
	if caller.Interrupted {
		call.Place = At(0, math.MaxUint16)
	}
	call.condition = func() int { return boolToInt(machine.Registers().S >= caller.S) }
	last, cycle := d.lastHit(ctx, d.Breakpoints.with(call))
	d.history.Seek(cycle)
	switch {
	case last == nil:
		return d.finalStop(ctx, historyStartStop), nil
	case last.breakpoint == call:
		return Stop{}, nil
	default:
		return last.stop(d.Inspect), nil
	}
}

// LastWrite returns a description of the last write to a place. It leaves the machine where it is.
func (d *Debugger) LastWrite(ctx context.Context, p Place) string {
	now := d.Session.Cycles()
	defer d.history.Seek(now)
	searched := d.HistorySeconds()
	watchpoint := &Breakpoint{Place: At(p.Low, p.High), Access: probe.Write}
	last, cycle := d.lastHit(ctx, func() []*Breakpoint { return []*Breakpoint{watchpoint} })
	switch {
	case last != nil:
		d.history.Seek(cycle) // The instruction and its name may have changed since.
		instruction := d.Inspect.Line(last.step.PC).Text
		return fmt.Sprintf("%s, at cycle %d, %d ago: %s", last.accessText(d.Inspect), cycle, now-cycle, instruction)
	case ctx.Err() != nil:
		return interruptedStop.Message
	default:
		return fmt.Sprintf("No instruction has written to %v in the %.1f s of history.", p, searched)
	}
}

// GoTo goes back or runs on to a cycle, ignoring breakpoints.
func (d *Debugger) GoTo(ctx context.Context, cycle uint64) Stop {
	if cycle < d.history.Start() {
		d.history.Seek(0)
		return historyStartStop
	}
	d.history.Seek(min(cycle, d.Session.Cycles()))
	end := min(cycle, d.limitCycle())
	w := &walk{debugger: d}
	if w.to(ctx, end) && end < cycle {
		return limitStop(d.Limit)
	}
	return d.finalStop(ctx, Stop{})
}
