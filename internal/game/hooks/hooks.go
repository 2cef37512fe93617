// Package hooks explains what a track's hook does to the engine, and follows
// the code that it leaves to be called.
package hooks

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// Patch is a run of the engine's instructions, or of its data, that the hook has changed.
type Patch struct {
	Address uint16   `json:"address"`
	Routine string   `json:"routine"`
	Before  []string `json:"before"`
	After   []string `json:"after"`
	Calls   []uint16 `json:"calls"` // in the track
}

// Warning is a jump or branch that looks wrong.
type Warning struct {
	Address uint16 `json:"address"`
	Target  uint16 `json:"target"`
	Kind    string `json:"kind"` // "inside-instruction", "data" or "brk"
	Message string `json:"message"`
}

func (w Warning) String() string { return fmt.Sprintf("&%04X: %s", w.Address, w.Message) }

// Explanation is what a hook did.
type Explanation struct {
	Patches []Patch `json:"patches"`
	// Entries are where the engine now calls the track, CallTrackHook among them.
	Entries  []uint16  `json:"entries"`
	Warnings []Warning `json:"warnings"`
}

type explainer struct {
	Explanation
	engine *game.Engine
	*game.HookRun
	data  *game.DataMap
	code  map[uint16]disasm.Instruction // that can be reached in the track
	jumps []disasm.Instruction
}

// Explain explains a run of a track's hook.
func Explain(c game.Config, run *game.HookRun) Explanation {
	e := &explainer{engine: c.Engine, HookRun: run, data: game.NewDataMap(c.Track), code: map[uint16]disasm.Instruction{}}
	e.Explanation = Explanation{[]Patch{}, []uint16{trackfile.HookAddress}, []Warning{}}
	e.findPatches()
	slices.Sort(e.Entries)
	e.Entries = slices.Compact(e.Entries)
	for _, entry := range e.Entries {
		e.follow(entry)
	}
	slices.SortFunc(e.jumps, func(a, b disasm.Instruction) int { return int(a.Addr) - int(b.Addr) })
	for _, jump := range e.jumps {
		e.judge(jump)
	}
	return e.Explanation
}

func decode(memory []byte, addr uint16) disasm.Instruction {
	return disasm.Decode(memory[min(int(addr), len(memory)):], addr)
}

func end(in disasm.Instruction) uint16 { return in.Addr + uint16(len(in.Bytes)) }

func jumps(in disasm.Instruction) bool {
	return in.Mode == emu.Relative || in.Mode == emu.Absolute && (in.Name == "JSR" || in.Name == "JMP")
}

// instructionAt finds the engine's instruction that an address is in, by reading its routine from the start.
func (e *explainer) instructionAt(memory []byte, addr uint16) (disasm.Instruction, bool) {
	routine, found := e.engine.Routine(addr)
	in := decode(memory, routine.Start)
	for found && end(in) <= addr {
		in = decode(memory, end(in))
	}
	return in, found && e.engine.Name != game.Scout
}

func (e *explainer) findPatches() {
	done := uint16(0)
	for _, w := range e.HookRun.Patches() {
		if w.Address < done {
			continue
		}
		p := Patch{Address: w.Address, Calls: []uint16{}}
		if first, isCode := e.instructionAt(e.Before, w.Address); isCode {
			p.Address = first.Addr
			done = e.readPatch(&p)
		} else {
			p.Before, p.After = []string{fmt.Sprintf("EQUB &%02X", w.Old)}, []string{fmt.Sprintf("EQUB &%02X", w.New)}
		}
		p.Routine = e.engine.Symbol(p.Address)
		e.Explanation.Patches = append(e.Explanation.Patches, p)
	}
}

// readPatch reads the old code and the new until they are in step again, and says where that is.
func (e *explainer) readPatch(p *Patch) uint16 {
	const longest = 16
	before, after := p.Address, p.Address
	for (before != after || before == p.Address) && len(p.After) < longest {
		if before <= after {
			in := decode(e.Before, before)
			p.Before, before = append(p.Before, in.String()), end(in)
			continue
		}
		in := decode(e.After, after)
		if p.After, after = append(p.After, in.String()), end(in); jumps(in) {
			if e.jumps = append(e.jumps, in); game.InTrack(in.Operand) {
				p.Calls, e.Entries = append(p.Calls, in.Operand), append(e.Entries, in.Operand)
			}
		}
		if in.Name == "JMP" || in.Name == "RTS" { // what is left of the old code is not reached from here
			for before < after {
				in := decode(e.Before, before)
				p.Before, before = append(p.Before, in.String()), end(in)
			}
			break
		}
	}
	return after
}

// follow reads the track's code from an address, down both sides of every branch.
func (e *explainer) follow(addr uint16) {
	for game.InTrack(addr) && e.data.Field(addr) == "" {
		in := decode(e.After, addr)
		if _, seen := e.code[addr]; seen || !in.Documented || in.Name == "BRK" {
			return
		}
		if e.code[addr] = in; jumps(in) {
			e.jumps = append(e.jumps, in)
			e.follow(in.Operand)
		}
		if in.Name == "JMP" || in.Name == "RTS" || in.Name == "RTI" {
			return
		}
		addr = end(in)
	}
}

func (e *explainer) judge(jump disasm.Instruction) {
	target := jump.Operand
	warn := func(kind, where string) {
		e.Warnings = append(e.Warnings, Warning{jump.Addr, target, kind, fmt.Sprintf("%v lands %s", jump, where)})
	}
	around, known := e.instructionAt(e.After, target)
	for back := uint16(1); back <= 2; back++ {
		if in, ok := e.code[target-back]; ok && end(in) > target {
			around, known = in, true
		}
	}
	switch {
	case e.data.Field(target) != "":
		warn("data", "in the track's data ("+e.data.Field(target)+")")
	case known && around.Addr != target:
		warn("inside-instruction", fmt.Sprintf("inside the instruction %v at &%04X", around, around.Addr))
	case decode(e.After, target).Name == "BRK":
		warn("brk", "on a BRK")
	}
}
