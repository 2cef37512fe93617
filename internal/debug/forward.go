package debug

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/probe"
)

// Reason is why the machine has stopped.
type Reason int

// The reasons.
const (
	Done        Reason = iota // it has done what was asked
	Hit                       // a breakpoint
	Faulted                   // it can go no further
	Interrupted               // by the user
	Limited                   // by the time limit, or the start of the history
)

// Stop is how a command that runs the machine has ended.
type Stop struct {
	Reason     Reason
	Message    string
	Breakpoint *Breakpoint
}

// stop lets a fault or an interruption explain a stop better.
func (d *Debugger) stop(ctx context.Context, s Stop) Stop {
	if fault := d.Session.Fault(); fault != nil {
		return Stop{Reason: Faulted, Message: "The game has stopped: " + fault.Message + "."}
	} else if ctx.Err() != nil && s.Reason != Hit {
		return Stop{Reason: Interrupted, Message: "Interrupted."}
	}
	return s
}

// walk is a stretch of running.
type walk struct {
	*Debugger
	breakpoints []*Breakpoint
	// met is told of each hit, and says whether to stop.
	met func(hit) bool
	// done, if set, is asked after each instruction. Otherwise the machine may run at full speed.
	done    func(step *probe.Step, interrupts int) bool
	observe bool // the run is the user's, and not a replay

	nesting    probe.Nesting
	step, from probe.Step
	stopped    bool
}

// to runs to a cycle, and says whether it got there with no reason to stop.
func (w *walk) to(ctx context.Context, cycle uint64) bool {
	const stepsBetweenLooks = 4096
	s := w.Session
	stepping := w.done != nil || w.observe && w.observers.any() || slices.ContainsFunc(w.breakpoints, (*Breakpoint).needsSteps)
	if !stepping {
		defer w.arm(w.breakpoints)()
	}
	for count := 0; s.Cycles() < cycle && !w.stopped; count++ {
		if s.Fault() != nil || (!stepping || count%stepsBetweenLooks == 0) && ctx.Err() != nil {
			return false
		}
		if stepping {
			w.stepOnce()
		} else {
			w.history.Run(cycle)
		}
		for _, b := range w.breakpoints {
			if address, met := w.meets(b, &w.step, &w.from); met && w.met(hit{b, w.step, address}) {
				w.stopped = true
			}
		}
		w.stopped = w.stopped || w.done != nil && w.done(&w.step, w.nesting.Depth())
	}
	return !w.stopped && s.Fault() == nil
}

func (w *walk) stepOnce() {
	m := w.Session.Machine
	w.step = probe.Before(m)
	if w.observe {
		w.observers.before(w.Debugger)
	}
	w.history.Step()
	if w.step.After(m); w.observe {
		w.observers.after(w.Debugger, &w.step)
	}
	w.from = w.nesting.Follow(w.step)
}

// forward runs until done, a breakpoint or a goal, which may be nil.
func (d *Debugger) forward(ctx context.Context, goal *Breakpoint, paced bool, done func(*probe.Step, int) bool) Stop {
	var stop Stop
	w := &walk{Debugger: d, breakpoints: d.breakpoints, done: done, observe: true}
	if goal != nil {
		w.breakpoints = append(slices.Clone(d.breakpoints), goal)
	}
	w.met = func(h hit) bool {
		if h.Breakpoint == goal {
			return true
		}
		if h.Hits++; h.Ignore > 0 {
			h.Ignore--
			return false
		}
		if stop.Reason != Hit {
			stop = d.describe(h, d.Peek(h.address))
		}
		if h.Temporary {
			d.Delete(h.Breakpoint)
		}
		return true
	}
	if paced && d.Pace != nil {
		d.Pace(ctx, func(until uint64) bool { return w.to(ctx, until) })
	} else if w.to(ctx, d.limitCycle()) {
		stop = d.limitStop()
	}
	return d.stop(ctx, stop)
}

