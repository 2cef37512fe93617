package debug

import (
	"context"
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/probe"
)

var atStart = Stop{Reason: Limited, Message: "The history goes back no further."}

// recent replays some cycles, and gives their instructions.
func (d *Debugger) recent(cycles uint64) (steps []probe.Step) {
	now := d.Session.Cycles()
	d.history.Seek(now - min(now, cycles))
	w := &walk{Debugger: d, done: func(step *probe.Step, _ int) bool { steps = append(steps, *step); return false }}
	w.to(context.Background(), now)
	return steps
}

// StepBack undoes one instruction or line. With over, it undoes a whole subroutine that has just returned.
func (d *Debugger) StepBack(ctx context.Context, grain Grain, over bool) Stop {
	const firstLook, longestLook = 8_000, 2 * bbc.ClockRate
	for look := uint64(firstLook); ; look *= 4 {
		steps := d.recent(look)
		at, whole := d.previous(steps, len(steps), over), d.Session.Cycles()-d.history.Start() <= look
		if at < 0 && over && (whole || look > longestLook) { // the RTS had no JSR
			at = d.previous(steps, len(steps), false)
		}
		if at >= 0 {
			d.history.Seek(steps[d.lineStart(steps, at, grain, over)].Cycle)
			return Stop{}
		}
		if whole || look > longestLook || ctx.Err() != nil {
			return atStart
		}
	}
}

// previous finds the step to go back to from the start of steps[from], or gives -1.
func (d *Debugger) previous(steps []probe.Step, from int, over bool) int {
	interrupts, level := 0, -1
	for i := from - 1; i >= 0; i-- {
		step := &steps[i]
		if step.Interrupted && interrupts > 0 {
			interrupts--
		}
		if step.Code == probe.RTI && (!d.IntoInterrupts || level >= 0) {
			interrupts++
		}
		switch {
		case interrupts > 0:
		case level >= 0:
			if int(step.S) >= level {
				return i
			}
		case over && step.Code == probe.RTS:
			level = int(step.S) - step.Pushes()
		default:
			return i
		}
	}
	return -1
}

// lineStart goes on back to the first instruction of a step's line.
func (d *Debugger) lineStart(steps []probe.Step, at int, grain Grain, over bool) int {
	line, has := d.Symbols.Source(steps[at].PC)
	for has && grain == ByLine {
		before := d.previous(steps, at, over)
		if before < 0 || steps[before].PC >= steps[at].PC {
			break
		}
		if other, _ := d.Symbols.Source(steps[before].PC); other != line {
			break
		}
		at = before
	}
	return at
}

// lastHit searches the history backwards, a snapshot's worth at a time, and
// leaves the machine anywhere. A watchpoint is hit before its instruction, and value is what that left.
func (d *Debugger) lastHit(ctx context.Context, breakpoints []*Breakpoint) (last hit, cycle uint64, value byte) {
	origin := d.Session.Cycles()
	for end := origin; end > d.history.Start() && last.Breakpoint == nil && len(breakpoints) > 0; {
		start := d.history.Before(end)
		d.history.Seek(start)
		w := &walk{Debugger: d, breakpoints: breakpoints, met: func(h hit) bool {
			at := d.Session.Cycles()
			if h.Access != 0 {
				at = h.step.Cycle
			}
			if at < origin && (at > cycle || last.Breakpoint == nil) {
				last, cycle, value = h, at, d.Peek(h.address)
			}
			return false
		}}
		if w.to(ctx, end); ctx.Err() != nil {
			return hit{}, end, 0
		}
		end = start
	}
	if last.Breakpoint == nil {
		cycle = d.history.Start()
	}
	return last, cycle, value
}

// ContinueBack goes back to the last time that a breakpoint was met.
func (d *Debugger) ContinueBack(ctx context.Context) Stop {
	last, cycle, value := d.lastHit(ctx, d.breakpoints)
	d.history.Seek(cycle)
	if last.Breakpoint == nil {
		return d.stop(ctx, atStart)
	}
	return d.describe(last, value)
}

// LastWrite says which instruction last wrote to a place, and leaves the machine where it is.
func (d *Debugger) LastWrite(ctx context.Context, p Place) string {
	now := d.Session.Cycles()
	defer d.history.Seek(now)
	reach := d.Reach()
	last, cycle, value := d.lastHit(ctx, []*Breakpoint{{Place: At(p.Low, p.High), Access: probe.Write}})
	switch {
	case last.Breakpoint != nil:
		d.history.Seek(cycle) // so that it is named and read as it then was
		return fmt.Sprintf("%s, at cycle %d, %d ago: %s", d.access(last, value), cycle, now-cycle, d.Line(last.step.PC).Text)
	case ctx.Err() != nil:
		return "Interrupted."
	}
	return fmt.Sprintf("No instruction has written to %v in the %.1f s of history.", p, reach)
}

// GoTo goes to a cycle in the history, or runs on to it.
func (d *Debugger) GoTo(ctx context.Context, cycle uint64) Stop {
	if cycle < d.history.Start() {
		d.history.Seek(0)
		return atStart
	}
	d.history.Seek(min(cycle, d.Session.Cycles()))
	if end := min(cycle, d.limitCycle()); (&walk{Debugger: d}).to(ctx, end) && end < cycle {
		return d.limitStop()
	}
	return d.stop(ctx, Stop{})
}

// Frame is a routine that is under way.
type Frame struct {
	PC uint16 // where it is, or the JSR or instruction that it waits at
	S  byte   // the stack pointer when it next runs
	// Interrupted is set if an interrupt, and not a call, has left it waiting.
	Interrupted bool
}

// Backtrace gives the call stack, innermost first. What put each byte on the
// stack is found by replaying the last while; an older pair of bytes is taken
// for a return address if it points just after a JSR.
func (d *Debugger) Backtrace() []Frame {
	const look = 60_000
	const (
		unknown = iota
		data
		call
		interrupt
	)
	var origin [256]byte // by the lowest address of what was pushed
	for _, step := range d.recent(look) {
		top := step.S
		push := func(count int, kind byte) {
			for ; count > 0; count-- {
				origin[top], top = data, top-1
			}
			origin[top+1] = kind
		}
		switch count := step.Pushes(); {
		case step.Code == probe.JSR:
			push(count, call)
		case count > 0:
			push(count, data)
		default:
			top -= byte(count)
		}
		if step.Interrupted {
			push(2, interrupt)
			push(1, data) // the flags, which a handler may pull and push again
		}
	}
	m := d.Session.Machine
	frames := []Frame{{PC: d.PC(), S: m.Registers().S}}
	for at := int(frames[0].S) + 1; at < 0xFF; at++ {
		jsr := probe.Word(m, probe.StackPage+uint16(at)) - 2
		switch {
		case origin[at] == interrupt:
			frames = append(frames, Frame{jsr + 2, byte(at + 1), true})
			at++
		case origin[at] == call || origin[at] == unknown && d.Peek(jsr) == probe.JSR:
			frames = append(frames, Frame{PC: jsr, S: byte(at + 1)})
			at++
		}
	}
	return frames
}
