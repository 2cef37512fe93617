package game

import (
	"bytes"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
)

// StrayJump is a jump, call or branch whose target is inside another instruction.
type StrayJump struct {
	Jump, Inside disasm.Instruction
}

// Forbid makes it a fault to take any of some jumps, in every session that shares the coverage. Call it
// before those sessions start.
func (c *Coverage) Forbid(jumps []StrayJump) {
	c.strays = map[uint16]StrayJump{}
	for _, stray := range jumps {
		c.strays[stray.Jump.Addr] = stray
	}
}

// isStray reports whether there is a forbidden jump at an address.
func (c *Coverage) isStray(addr uint16) bool {
	_, found := c.strays[addr]
	return found
}

// checkJump returns a fault if the instruction that is about to run is a forbidden jump, and will be taken.
func (m *Monitor) checkJump(pc uint16) *Fault {
	stray, found := m.strays[pc]
	if !found {
		return nil
	}
	machine := m.session.Machine
	jump, inside := stray.Jump, stray.Inside
	// Code that changes itself may have put the jump right since it was read.
	now := []byte{machine.Peek(pc), machine.Peek(pc + 1), machine.Peek(pc + 2)}
	if !bytes.HasPrefix(now, jump.Bytes) || machine.Peek(inside.Addr) != inside.Bytes[0] {
		return nil
	}
	if jump.Mode == emu.Relative && !branchTaken(jump.Bytes[0], machine.Registers().P) {
		return nil
	}
	return faultf(FaultStrayJump, pc, "%v at &%04X was taken, and lands inside the instruction %v at &%04X",
		jump, pc, inside, inside.Addr)
}
