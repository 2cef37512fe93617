package emu

import (
	"unsafe"

	"github.com/revs-emu/revs/emu/internal/x86"
)

// This file says where translated code keeps the 6502's state, and writes the code that enters and leaves.

// The host's registers. Each of the 6502's registers is kept with its upper bits clear, so it can be used
// as an index. AX, CX and DX are for scratch, and AX holds a 6502 address when one has to be computed.
const (
	regA        = x86.BX
	regX        = x86.R8
	regY        = x86.R9
	regS        = x86.R10
	regCarry    = x86.R11 // 0 or 1
	regOverflow = x86.R12 // 0 or 1
	regNZ       = x86.R13 // as nz in the fast loop
	regLeft     = x86.R15 // the cycles that remain
	regMemory   = x86.SI  // the address of CPU.Mem[memoryBias]
	regTraps    = x86.DI  // the address of Core.traps
)

// memoryBias lets a signed byte reach all of zero page.
const memoryBias = 0x80

// inMemory returns the operand for a 6502 address.
func inMemory(addr uint16) x86.Operand { return x86.At(regMemory, int(addr)-memoryBias) }

// trapsAt returns the operand for the traps of a 6502 address.
func trapsAt(addr uint16) x86.Operand { return x86.At(regTraps, int(addr)) }

// inCPU returns the operand for the field at an offset in the CPU.
func inCPU(offset uintptr) x86.Operand {
	return x86.At(regMemory, int(offset)-int(unsafe.Offsetof(CPU{}.Mem))-memoryBias)
}

// The I and D flags stay in fieldP while translated code runs.
var (
	fieldPC  = inCPU(unsafe.Offsetof(CPU{}.PC))
	fieldP   = inCPU(unsafe.Offsetof(CPU{}.P))
	fieldIRQ = inCPU(unsafe.Offsetof(CPU{}.IRQ))

	savedRegisters = [...]struct {
		register x86.Register
		field    x86.Operand
	}{
		{regA, inCPU(unsafe.Offsetof(CPU{}.A))},
		{regX, inCPU(unsafe.Offsetof(CPU{}.X))},
		{regY, inCPU(unsafe.Offsetof(CPU{}.Y))},
		{regS, inCPU(unsafe.Offsetof(CPU{}.S))},
	}
)

// untranslated is the offset of the code that returns to Go with exitUntranslated. An entry of 0 leads there.
const untranslated = coldStart

// writeDoors writes the code that returns to Go, with the program counter in AX and the [exit] in DX. It also
// writes the code that Go calls.
func (t *translator) writeDoors() {
	a := &t.cold
	a.MoveConstant(x86.DX, int(exitUntranslated))

	t.exit = a.Next
	a.Store(x86.Bits16, fieldPC, x86.AX)
	for _, saved := range savedRegisters {
		a.Store(x86.Bits8, saved.field, saved.register)
	}
	packStatus(a)
	a.Store(x86.Bits8, fieldP, x86.CX)
	a.Return()

	t.entrance = a.Next
	for _, saved := range savedRegisters {
		a.LoadByte(saved.register, saved.field)
	}
	a.LoadByte(x86.CX, fieldP)
	unpackStatus(a)
	a.LoadWord(x86.AX, fieldPC)
	dispatch(a)
}

// dispatch writes a jump to the block for the 6502 address in AX.
func dispatch(a *x86.Assembler) {
	a.LoadStart(x86.DX)
	a.Move(x86.CX, x86.At(x86.DX, entriesStart).PlusShifted(x86.AX, 2))
	a.Do(x86.Add, x86.Bits64, x86.CX, x86.In(x86.DX))
	a.JumpTo(x86.CX)
}

// overflowBit is the place of the V flag in the status register.
const overflowBit = 6

// negativeBits are the bits of regNZ that mean that the N flag is set.
const negativeBits = FlagN | FlagN<<1

// packStatus writes code that puts the status register in CX. It changes AX.
func packStatus(a *x86.Assembler) {
	a.LoadByte(x86.CX, fieldP)
	a.DoConstant(x86.And, x86.Bits32, x86.In(x86.CX), FlagI|FlagD)
	a.Do(x86.Or, x86.Bits32, x86.CX, x86.In(regCarry))

	a.Move(x86.AX, x86.In(regOverflow))
	a.Shift(x86.Left, x86.Bits32, x86.AX, overflowBit)
	a.Do(x86.Or, x86.Bits32, x86.CX, x86.In(x86.AX))

	a.Move(x86.AX, x86.In(regNZ))
	a.Shift(x86.Right, x86.Bits32, x86.AX, 1)
	a.Do(x86.Or, x86.Bits32, x86.AX, x86.In(regNZ))
	a.DoConstant(x86.And, x86.Bits32, x86.In(x86.AX), FlagN)
	a.Do(x86.Or, x86.Bits32, x86.CX, x86.In(x86.AX))

	a.Test(x86.Bits8, regNZ)
	a.Set(x86.Zero, x86.AX)
	a.LoadAddress(x86.CX, x86.At(x86.CX, 0).PlusShifted(x86.AX, 1)) // Z is bit 1.
}

// unpackStatus writes code that sets the flags that are kept in registers from the status register in CX.
// It changes CX.
func unpackStatus(a *x86.Assembler) {
	a.Move(regCarry, x86.In(x86.CX))
	a.DoConstant(x86.And, x86.Bits32, x86.In(regCarry), FlagC)

	a.Move(regOverflow, x86.In(x86.CX))
	a.Shift(x86.Right, x86.Bits32, regOverflow, overflowBit)
	a.DoConstant(x86.And, x86.Bits32, x86.In(regOverflow), 1)

	// Doubling moves N to bit 8. Z is inverted, so that the low byte is zero only if Z is set.
	a.DoConstant(x86.And, x86.Bits32, x86.In(x86.CX), FlagN|FlagZ)
	a.DoConstant(x86.Xor, x86.Bits32, x86.In(x86.CX), FlagZ)
	a.LoadAddress(regNZ, x86.At(x86.CX, 0).Plus(x86.CX))
}
