package debug

import (
	"fmt"

	"github.com/revs-emu/revs/internal/game/probe"
)

// Frame is a routine that has started and not yet returned.
type Frame struct {
	// PC is the routine's next instruction, or the JSR that it is waiting on.
	PC uint16
	// S is what the stack pointer will be when the routine next runs.
	S byte
	// Interrupted is set if the routine is waiting on an interrupt handler, and not on a call.
	Interrupted bool
}

// Backtrace returns the call stack, innermost first.
//
// The 6502's stack mixes return addresses with data. So Backtrace replays the last 30 ms to see what
// pushed each byte. It takes an older pair of bytes for a return address if they point into a JSR.
func (d *Debugger) Backtrace() []Frame {
	const (
		replayCycles = 60_000
		stackTop     = 0xFF
		// A JSR pushes the address of its own last byte.
		jsrLastByte = 2
	)
	origins := stackOrigins(d.recentSteps(replayCycles))
	m := d.Session.Machine
	s := m.Registers().S
	frames := []Frame{{PC: d.PC(), S: s}}
	for at := int(s) + 1; at < stackTop; at++ {
		pushed := probe.Word(m, probe.StackPage+uint16(at))
		jsr := pushed - jsrLastByte
		switch origin := origins[at]; {
		case origin == pushedByInterrupt:
			at++
			frames = append(frames, Frame{PC: pushed, S: byte(at), Interrupted: true})
		case origin == pushedByCall, origin == originUnknown && m.Peek(jsr) == probe.JSR:
			at++
			frames = append(frames, Frame{PC: jsr, S: byte(at)})
		}
	}
	return frames
}

// Caller returns the frame to which the routine at some depth in the call stack will return.
func (d *Debugger) Caller(depth int) (Frame, error) {
	frames := d.Backtrace()
	if depth+1 >= len(frames) {
		outermost := frames[len(frames)-1]
		return Frame{}, fmt.Errorf("%s was not called, so it does not return", d.Inspect.Label(outermost.PC))
	}
	return frames[depth+1], nil
}

// stackOrigin says what put a byte on the stack.
type stackOrigin byte

const (
	originUnknown     stackOrigin = iota
	pushedAsData                  // This includes the high byte of a return address.
	pushedByCall                  // This is the low byte of a JSR's return address.
	pushedByInterrupt             // This is the low byte of an interrupt's return address.
)

// stackOrigins returns the origin of each byte of the stack's page, as far as some steps show it.
func stackOrigins(steps []probe.Step) [256]stackOrigin {
	var origins [256]stackOrigin
	var s byte // the stack pointer
	push := func(count int, lastByte stackOrigin) {
		for range count {
			origins[s] = pushedAsData
			s--
		}
		origins[s+1] = lastByte
	}
	for i := range steps {
		step := &steps[i]
		s = step.S
		switch count := step.Pushes(); {
		case step.Code == probe.JSR:
			push(count, pushedByCall)
		case count > 0:
			push(count, pushedAsData)
		default:
			s += byte(-count) // A negative count is of bytes pulled.
		}
		if step.Interrupted {
			push(2, pushedByInterrupt)
			push(1, pushedAsData) // These are the flags, which a handler may pull and push again.
		}
	}
	return origins
}
