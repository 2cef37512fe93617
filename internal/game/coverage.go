package game

import (
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/trackfile"
)

// The ways that an instruction has gone.
const (
	wentOn = 1 << iota
	branched
)

// Coverage is which of a track's instructions have run, and which ways its branches have gone.
type Coverage struct {
	code    []byte
	fields  [trackEnd - trackfile.Base]string // the name of each byte that is data
	went    [trackEnd - trackfile.Base]byte
	entries []uint16 // where the engine has been patched to call the track
}

// NewCoverage starts with nothing run.
func NewCoverage(track *trackfile.Track) *Coverage {
	c := &Coverage{code: track.Bytes()[:trackEnd-trackfile.Base]}
	for _, f := range track.Fields() {
		for _, addr := range f.Addresses {
			if !f.Opaque && addr < trackfile.HookAddress {
				c.fields[addr-trackfile.Base] = f.Name
			}
		}
	}
	return c
}

func (c *Coverage) field(addr uint16) string { return c.fields[addr-trackfile.Base] }

// note records an instruction, and says whether there is no more to learn of it.
func (c *Coverage) note(pc uint16, code, flags byte) bool {
	went := &c.went[pc-trackfile.Base]
	if emu.Decode(code).Mode != emu.Relative {
		*went |= wentOn
		return true
	}
	// A branch's top two bits choose its flag, and the next the value that takes it.
	if flag := [...]byte{emu.FlagN, emu.FlagV, emu.FlagC, emu.FlagZ}[code>>6]; (flags&flag != 0) == (code&0x20 != 0) {
		*went |= branched
	} else {
		*went |= wentOn
	}
	return *went == wentOn|branched
}

// Gap is an instruction that was not tested in full.
type Gap struct {
	Address     uint16 `json:"address"`
	Instruction string `json:"instruction"`
	Why         string `json:"why"` // "never ran", "never taken" or "always taken"
}

// CoverageReport sums a coverage up. A branch counts as two ways.
type CoverageReport struct {
	Instructions    int   `json:"instructions"`
	InstructionsRun int   `json:"instructions_run"`
	Ways            int   `json:"branch_ways"`
	WaysRun         int   `json:"branch_ways_run"`
	Gaps            []Gap `json:"gaps"`
}

// Report counts the code that can be reached from what ran and from the engine's patches.
func (c *Coverage) Report() CoverageReport {
	r := CoverageReport{Gaps: []Gap{}}
	for offset, reached := range c.reachable() {
		if !reached {
			continue
		}
		in, went, why := c.decode(trackfile.Base+uint16(offset)), c.went[offset], ""
		if r.Instructions++; in.Mode == emu.Relative {
			r.Ways += 2
			r.WaysRun += int(went&wentOn + went/branched)
			why = map[byte]string{wentOn: "never taken", branched: "always taken"}[went]
		}
		if went == 0 {
			why = "never ran"
		} else {
			r.InstructionsRun++
		}
		if why != "" {
			r.Gaps = append(r.Gaps, Gap{in.Addr, in.String(), why})
		}
	}
	return r
}

func (c *Coverage) decode(addr uint16) disasm.Instruction {
	return disasm.Decode(c.code[addr-trackfile.Base:], addr)
}

func (c *Coverage) reachable() (reached [trackEnd - trackfile.Base]bool) {
	var follow func(addr uint16)
	follow = func(addr uint16) {
		for InTrack(addr) && !reached[addr-trackfile.Base] {
			// A branch that is always taken may have anything after it.
			in := c.decode(addr)
			if c.went[addr-trackfile.Base] == 0 && (c.field(addr) != "" || !in.Documented || in.Name == "BRK") {
				return
			}
			reached[addr-trackfile.Base] = true
			if in.Mode == emu.Relative || in.Name == "JSR" || in.Name == "JMP" && in.Mode == emu.Absolute {
				follow(in.Operand)
			}
			if in.Name == "JMP" || in.Name == "RTS" || in.Name == "RTI" {
				return
			}
			addr += uint16(len(in.Bytes))
		}
	}
	for offset, went := range c.went {
		if went != 0 {
			follow(trackfile.Base + uint16(offset))
		}
	}
	for _, entry := range c.entries {
		follow(entry)
	}
	return reached
}
