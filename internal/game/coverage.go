package game

import (
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// The ways that an instruction has gone.
const (
	wentOn = 1 << iota
	branched
)

// Coverage is which of a track's instructions have run, and which ways its branches have gone.
type Coverage struct {
	code   []byte
	fields *DataMap
	// generated says that the track has our hook.
	generated bool
	went      [trackEnd - trackfile.Base]byte
}

// NewCoverage starts with nothing run.
func NewCoverage(track *trackfile.Track) *Coverage {
	return &Coverage{code: track.Bytes()[:trackEnd-trackfile.Base], fields: NewDataMap(track), generated: track.Layout() == trackfile.GeneratedLayout}
}

// DataMap has the name of each byte of a track that is data, and not code or unused.
type DataMap [trackEnd - trackfile.Base]string

// NewDataMap maps a track.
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

// Field gives the name at any address, or "".
func (m *DataMap) Field(addr uint16) string {
	if !InTrack(addr) {
		return ""
	}
	return m[addr-trackfile.Base]
}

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

// Report counts the code that can be reached from what ran and from some entries.
func (c *Coverage) Report(entries []uint16) CoverageReport {
	r := CoverageReport{Gaps: []Gap{}}
	counted := c.reachable(entries)
	for b := range roms.TrackHook().Bytes() { // which is ours to test, and not the author's
		if offset := b.Address - trackfile.Base; c.generated && c.code[offset] == b.Value {
			counted[offset] = false
		}
	}
	for offset, reached := range counted {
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

func (c *Coverage) reachable(entries []uint16) (reached [trackEnd - trackfile.Base]bool) {
	var follow func(addr uint16)
	follow = func(addr uint16) {
		for InTrack(addr) && !reached[addr-trackfile.Base] {
			// A branch that is always taken may have anything after it.
			in := c.decode(addr)
			if c.went[addr-trackfile.Base] == 0 && (c.fields.Field(addr) != "" || !in.Documented || in.Name == "BRK") {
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
	for _, entry := range entries {
		follow(entry)
	}
	return reached
}
