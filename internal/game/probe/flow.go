package probe

import (
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
)

// HasTarget reports whether an instruction can branch, jump or call to the address that is its operand.
func HasTarget(in disasm.Instruction) bool {
	return in.Mode == emu.Relative || in.Mode == emu.Absolute && (in.Name == "JSR" || in.Name == "JMP")
}

// FallsThrough reports whether an instruction can lead to the one that follows it in memory.
func FallsThrough(in disasm.Instruction) bool {
	return in.Name != "JMP" && in.Name != "RTS" && in.Name != "RTI"
}
