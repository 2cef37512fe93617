package debug

import (
	"context"
	"fmt"

	"github.com/revs-emu/revs/internal/game/probe"
)

// Reason is why the machine has stopped.
type Reason int

// These are the reasons for stopping.
const (
	Done        Reason = iota // The machine has done what was asked.
	Hit                       // It has hit a breakpoint.
	Faulted                   // The game can go no further.
	Interrupted               // The user has broken in.
	Limited                   // It has come to the time limit, or to the start of the history.
)

// Stop is how a command that runs the machine has ended.
type Stop struct {
	Reason Reason
	// Message is a sentence for the user, or empty if there is nothing to explain.
	Message string
	// Breakpoint is the one that was hit, or nil.
	Breakpoint *Breakpoint
	// All is every breakpoint that was hit at this moment, starting with Breakpoint.
	All []*Breakpoint
	// Unchanged says that a watchpoint was hit by a write of the value that was there already.
	Unchanged bool
}

// add records a hit. If several come at once, the first is the one that is reported.
func (s *Stop) add(h hit, names *Inspector) {
	if s.Reason == Hit {
		s.All = append(s.All, h.breakpoint)
		return
	}
	*s = h.stop(names)
}

var (
	historyStartStop = Stop{Reason: Limited, Message: "The history goes back no further."}
	interruptedStop  = Stop{Reason: Interrupted, Message: "Interrupted."}
)

// finalStop returns stop, unless a fault or an interruption is the real reason why the machine stopped.
func (d *Debugger) finalStop(ctx context.Context, stop Stop) Stop {
	if fault := d.Session.Fault(); fault != nil {
		return Stop{Reason: Faulted, Message: "The game has stopped: " + fault.Message + "."}
	}
	if ctx.Err() != nil && stop.Reason != Hit {
		return interruptedStop
	}
	return stop
}

func limitStop(seconds int) Stop {
	message := fmt.Sprintf(`Nothing stopped it in %d emulated seconds; "set limit" changes that.`, seconds)
	return Stop{Reason: Limited, Message: message}
}

// hit is one occasion on which a breakpoint was met.
type hit struct {
	breakpoint *Breakpoint

	// The rest is only for a watchpoint.
	step    probe.Step // the instruction that made the access
	address uint16     // the address that it accessed
	value   int        // what the address held afterwards, or the new value of a watched expression
	old     int        // the old value of a watched expression
}

// changedNothing reports whether the hit is known to have left its address as it was.
func (h hit) changedNothing() bool {
	return h.step.Access&probe.Write != 0 && h.step.Address == h.address && int(h.step.Old) == h.value
}

// stop returns the Stop that reports the hit.
func (h hit) stop(names *Inspector) Stop {
	b := h.breakpoint
	message := fmt.Sprintf("%s %d", b.Kind(), b.ID)
	switch {
	case b.Value != "":
		message += fmt.Sprintf(": %s changed %s from %d to %d", names.Label(h.step.PC), b.Value, h.old, h.value)
	case b.IsWatchpoint():
		message += ": " + h.accessText(names)
	case b.Entry:
		message += ": into the track's code"
	}
	unchanged := b.Access == probe.Write && b.Value == "" && h.changedNothing()
	return Stop{Reason: Hit, Message: message + ".", Breakpoint: b, All: []*Breakpoint{b}, Unchanged: unchanged}
}

// accessText describes the read or write that a watchpoint caught.
func (h hit) accessText(names *Inspector) string {
	instruction := names.Label(h.step.PC)
	target := names.Label(h.address)
	if _, wrote := h.step.Touches(h.address, h.address, probe.Write); !wrote {
		return fmt.Sprintf("%s read &%02X from %s", instruction, h.value, target)
	}
	text := fmt.Sprintf("%s wrote &%02X to %s", instruction, h.value, target)
	// A step keeps the old value only of its operand, and not of anything that it pushes.
	if h.step.Access != 0 && h.step.Address == h.address {
		text += fmt.Sprintf(", which held &%02X", h.step.Old)
	}
	return text
}
