package debug

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/probe"
)

// Place is a range of addresses, during some phases.
type Place struct {
	Low, High   uint16
	First, Last game.Phase
}

// At is some addresses in any phase.
func At(low, high uint16) Place { return Place{low, high, game.Booting, game.Running} }

func (p Place) String() string {
	if p.Low == p.High {
		return fmt.Sprintf("&%04X", p.Low)
	}
	return fmt.Sprintf("&%04X..&%04X", p.Low, p.High)
}

var fileAndLine = regexp.MustCompile(`^(.+):(\d+)$`)

// Address evaluates an address.
func (d *Debugger) Address(text string) (uint16, error) {
	n, err := d.Evaluate(text)
	if err == nil && (n < 0 || n > 0xFFFF) {
		err = fmt.Errorf("%d is not an address from &0000 to &FFFF", n)
	}
	return uint16(n), err
}

// Locate reads FILE:LINE, an address, or FIRST..LAST. As in gdb, a * may come first.
// A routine's name means its address only while the routine is there.
func (d *Debugger) Locate(text string) (Place, error) {
	text = strings.TrimPrefix(strings.TrimSpace(text), "*")
	if match := fileAndLine.FindStringSubmatch(text); match != nil {
		number, _ := strconv.Atoi(match[2])
		addr, _, found := d.Symbols.AtLine(match[1], number)
		if !found {
			return Place{}, fmt.Errorf("no source that is loaded has code at or after %s", text)
		}
		return At(addr, addr), nil
	}
	if n, ok := d.Symbols.Lookup(text); ok && n.Code && d.value(text) == nil {
		return Place{n.Start, n.Start, n.First, n.Last}, nil
	}
	first, last, isRange := strings.Cut(text, "..")
	low, err := d.Address(first)
	high := low
	if isRange && err == nil {
		if high, err = d.Address(last); err == nil && high < low {
			err = fmt.Errorf("the range ends at &%04X, before it starts at &%04X", high, low)
		}
	}
	return At(low, high), err
}

// Breakpoint stops the machine: before an instruction in its place, or if it has
// an Access, after one that accesses it.
type Breakpoint struct {
	ID int
	Place
	Access probe.Access
	// Entry limits it to arrivals from outside the place, other than by returning.
	Entry     bool
	Temporary bool
	Disabled  bool
	// Hits counts the times that its condition has held going forwards. It lets Ignore more of them pass.
	Hits, Ignore int

	Condition string
	holds     Expression
}

// TrackEntry breaks on any entry into the track's code.
func TrackEntry() *Breakpoint {
	low, high := game.TrackRange()
	return &Breakpoint{Place: Place{low, high, game.Running, game.Running}, Entry: true}
}

// Kind names what sort of breakpoint it is.
func (b *Breakpoint) Kind() string {
	return [...]string{"Breakpoint", "Read watchpoint", "Watchpoint", "Access watchpoint"}[b.Access]
}

// SetCondition gives a breakpoint a condition, or with "" takes it away.
func (d *Debugger) SetCondition(b *Breakpoint, text string) (err error) {
	var holds Expression
	if text != "" {
		if holds, err = d.Compile(text); err != nil {
			return err
		}
	}
	b.Condition, b.holds = text, holds
	return nil
}

// Add numbers a breakpoint and sets it.
func (d *Debugger) Add(b *Breakpoint) error {
	if err := d.SetCondition(b, b.Condition); err != nil {
		return err
	}
	d.lastID++
	b.ID, d.breakpoints = d.lastID, append(d.breakpoints, b)
	return nil
}

// Delete removes one.
func (d *Debugger) Delete(b *Breakpoint) {
	d.breakpoints = slices.DeleteFunc(slices.Clone(d.breakpoints), func(other *Breakpoint) bool { return other == b })
}

// Breakpoints lists them.
func (d *Debugger) Breakpoints() []*Breakpoint { return d.breakpoints }

// needsSteps says whether it can be found only by looking at every instruction.
func (b *Breakpoint) needsSteps() bool { return !b.Disabled && (b.Access != 0 || b.Entry) }

// hit is a breakpoint that has been met.
type hit struct {
	*Breakpoint
	// For a watchpoint: the instruction, and the address that it accessed.
	step    probe.Step
	address uint16
}

// meets says whether the machine has just met a breakpoint. If it was stepping,
// step is the last instruction, and from the last but for interrupts.
func (d *Debugger) meets(b *Breakpoint, step, from *probe.Step) (address uint16, met bool) {
	within := func(addr uint16) bool { return addr >= b.Low && addr <= b.High }
	switch {
	case b.Disabled:
	case b.Access != 0:
		address, met = step.Touches(b.Low, b.High, b.Access)
	case b.Entry:
		met = within(d.PC()) && !within(from.PC) && from.Code != probe.RTS && from.Code != probe.RTI
	default:
		met = within(d.PC())
	}
	phase := d.Session.Phase()
	return address, met && phase >= b.First && phase <= b.Last && (b.holds == nil || b.holds() != 0)
}

// arm has the processor stop at each address of some breakpoints, and gives the function that undoes that.
func (d *Debugger) arm(breakpoints []*Breakpoint) (disarm func()) {
	set := func(on bool) {
		for _, b := range breakpoints {
			for addr := int(b.Low); addr <= int(b.High) && !b.Disabled; addr++ {
				d.Session.SetBreakpoint(uint16(addr), on)
			}
		}
	}
	set(true)
	return func() { set(false) }
}
