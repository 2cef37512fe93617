package debug

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/revs-emu/revs/internal/game/probe"
)

// MostTraced is the number of instructions after which a trace stops growing: about 400 MB.
const MostTraced = 5_000_000

// observers watch every instruction that the user runs forwards.
type observers struct {
	trace   io.Writer
	traced  int
	profile map[string]*Cost
}

// Cost is the time spent in a routine, leaving out those that it calls.
type Cost struct {
	Routine              string
	Cycles, Instructions int
}

func (o *observers) any() bool { return o.trace != nil && o.traced < MostTraced || o.profile != nil }

func (o *observers) before(d *Debugger) {
	if o.trace != nil && o.traced < MostTraced {
		o.traced++
		line := d.Line(d.PC())
		_, _ = fmt.Fprintf(o.trace, "%10d %s  %04X  %-30s %s\n", d.Session.Cycles(), d.RegisterText(), line.Address, line.Text, d.Symbols.Name(line.Address))
	}
}

func (o *observers) after(d *Debugger, step *probe.Step) {
	if o.profile == nil {
		return
	}
	routine, named := d.Symbols.Around(step.PC)
	if !named {
		routine.Name = "(unnamed)"
	}
	cost := o.profile[routine.Name]
	if cost == nil {
		cost = &Cost{Routine: routine.Name}
		o.profile[routine.Name] = cost
	}
	cost.Cycles += int(d.Session.Cycles() - step.Cycle)
	cost.Instructions++
}

// Trace writes each instruction that is run from now on, or with nil stops. It
// gives the number written to the trace that it ends. out must keep its own errors.
func (d *Debugger) Trace(out io.Writer) int {
	count := d.observers.traced
	d.observers.trace, d.observers.traced = out, 0
	return count
}

// SetProfiling starts a new profile, or stops.
func (d *Debugger) SetProfiling(on bool) {
	if d.observers.profile = nil; on {
		d.observers.profile = map[string]*Cost{}
	}
}

// Profile gives the routines that have run since then, dearest first.
func (d *Debugger) Profile() (costs []Cost) {
	for _, cost := range d.observers.profile {
		costs = append(costs, *cost)
	}
	slices.SortFunc(costs, func(a, b Cost) int { return cmp.Or(b.Cycles-a.Cycles, cmp.Compare(a.Routine, b.Routine)) })
	return costs
}
