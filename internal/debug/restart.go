package debug

import (
	"context"
	"fmt"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// hookPlace returns the place at which the engine calls the track's hook.
func hookPlace() Place {
	hook := At(trackfile.HookAddress, trackfile.HookAddress)
	hook.First = game.Swapped
	return hook
}

// RunToHookOr runs to CallTrackHook, or to any of some places if that comes first.
func (d *Debugger) RunToHookOr(ctx context.Context, places ...Place) Stop {
	w := &walk{debugger: d, onHit: func(hit) bool { return true }}
	for _, p := range append(places, hookPlace()) {
		w.breakpoints = append(w.breakpoints, &Breakpoint{Place: p})
	}
	if w.to(ctx, d.limitCycle()) {
		return limitStop(d.Limit)
	}
	return d.finalStop(ctx, Stop{})
}

// Adopt takes over the session, the history and the names of another debugger, which must not be used
// again. Only the field Session changes; the others still point to the same objects.
//
// The settings and breakpoints are kept. A breakpoint that was set by a label or a line follows it. If it
// cannot, it is disabled. Adopt returns a sentence about each breakpoint that has moved or been disabled.
func (d *Debugger) Adopt(fresh *Debugger) []string {
	d.Session = fresh.Session
	d.history = fresh.history
	*d.Symbols = *fresh.Symbols
	*d.Inspect = Inspector{session: d.Session, symbols: d.Symbols}
	*d.Edit = Editor{machine: d.Session.Machine, symbols: d.Symbols, history: d.history, evaluator: d.Eval}
	d.Eval.session = d.Session

	var changes []string
	for _, b := range d.Breakpoints.All() {
		before := b.Addresses()
		wasLost := b.Lost != nil
		b.Hits = 0
		b.Lost = d.Breakpoints.renew(b)
		if wasLost {
			b.Disabled = b.disabledBeforeLoss
		}
		b.disabledBeforeLoss = b.Disabled
		if b.Lost != nil {
			b.Disabled = true
			changes = append(changes, fmt.Sprintf("%s %d is disabled for now: %v.", b.Kind(), b.ID, b.Lost))
		} else if wasLost || b.Addresses() != before {
			changes = append(changes, fmt.Sprintf("%s %d is now at %s.", b.Kind(), b.ID, d.Inspect.PlaceText(b.Place)))
		}
	}
	d.Eval.TakeNotes() // They were given when the breakpoints were set.
	return changes
}

// renew finds a breakpoint's place again, and compiles its expressions for a new session.
func (set *Breakpoints) renew(b *Breakpoint) error {
	if b.Follows != "" {
		place, err := set.evaluator.Locate(b.Follows)
		if err != nil {
			return err
		}
		b.Place = place
	}
	return set.compile(b)
}

// HitHere counts a hit on each breakpoint at the next instruction, as if the machine had just arrived
// there. The stop's reason is Done unless one of them stops the machine.
func (d *Debugger) HitHere() Stop {
	var stop Stop
	w := &walk{debugger: d}
	for _, b := range d.Breakpoints.All() {
		if b.needsSteps() {
			continue
		}
		if h, met := w.meets(b); met && d.Breakpoints.countHit(b) {
			stop.add(h, d.Inspect)
		}
	}
	return stop
}
