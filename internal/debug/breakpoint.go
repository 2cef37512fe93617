package debug

import (
	"slices"

	"github.com/revs-emu/revs/internal/game/probe"
)

// Breakpoint stops the machine before any instruction in its place. If it has an Access it is a
// watchpoint, and stops the machine after any instruction that makes such an access to its place.
type Breakpoint struct {
	ID int
	Place
	Access probe.Access
	// Entry limits the breakpoint to arrivals from outside its place, other than by returning.
	Entry bool
	// Temporary has the breakpoint deleted once it has stopped the machine.
	Temporary bool
	Disabled  bool
	// Hits counts the times that the breakpoint has been met going forwards, with its condition true.
	Hits int
	// Ignore is the number of further hits that are not to stop the machine.
	Ignore int
	// Condition is an expression that must be true, or empty. Change it with [Breakpoints.SetCondition].
	Condition string

	condition Expression // the compiled Condition, or nil
}

// TrackEntry returns a breakpoint for any entry into the track's code.
func TrackEntry() *Breakpoint { return &Breakpoint{Place: TrackPlace(), Entry: true} }

// IsWatchpoint reports whether the breakpoint is for reads or writes, and not for instructions.
func (b *Breakpoint) IsWatchpoint() bool { return b.Access != 0 }

// Kind returns what the user calls this sort of breakpoint.
func (b *Breakpoint) Kind() string {
	switch b.Access {
	case probe.Read:
		return "Read watchpoint"
	case probe.Write:
		return "Watchpoint"
	case probe.Read | probe.Write:
		return "Access watchpoint"
	default:
		return "Breakpoint"
	}
}

// needsSteps reports whether the breakpoint can be met only by looking at every instruction.
func (b *Breakpoint) needsSteps() bool { return !b.Disabled && (b.IsWatchpoint() || b.Entry) }

func (b *Breakpoint) conditionHolds() bool { return b.condition == nil || b.condition() != 0 }

// Breakpoints is the user's breakpoints and watchpoints.
type Breakpoints struct {
	evaluator *Evaluator
	all       []*Breakpoint
	lastID    int
}

// All returns the breakpoints, oldest first. It is safe to delete some while ranging over the result.
func (set *Breakpoints) All() []*Breakpoint { return set.all }

// Add compiles a breakpoint's condition, gives it an ID, and adds it.
func (set *Breakpoints) Add(b *Breakpoint) error {
	if err := set.SetCondition(b, b.Condition); err != nil {
		return err
	}
	set.lastID++
	b.ID = set.lastID
	set.all = append(set.all, b)
	return nil
}

// Delete removes a breakpoint.
func (set *Breakpoints) Delete(b *Breakpoint) {
	set.all = slices.DeleteFunc(slices.Clone(set.all), func(other *Breakpoint) bool { return other == b })
}

// SetCondition changes a breakpoint's condition. An empty text removes the condition.
func (set *Breakpoints) SetCondition(b *Breakpoint, text string) error {
	if text == "" {
		b.Condition, b.condition = "", nil
		return nil
	}
	compiled, err := set.evaluator.Compile(text)
	if err != nil {
		return err
	}
	b.Condition, b.condition = text, compiled
	return nil
}

// countHit records a hit on a breakpoint, and reports whether the machine is to stop for it.
func (set *Breakpoints) countHit(b *Breakpoint) bool {
	b.Hits++
	if b.Ignore > 0 {
		b.Ignore--
		return false
	}
	if b.Temporary {
		set.Delete(b)
	}
	return true
}
