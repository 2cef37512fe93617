package debug

import (
	"cmp"
	"slices"

	"github.com/revs-emu/revs/internal/game/symbols"
)

// Profiler counts the time spent in each routine while the user runs forwards.
type Profiler struct {
	symbols *symbols.Table
	costs   map[string]*Cost // by the routine's name; nil when profiling is off
}

// Cost is the time spent in a routine, leaving out the routines that it calls.
type Cost struct {
	Routine              string
	Cycles, Instructions int
}

// Start begins a new profile.
func (p *Profiler) Start() { p.costs = map[string]*Cost{} }

// Stop ends the profile, and forgets it.
func (p *Profiler) Stop() { p.costs = nil }

// Costs returns the routines that have run since Start, with the most cycles first.
func (p *Profiler) Costs() []Cost {
	var costs []Cost
	for _, cost := range p.costs {
		costs = append(costs, *cost)
	}
	slices.SortFunc(costs, func(a, b Cost) int {
		return cmp.Or(cmp.Compare(b.Cycles, a.Cycles), cmp.Compare(a.Routine, b.Routine))
	})
	return costs
}

func (p *Profiler) active() bool { return p.costs != nil }

// count charges an instruction to the routine that it is in.
func (p *Profiler) count(pc uint16, cycles uint64) {
	name := "(unnamed)"
	if routine, ok := p.symbols.Around(pc); ok {
		name = routine.Name
	}
	cost := p.costs[name]
	if cost == nil {
		cost = &Cost{Routine: name}
		p.costs[name] = cost
	}
	cost.Cycles += int(cycles)
	cost.Instructions++
}
