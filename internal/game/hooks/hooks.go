// Package hooks explains what a track's hook does to the engine.
//
// Start reading at [Explain]. It takes the engine's memory before and after the hook ran, and disassembles
// each changed place both ways. It then follows the patches' jumps into the track, and on through the
// track's code (code.go), and warns of any jump that lands somewhere unlikely.
//
// It only reads the code, so it finds mistakes on paths that no test drives. For the same reason, it cannot
// follow an indirect jump or code that changes itself.
package hooks

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/trackfile"
)

// Patch is a run of the engine's instructions, or of its data, that the hook has changed.
type Patch struct {
	Address uint16   `json:"address"`
	Routine string   `json:"routine"`
	Before  []string `json:"before"`
	After   []string `json:"after"`
	Calls   []uint16 `json:"calls"` // the addresses in the track to which the new code jumps
	IsCode  bool     `json:"-"`     // It is a run of instructions, and not data.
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
	// Entries are the addresses at which the engine now calls the track. They include CallTrackHook.
	Entries  []uint16  `json:"entries"`
	Warnings []Warning `json:"warnings"`
	// Strays are the jumps that land inside an instruction. Each has a warning too.
	Strays []game.StrayJump `json:"-"`
}

// explainer builds an explanation.
type explainer struct {
	result  Explanation
	engine  *game.Engine
	run     *game.HookRun
	data    *game.DataMap
	code    listing              // the track's instructions that can be reached
	patched listing              // the instructions that the patches have put in the engine
	jumps   []disasm.Instruction // every jump, call and branch in the patches and in that code
}

// Explain explains a run of a track's hook.
func Explain(c game.Config, run *game.HookRun) Explanation {
	e := &explainer{
		// The lists are empty, and not nil, so that JSON has [] for them.
		result:  Explanation{Patches: []Patch{}, Entries: []uint16{trackfile.HookAddress}, Warnings: []Warning{}},
		engine:  c.Engine,
		run:     run,
		data:    game.NewDataMap(c.Track),
		patched: listing{},
	}
	e.findPatches()
	slices.Sort(e.result.Entries)
	e.result.Entries = slices.Compact(e.result.Entries)
	e.code = readCode(run.After, e.data, e.result.Entries)
	for _, in := range e.code {
		if probe.HasTarget(in) {
			e.jumps = append(e.jumps, in)
		}
	}
	slices.SortFunc(e.jumps, byAddress)
	for _, jump := range e.jumps {
		e.checkTarget(jump)
	}
	return e.result
}

// decode returns the instruction at an address in a copy of RAM.
func decode(memory []byte, addr uint16) disasm.Instruction {
	return disasm.Decode(memory[min(int(addr), len(memory)):], addr)
}

// end returns the address that follows an instruction.
func end(in disasm.Instruction) uint16 { return in.Addr + uint16(len(in.Bytes)) }

// engineInstructionAt returns the engine's instruction that contains an address, and whether there is one.
// It disassembles the address's routine from the start, which is the only sure way to stay in step.
func (e *explainer) engineInstructionAt(memory []byte, addr uint16) (disasm.Instruction, bool) {
	routine, found := e.engine.Routine(addr)
	if !found || e.engine.Name == game.Scout {
		return disasm.Instruction{}, false
	}
	in := decode(memory, routine.Start)
	for end(in) <= addr {
		in = decode(memory, end(in))
	}
	return in, true
}

// findPatches groups the bytes that the hook changed into patches.
func (e *explainer) findPatches() {
	var patchEnd uint16 // the address that follows the last patch to code
	for _, w := range e.run.Patches() {
		if w.Address < patchEnd {
			continue
		}
		p := Patch{Address: w.Address, Calls: []uint16{}}
		if first, isCode := e.engineInstructionAt(e.run.Before, w.Address); isCode {
			p.Address = first.Addr
			p.IsCode = true
			patchEnd = e.readPatch(&p)
		} else {
			p.Before = []string{fmt.Sprintf("EQUB &%02X", w.Old)}
			p.After = []string{fmt.Sprintf("EQUB &%02X", w.New)}
		}
		p.Routine = e.engine.Symbol(p.Address)
		e.result.Patches = append(e.result.Patches, p)
	}
}

// readPatch disassembles the old code and the new from a patch's address, until both come to the same
// boundary between instructions. It returns the address that follows the new code.
func (e *explainer) readPatch(p *Patch) uint16 {
	const maxInstructions = 16
	oldAt, newAt := p.Address, p.Address
	readOld := func() {
		in := decode(e.run.Before, oldAt)
		p.Before = append(p.Before, in.String())
		oldAt = end(in)
	}
	readOld()
	for oldAt != newAt && len(p.After) < maxInstructions {
		if oldAt < newAt {
			readOld()
			continue
		}
		in := decode(e.run.After, newAt)
		p.After = append(p.After, in.String())
		e.patched[in.Addr] = in
		newAt = end(in)
		if probe.HasTarget(in) {
			e.jumps = append(e.jumps, in)
			if game.InTrack(in.Operand) {
				p.Calls = append(p.Calls, in.Operand)
				e.result.Entries = append(e.result.Entries, in.Operand)
			}
		}
		// The new code ends here, even if it is out of step with the old.
		// If the rest of an old instruction has been changed too, more new code starts there.
		if (in.Name == "JMP" || in.Name == "RTS") && e.run.Before[newAt] == e.run.After[newAt] {
			for oldAt < newAt {
				readOld()
			}
			break
		}
	}
	return newAt
}

// checkTarget adds a warning if a jump lands in data, inside an instruction, or on a BRK.
func (e *explainer) checkTarget(jump disasm.Instruction) {
	target := jump.Operand
	warn := func(kind, where string) {
		e.result.Warnings = append(e.result.Warnings, Warning{
			Address: jump.Addr,
			Target:  target,
			Kind:    kind,
			Message: fmt.Sprintf("%v lands %s", jump, where),
		})
	}
	field := e.data.Field(target)
	around, inside := e.instructionAround(target)
	switch {
	case field != "":
		warn("data", "in the track's data ("+field+")")
	case inside:
		e.result.Strays = append(e.result.Strays, game.StrayJump{Jump: jump, Inside: around})
		warn("inside-instruction", fmt.Sprintf("inside the instruction %v at &%04X", around, around.Addr))
	case decode(e.run.After, target).Name == "BRK":
		warn("brk", "on a BRK")
	}
}

// instructionAround returns the instruction whose operand is at an address, and whether there is one.
func (e *explainer) instructionAround(addr uint16) (disasm.Instruction, bool) {
	if game.InTrack(addr) {
		return e.code.around(addr)
	}
	if in, inside := e.patched.around(addr); inside {
		return in, true
	}
	// A patch that ends in a jump can leave a stray byte, which puts the disassembly out of step after it.
	// So the address must be inside an instruction both with the patches and without them.
	old, found := e.engineInstructionAt(e.run.Before, addr)
	if !found || old.Addr == addr {
		return disasm.Instruction{}, false
	}
	in, _ := e.engineInstructionAt(e.run.After, addr)
	return in, in.Addr != addr && !skipsTo(in, addr)
}
