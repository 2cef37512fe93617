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
	// Changes limits a watchpoint to writes that change what its place holds.
	Changes bool
	// Value, if it is not empty, is an expression that a watchpoint watches in place of any address.
	Value string
	// Entry limits the breakpoint to arrivals from outside its place, other than by returning.
	Entry bool
	// Temporary has the breakpoint deleted once it has stopped the machine.
	Temporary bool
	// DisableAfter, if it is not 0, is the number of further stops after which the breakpoint is disabled.
	DisableAfter int
	Disabled     bool
	// Lost is why a restart could not keep the breakpoint, or nil. While it is set, Disabled must be too.
	Lost error
	// Commands are lines for the console to run when the breakpoint stops the machine.
	Commands []string
	// Hits counts the times that the breakpoint has been met going forwards, with its condition true.
	Hits int
	// Ignore is the number of further hits that are not to stop the machine.
	Ignore int
	// Condition is an expression that must be true, or empty. Change it with [Breakpoints.SetCondition].
	Condition string

	condition           Expression // the compiled Condition, or nil
	value               Expression // the compiled Value, or nil
	disabledBeforeLoss  bool       // what Disabled is to be once the breakpoint is no longer lost
	valueReadsRegisters bool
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
	changes   int // counts the breakpoints that have been added or deleted
}

// All returns the breakpoints, oldest first. It is safe to delete some while ranging over the result.
func (set *Breakpoints) All() []*Breakpoint { return set.all }

// with returns a function that is like All, but adds a breakpoint of the debugger's own.
func (set *Breakpoints) with(extra *Breakpoint) func() []*Breakpoint {
	return func() []*Breakpoint { return append(slices.Clone(set.all), extra) }
}

// Add compiles a breakpoint's condition, gives it an ID, and adds it.
func (set *Breakpoints) Add(b *Breakpoint) error {
	if err := set.compile(b); err != nil {
		return err
	}
	set.lastID++
	b.ID = set.lastID
	set.all = append(set.all, b)
	set.changes++
	return nil
}

// compile compiles a breakpoint's condition, and any value that it watches.
func (set *Breakpoints) compile(b *Breakpoint) error {
	if b.Value != "" {
		c := &compiler{Evaluator: set.evaluator}
		value, err := c.compileText(b.Value, asValue)
		if err != nil {
			return err
		}
		b.value = value
		b.valueReadsRegisters = c.readsRegisters
	}
	return set.SetCondition(b, b.Condition)
}

// Delete removes a breakpoint.
func (set *Breakpoints) Delete(b *Breakpoint) {
	set.all = slices.DeleteFunc(slices.Clone(set.all), func(other *Breakpoint) bool { return other == b })
	set.changes++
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
	if b.DisableAfter > 0 {
		b.DisableAfter--
		b.Disabled = b.DisableAfter == 0
	}
	if b.Temporary {
		set.Delete(b)
	}
	return true
}
