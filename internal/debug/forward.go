package debug

import (
	"context"
	"math"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/probe"
)

// forwardRun says how a run should end, if none of the user's breakpoints ends it first.
type forwardRun struct {
	goal     *Breakpoint // a place to stop at without reporting a hit, or nil
	done     stepTest    // a test for after each instruction, or nil
	realTime bool        // whether to use Debugger.Pace, if that is set
}

// forward runs the machine for the user. Unlike a replay, it counts hits and feeds any trace or profile.
func (d *Debugger) forward(ctx context.Context, run forwardRun) Stop {
	var stop Stop
	w := &walk{debugger: d, reread: d.Breakpoints.All, done: run.done, observed: true}
	if run.goal != nil {
		w.reread = d.Breakpoints.with(run.goal)
	}
	w.onHit = func(h hit) bool {
		if h.breakpoint == run.goal {
			return true
		}
		stops := d.Breakpoints.countHit(h.breakpoint)
		if stops {
			stop.add(h, d.Inspect)
		}
		return stops
	}
	if run.realTime && d.Pace != nil {
		d.Pace(ctx, func(until uint64) bool { return w.to(ctx, until) })
	} else if w.to(ctx, d.limitCycle()) {
		stop = limitStop(d.Limit)
	}
	return d.finalStop(ctx, stop)
}

// limitCycle returns the cycle at which a run that starts now gives up.
func (d *Debugger) limitCycle() uint64 {
	if d.Limit == 0 {
		return math.MaxUint64
	}
	return d.Session.Cycles() + uint64(d.Limit)*bbc.ClockRate
}

// Continue runs until something stops the machine.
func (d *Debugger) Continue(ctx context.Context) Stop {
	return d.forward(ctx, forwardRun{realTime: true})
}

// RunTo runs until the next arrival at a place.
func (d *Debugger) RunTo(ctx context.Context, p Place) Stop {
	return d.forward(ctx, forwardRun{goal: &Breakpoint{Place: p}})
}

// NextLoop runs to the head of the driving loop.
func (d *Debugger) NextLoop(ctx context.Context) Stop {
	loop := d.Session.Engine.Symbols()["DrivingLoop"]
	return d.RunTo(ctx, Place{Low: loop, High: loop, First: game.Running, Last: game.Running})
}

// NextField runs to the start of the next vertical sync.
func (d *Debugger) NextField(ctx context.Context) Stop {
	m := d.Session.Machine
	inSync := m.InVSync()
	syncStarted := func(*probe.Step, int) bool {
		wasInSync := inSync
		inSync = m.InVSync()
		return inSync && !wasInSync
	}
	return d.forward(ctx, forwardRun{done: syncStarted})
}

// StepKind says how far a step goes. The zero value goes one line of source, or one instruction where
// there is no source, and goes into subroutines.
type StepKind struct {
	// Instruction makes the step one instruction, even where there is source.
	Instruction bool
	// Over makes a call to a subroutine count as one instruction.
	Over bool
	// Onward makes a step forwards go on until it is past its start, and so out of any loop that ends there.
	Onward bool
}

// Step runs one instruction or line.
func (d *Debugger) Step(ctx context.Context, kind StepKind) Stop {
	onSameLine := d.sameLineTest(kind)
	if kind.Onward {
		onSameLine = d.notPastTest(onSameLine)
	}
	inCall := false      // whether a subroutine is being stepped over
	var callerStack byte // the stack pointer before its JSR
	done := func(step *probe.Step, interrupts int) bool {
		// An interrupt that came just after the instruction has already been counted.
		ranInHandler := interrupts != boolToInt(step.Interrupted)
		if kind.Over && !inCall && step.Code == probe.JSR && !ranInHandler {
			inCall = true
			callerStack = step.S
		}
		if interrupts > 0 && (inCall || !d.IntoInterrupts) {
			return false
		}
		if inCall && d.Session.Machine.Registers().S < callerStack {
			return false
		}
		inCall = false
		return !onSameLine(d.PC())
	}
	return d.forward(ctx, forwardRun{done: done})
}

// sameLineTest returns a test of whether an address is within the line that a step starts on.
func (d *Debugger) sameLineTest(kind StepKind) func(pc uint16) bool {
	start := d.PC()
	startLine, hasSource := d.Symbols.Source(start)
	if !hasSource || kind.Instruction {
		return func(uint16) bool { return false }
	}
	return func(pc uint16) bool {
		if pc == start { // The line is a loop, and has come round again.
			return false
		}
		line, _ := d.Symbols.Source(pc)
		return line == startLine
	}
}

// notPastTest widens a test to the addresses up to the present one, until the routine returns.
func (d *Debugger) notPastTest(onSameLine func(pc uint16) bool) func(pc uint16) bool {
	start := d.PC()
	returnStack := math.MaxInt
	if frames := d.Backtrace(); len(frames) > 1 {
		returnStack = int(frames[1].S)
	}
	return func(pc uint16) bool {
		returned := int(d.Session.Machine.Registers().S) >= returnStack
		return !returned && (pc <= start || onSameLine(pc))
	}
}

// Finish runs until the present routine or interrupt handler returns.
func (d *Debugger) Finish(ctx context.Context) (Stop, error) { return d.FinishFrame(ctx, 0) }

// FinishFrame runs until the routine at some depth in the call stack returns.
func (d *Debugger) FinishFrame(ctx context.Context, depth int) (Stop, error) {
	caller, err := d.Caller(depth)
	if err != nil {
		return Stop{}, err
	}
	returned := func(_ *probe.Step, interrupts int) bool {
		return interrupts == 0 && d.Session.Machine.Registers().S >= caller.S
	}
	return d.forward(ctx, forwardRun{done: returned}), nil
}
