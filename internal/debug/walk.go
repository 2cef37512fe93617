package debug

import (
	"context"
	"slices"

	"github.com/revs-emu/revs/internal/game/probe"
)

// stepTest is called after each instruction, and returns true to stop there. interrupts is the number
// of interrupt handlers that have been entered since the walk began, and have not yet returned.
type stepTest func(step *probe.Step, interrupts int) bool

// walk runs the machine forwards and looks for breakpoints. It serves both for the user's own runs and
// for replays that search the past. It goes an instruction at a time only if something needs that.
type walk struct {
	debugger    *Debugger
	breakpoints []*Breakpoint
	// onHit is called for each breakpoint that is met, and returns true to stop there.
	onHit func(hit) bool
	// done is nil if there is no need to look at each instruction.
	done stepTest
	// observed lets the tracer and the profiler see the walk. They must not see a replay.
	observed bool

	nesting probe.Nesting
	step    probe.Step // the latest instruction
	from    probe.Step // the instruction that led here, leaving out any interrupt handler in between
	stopped bool
}

// to runs to a cycle, and reports whether it got there with no reason to stop.
func (w *walk) to(ctx context.Context, cycle uint64) bool {
	const stepsBetweenChecks = 4096 // Checking ctx after every instruction would be slow.
	s := w.debugger.Session
	stepping := w.needsSteps()
	if !stepping {
		w.setTraps(true)
		defer w.setTraps(false)
	}
	for count := 0; s.Cycles() < cycle && !w.stopped; count++ {
		if s.Fault() != nil {
			return false
		}
		checkDue := !stepping || count%stepsBetweenChecks == 0
		if checkDue && ctx.Err() != nil {
			return false
		}
		if stepping {
			w.stepOnce()
		} else {
			w.debugger.history.Run(cycle)
		}
		w.reportHits()
		if !w.stopped && w.done != nil {
			w.stopped = w.done(&w.step, w.nesting.Depth())
		}
	}
	return !w.stopped && s.Fault() == nil
}

// needsSteps reports whether the walk must look at every instruction.
func (w *walk) needsSteps() bool {
	d := w.debugger
	if w.observed && (d.Tracer.active() || d.Profiler.active()) {
		return true
	}
	return w.done != nil || slices.ContainsFunc(w.breakpoints, (*Breakpoint).needsSteps)
}

// setTraps tells the processor whether to stop at each address of the enabled breakpoints.
func (w *walk) setTraps(on bool) {
	for _, b := range w.breakpoints {
		if b.Disabled {
			continue
		}
		for addr := int(b.Low); addr <= int(b.High); addr++ {
			w.debugger.Session.SetBreakpoint(uint16(addr), on)
		}
	}
}

// stepOnce runs one instruction, and notes what it did.
func (w *walk) stepOnce() {
	d := w.debugger
	m := d.Session.Machine
	w.step = probe.Before(m)
	if w.observed && d.Tracer.active() {
		d.Tracer.writeNext()
	}
	d.history.Step()
	w.step.After(m)
	if w.observed && d.Profiler.active() {
		d.Profiler.count(w.step.PC, m.Cycles()-w.step.Cycle)
	}
	w.from = w.nesting.Follow(w.step)
}

// reportHits calls onHit for every breakpoint that the machine has just met.
func (w *walk) reportHits() {
	for _, b := range w.breakpoints {
		address, met := w.meets(b)
		if !met {
			continue
		}
		value := w.debugger.Inspect.Peek(address)
		if w.onHit(hit{breakpoint: b, step: w.step, address: address, value: value}) {
			w.stopped = true
		}
	}
}

// meets reports whether the machine has just met a breakpoint. For a watchpoint, it also returns the
// address that was accessed.
func (w *walk) meets(b *Breakpoint) (address uint16, met bool) {
	d := w.debugger
	switch {
	case b.Disabled:
		return 0, false
	case b.IsWatchpoint():
		address, met = w.step.Touches(b.Low, b.High, b.Access)
	case b.Entry:
		returned := w.from.Code == probe.RTS || w.from.Code == probe.RTI
		met = b.contains(d.PC()) && !b.contains(w.from.PC) && !returned
	default:
		met = b.contains(d.PC())
	}
	return address, met && b.During(d.Session.Phase()) && b.conditionHolds()
}
