package game

import (
	"fmt"
	"math/bits"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/internal/trackhook"
	"github.com/revs-emu/revs/trackfile"
)

// ways is the set of ways that the processor has gone from an instruction. It is empty if the instruction
// has never run.
type ways byte

const (
	wentOn   ways = 1 << iota // it was a branch that was not taken, or it was not a branch
	branched                  // it was a branch that was taken
)

// Coverage records which of a track's instructions have run, and which ways its branches have gone.
type Coverage struct {
	code    []byte
	data    *DataMap
	ourHook *asm.Program // or nil, if the track has none of ours
	went    [trackSize]ways
	strays  map[uint16]StrayJump // the forbidden jumps, by their addresses
}

// NewCoverage returns a coverage of a track in which nothing has run.
func NewCoverage(track *trackfile.Track) *Coverage {
	return &Coverage{
		code:    track.Bytes()[:trackSize],
		data:    NewDataMap(track),
		ourHook: trackhook.Of(track),
	}
}

// DataMap holds, for each byte of a track, the name of its field. Code and unused bytes have no name.
type DataMap [trackSize]string

// NewDataMap returns the map of a track's data.
func NewDataMap(track *trackfile.Track) *DataMap {
	m := new(DataMap)
	for _, f := range track.Fields() {
		for _, addr := range f.Addresses {
			if !f.Opaque && addr < trackfile.HookAddress {
				m[addr-trackfile.Base] = f.Name
			}
		}
	}
	return m
}

// Field returns the name of the field at an address, or "" if the address is not in the track's data.
func (m *DataMap) Field(addr uint16) string {
	if !InTrack(addr) {
		return ""
	}
	return m[addr-trackfile.Base]
}

// record notes that an instruction is about to run. It reports whether the instruction has now gone every
// way that it can.
func (c *Coverage) record(pc uint16, opcode, flags byte) bool {
	went := &c.went[pc-trackfile.Base]
	if emu.Decode(opcode).Mode != emu.Relative {
		*went |= wentOn
		return true
	}
	if branchTaken(opcode, flags) {
		*went |= branched
	} else {
		*went |= wentOn
	}
	return *went == wentOn|branched
}

// Ran returns the address of each instruction that has run, in order.
func (c *Coverage) Ran() []uint16 {
	var addresses []uint16
	for offset, went := range c.went {
		if went != 0 {
			addresses = append(addresses, trackfile.Base+uint16(offset))
		}
	}
	return addresses
}

// branchFlags holds the flag that a branch tests, by the top two bits of its opcode.
var branchFlags = [...]byte{emu.FlagN, emu.FlagV, emu.FlagC, emu.FlagZ}

// branchTaken reports whether a branch will be taken, given the processor's flags.
func branchTaken(opcode, flags byte) bool {
	const takenIfSet = 0x20 // This bit of the opcode is the value of the flag that takes the branch.
	isSet := flags&branchFlags[opcode>>6] != 0
	return isSet == (opcode&takenIfSet != 0)
}

// Gap is an instruction that was not tested in full.
type Gap struct {
	Address     uint16 `json:"address"`
	Instruction string `json:"instruction"`
	Why         string `json:"why"` // "never ran", "never taken" or "always taken"
	// Code is for the caller to fill in, if it has the hook's source.
	Code *CodeLine `json:"code,omitempty"`
}

// CodeLine is a place in the source of a hook.
type CodeLine struct {
	// Label is the nearest label at or before the place, with any offset, as in count+&5.
	Label string `json:"label,omitempty"`
	File  string `json:"file"`
	Line  int    `json:"line"`
}

func (c *CodeLine) String() string {
	if c.Label == "" {
		return fmt.Sprintf("%s:%d", c.File, c.Line)
	}
	return fmt.Sprintf("%s, %s:%d", c.Label, c.File, c.Line)
}

// CoverageReport sums up a coverage. Each branch has two ways: taken and not taken.
type CoverageReport struct {
	Instructions    int   `json:"instructions"`
	InstructionsRun int   `json:"instructions_run"`
	Ways            int   `json:"branch_ways"`
	WaysRun         int   `json:"branch_ways_run"`
	Gaps            []Gap `json:"gaps"`
}

// Report sums up the coverage. It counts every instruction that can be reached from one that has run, or
// from one of the entries.
func (c *Coverage) Report(entries []uint16) CoverageReport {
	counted := c.reachable(entries)
	if c.ourHook != nil {
		// Our hook is ours to test, so it does not count against the track's author.
		for b := range c.ourHook.Bytes() {
			if offset := b.Address - trackfile.Base; c.code[offset] == b.Value {
				counted[offset] = false
			}
		}
	}
	r := CoverageReport{Gaps: []Gap{}}
	for offset, counts := range counted {
		if counts {
			r.add(c.decode(trackfile.Base+uint16(offset)), c.went[offset])
		}
	}
	return r
}

// add counts one instruction, and lists it as a gap unless it has gone every way.
func (r *CoverageReport) add(in disasm.Instruction, went ways) {
	isBranch := in.Mode == emu.Relative
	r.Instructions++
	if went != 0 {
		r.InstructionsRun++
	}
	if isBranch {
		r.Ways += 2
		r.WaysRun += bits.OnesCount8(byte(went))
	}
	var why string
	switch {
	case went == 0:
		why = "never ran"
	case isBranch && went == wentOn:
		why = "never taken"
	case isBranch && went == branched:
		why = "always taken"
	default:
		return
	}
	r.Gaps = append(r.Gaps, Gap{Address: in.Addr, Instruction: in.String(), Why: why})
}

func (c *Coverage) decode(addr uint16) disasm.Instruction {
	return disasm.Decode(c.code[addr-trackfile.Base:], addr)
}

// reachable marks, by offset, each instruction that can be reached from one that has run or from an entry.
func (c *Coverage) reachable(entries []uint16) *[trackSize]bool {
	reached := new([trackSize]bool)
	for offset, went := range c.went {
		if went != 0 {
			c.markFrom(trackfile.Base+uint16(offset), reached)
		}
	}
	for _, entry := range entries {
		c.markFrom(entry, reached)
	}
	return reached
}

// markFrom marks the instructions that can be reached from an address, down both sides of every branch.
func (c *Coverage) markFrom(addr uint16, reached *[trackSize]bool) {
	for InTrack(addr) && !reached[addr-trackfile.Base] {
		// A branch that is always taken may be followed by anything, so stop at what does not look like code.
		in := c.decode(addr)
		hasRun := c.went[addr-trackfile.Base] != 0
		looksLikeCode := c.data.Field(addr) == "" && in.Documented && in.Name != "BRK"
		if !hasRun && !looksLikeCode {
			return
		}
		reached[addr-trackfile.Base] = true
		if probe.HasTarget(in) && !c.isStray(addr) {
			c.markFrom(in.Operand, reached)
		}
		if !probe.FallsThrough(in) {
			return
		}
		addr += uint16(len(in.Bytes))
	}
}
