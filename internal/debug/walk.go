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
	// reread, if it is set, returns the breakpoints afresh. A front end may add or delete some whenever
	// the walk checks its context.
	reread func() []*Breakpoint
	// onHit is called for each breakpoint that is met, and returns true to stop there.
	onHit func(hit) bool
	// done is nil if there is no need to look at each instruction.
	done stepTest
	// observed lets the tracer and the profiler see the walk. They must not see a replay.
	observed bool

	nesting  probe.Nesting
	step     probe.Step // the latest instruction
	from     probe.Step // the instruction that led here, leaving out any interrupt handler in between
	stopped  bool
	hasTraps bool
	changes  int                 // the count of changes to the user's breakpoints, when they were last read
	values   map[*Breakpoint]int // the latest value of each watched expression
}

// to runs to a cycle, and reports whether it got there with no reason to stop.
func (w *walk) to(ctx context.Context, cycle uint64) bool {
	const stepsBetweenChecks = 4096 // Checking ctx after every instruction would be slow.
	s := w.debugger.Session
	stepping := w.begin()
	defer w.clearTraps()
	for count := 0; s.Cycles() < cycle && !w.stopped; count++ {
		if s.Fault() != nil {
			return false
		}
		checkDue := !stepping || count%stepsBetweenChecks == 0
		if checkDue && ctx.Err() != nil {
			return false
		}
		if w.isOutOfDate() {
			w.clearTraps()
			stepping = w.begin()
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

// begin gets ready to look for the breakpoints, and reports whether that needs an instruction at a time.
func (w *walk) begin() (stepping bool) {
	if w.reread != nil {
		w.breakpoints = w.reread()
		w.changes = w.debugger.Breakpoints.changes
	}
	w.readValues()
	if w.needsSteps() {
		return true
	}
	w.nesting = probe.Nesting{} // A walk that runs freely loses count of the interrupt handlers.
	w.setTraps(true)
	w.hasTraps = true
	return false
}

// isOutOfDate reports whether the walk should read its breakpoints again.
func (w *walk) isOutOfDate() bool {
	return w.reread != nil && w.changes != w.debugger.Breakpoints.changes
}

// clearTraps removes any traps that the walk has set.
func (w *walk) clearTraps() {
	if w.hasTraps {
		w.setTraps(false)
		w.hasTraps = false
	}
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
		if on && b.Disabled { // A breakpoint may disable itself during the walk.
			continue
		}
		for _, addr := range b.Others {
			w.debugger.Session.SetBreakpoint(addr, on)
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
		if h, met := w.meets(b); met && w.onHit(h) {
			w.stopped = true
		}
	}
}

// meets reports whether the machine has just met a breakpoint, and describes the hit if so.
func (w *walk) meets(b *Breakpoint) (h hit, met bool) {
	d := w.debugger
	switch {
	case b.Disabled:
		return hit{}, false
	case b.value != nil:
		h, met = w.valueChange(b)
	case b.IsWatchpoint():
		h, met = w.access(b)
	case b.Entry:
		returned := w.from.Code == probe.RTS || w.from.Code == probe.RTI
		met = b.contains(d.PC()) && !b.contains(w.from.PC) && !returned
	default:
		met = b.contains(d.PC())
	}
	h.breakpoint = b
	return h, met && b.During(d.Session.Phase()) && b.conditionHolds()
}

// access reports whether the latest instruction made an access that a watchpoint is for.
func (w *walk) access(b *Breakpoint) (hit, bool) {
	address, met := w.step.Touches(b.Low, b.High, b.Access)
	if !met {
		return hit{}, false
	}
	h := hit{step: w.step, address: address, value: int(w.debugger.Inspect.Peek(address))}
	return h, !b.Changes || !h.changedNothing()
}

// readValues notes the value of each watched expression that is new to the walk.
func (w *walk) readValues() {
	if w.values == nil {
		w.values = map[*Breakpoint]int{}
	}
	for _, b := range w.breakpoints {
		if _, known := w.values[b]; !known && b.value != nil && !b.Disabled {
			w.values[b] = b.value()
		}
	}
}

// valueChange reports whether a watched expression has changed. An interrupt handler puts back the
// registers that it uses, so they are not watched there unless steps go into handlers.
func (w *walk) valueChange(b *Breakpoint) (hit, bool) {
	step := &w.step
	if b.valueReadsRegisters && !w.debugger.IntoInterrupts {
		if w.nesting.Depth() > 0 {
			return hit{}, false
		}
		step = &w.from
	}
	old, value := w.values[b], b.value()
	if value == old {
		return hit{}, false
	}
	w.values[b] = value
	return hit{step: *step, old: old, value: value}, true
}