// limitCycle is where a run that starts now gives up.
func (d *Debugger) limitCycle() uint64 {
	if d.Limit == 0 {
		return math.MaxUint64
	}
	return d.Session.Cycles() + uint64(d.Limit)*bbc.ClockRate
}

func (d *Debugger) limitStop() Stop {
	return Stop{Reason: Limited, Message: fmt.Sprintf(`Nothing stopped it in %d emulated seconds; "set limit" changes that.`, d.Limit)}
}

// describe says what has been hit. value is what a watched address held after the instruction.
func (d *Debugger) describe(h hit, value byte) Stop {
	message := fmt.Sprintf("%s %d", h.Kind(), h.ID)
	if h.Access != 0 {
		message += ": " + d.access(h, value)
	} else if h.Entry {
		message += ": into the track's code"
	}
	return Stop{Hit, message + ".", h.Breakpoint}
}

func (d *Debugger) access(h hit, value byte) string {
	text := fmt.Sprintf("%s read &%02X from %s", d.Label(h.step.PC), value, d.Label(h.address))
	if _, wrote := h.step.Touches(h.address, h.address, probe.Write); wrote {
		text = fmt.Sprintf("%s wrote &%02X to %s", d.Label(h.step.PC), value, d.Label(h.address))
		if h.step.Access != 0 && h.step.Address == h.address {
			text += fmt.Sprintf(", which held &%02X", h.step.Old)
		}
	}
	return text
}

// Continue runs until something stops it.
func (d *Debugger) Continue(ctx context.Context) Stop { return d.forward(ctx, nil, true, nil) }

// RunTo runs until the next arrival at a place.
func (d *Debugger) RunTo(ctx context.Context, p Place) Stop {
	return d.forward(ctx, &Breakpoint{Place: p}, false, nil)
}

// NextLoop runs to the head of the driving loop.
func (d *Debugger) NextLoop(ctx context.Context) Stop {
	loop := d.Session.Engine.Symbols()["DrivingLoop"]
	return d.RunTo(ctx, Place{loop, loop, game.Running, game.Running})
}

// NextField runs to the start of the next vertical sync.
func (d *Debugger) NextField(ctx context.Context) Stop {
	was := d.Session.Machine.InVSync()
	return d.forward(ctx, nil, false, func(*probe.Step, int) bool {
		before := was
		was = d.Session.Machine.InVSync()
		return was && !before
	})
}

// Grain is how far a step goes.
type Grain int

// The grains.
const (
	ByLine Grain = iota // of source, where there is any
	ByInstruction
)

// onLine gives the test of whether the machine is still on the line that it is on now.
func (d *Debugger) onLine(grain Grain) func(pc uint16) bool {
	start := d.PC()
	line, has := d.Symbols.Source(start)
	return func(pc uint16) bool {
		if !has || grain == ByInstruction || pc == start { // a line that loops has come round again
			return false
		}
		now, _ := d.Symbols.Source(pc)
		return now == line
	}
}

// Step runs one instruction or line. With over, it runs any subroutine to its end.
func (d *Debugger) Step(ctx context.Context, grain Grain, over bool) Stop {
	stillOn, calling, level := d.onLine(grain), false, byte(0)
	return d.forward(ctx, nil, false, func(step *probe.Step, interrupts int) bool {
		if over && !calling && step.Code == probe.JSR && interrupts == truth(step.Interrupted) {
			calling, level = true, step.S
		}
		if interrupts > 0 && (calling || !d.IntoInterrupts) {
			return false
		}
		calling = calling && d.Session.Machine.Registers().S < level
		return !calling && !stillOn(d.PC())
	})
}

// Finish runs until the routine or interrupt handler returns.
func (d *Debugger) Finish(ctx context.Context) (Stop, error) {
	frames := d.Backtrace()
	if len(frames) < 2 {
		return Stop{}, fmt.Errorf("%s was not called, so it does not return", d.Label(d.PC()))
	}
	return d.forward(ctx, nil, false, func(_ *probe.Step, interrupts int) bool {
		return interrupts == 0 && d.Session.Machine.Registers().S >= frames[1].S
	}), nil
}
