package emu

import "github.com/revs-emu/revs/emu/internal/x86"

// This file translates the instructions that work on data. Translated code never runs in decimal mode.

// instruction translates a documented instruction, and reports whether the next one can follow it.
// The operations are numbered in groups, as [Core.Step] explains.
func (b *block) instruction() bool {
	switch {
	case b.op >= opBRK:
		return b.control()
	case b.op >= opBCC:
		b.branch()
	case b.mode == Implied:
		b.implied()
		b.spend(2)
	case b.mode == Accumulator:
		b.modify(regA)
		b.spend(2)
	case b.op >= opASL:
		place := b.place(true)
		b.LoadByte(regNZ, place)
		b.modify(regNZ)
		b.Store(x86.Bits8, place, regNZ)
		b.spend(2)
	case b.isDeferred():
		b.queueWrite()
	case b.op >= opSAX:
		b.Store(x86.Bits8, b.place(true), b.register())
	default:
		b.consume()
	}
	return true
}

// register returns the register that the instruction loads, stores, compares or counts.
func (b *block) register() x86.Register {
	switch b.op {
	case opLDX, opSTX, opCPX, opINX, opDEX:
		return regX
	case opLDY, opSTY, opCPY, opINY, opDEY:
		return regY
	default:
		return regA
	}
}

// source is the value that an instruction reads. It is either a constant or in memory.
type source struct {
	place      x86.Operand
	constant   int
	isConstant bool
}

func (b *block) source() source {
	place := b.place(false)
	if b.mode != Immediate {
		return source{place: place}
	}
	value, known := b.operand()
	return source{place: place, constant: int(value), isConstant: known}
}

// combine writes an operation on the low byte of a register, which then gives the N and Z flags.
func (b *block) combine(op x86.Arithmetic, r x86.Register, value source) {
	if value.isConstant {
		b.DoConstant(op, x86.Bits8, x86.In(r), value.constant)
	} else {
		b.Do(op, x86.Bits8, r, value.place)
	}
	b.nzIn = r
}

// setCarry sets the carry flag from the host's flags.
func (b *block) setCarry(when x86.Condition) {
	b.Set(when, regCarry)
	b.carry = unknownCarry
	b.hostCarry, b.hostCarryAt = when, b.FlagChanges
}

// hostHasCarry reports whether the host's flags still give the carry flag, as the condition b.hostCarry.
func (b *block) hostHasCarry() bool { return b.carry == unknownCarry && b.hostCarryAt == b.FlagChanges }

// carryToHost copies the carry flag to the host's, unless it is there already. It may change regCarry.
func (b *block) carryToHost() {
	if !b.hostHasCarry() || b.hostCarry != x86.Carry {
		b.Shift(x86.Right, x86.Bits32, regCarry, 1)
	}
}

// consume translates an instruction that reads its operand.
func (b *block) consume() {
	value := b.source()
	r := b.register()
	switch b.op {
	case opLDA, opLDX, opLDY:
		if value.isConstant {
			b.MoveConstant(r, value.constant)
		} else {
			b.LoadByte(r, value.place)
		}
		b.nzIn = r
	case opAND:
		b.combine(x86.And, r, value)
	case opORA:
		b.combine(x86.Or, r, value)
	case opEOR:
		b.combine(x86.Xor, r, value)
	case opCMP, opCPX, opCPY:
		b.Move(regNZ, x86.In(r))
		b.combine(x86.Sub, regNZ, value)
		b.setCarry(x86.NoCarry)
	case opADC:
		b.add(value)
	case opSBC:
		b.subtract(value)
	case opBIT:
		b.testBits(value.place)
	}
}

func (b *block) add(value source) {
	if b.carry == 0 {
		b.combine(x86.Add, regA, value)
	} else {
		b.carryToHost()
		b.combine(x86.AddWithCarry, regA, value)
	}
	b.setCarry(x86.Carry)
	b.Set(x86.Overflow, regOverflow)
}

// subtract translates SBC. The host's carry means a borrow, and the 6502's means that there is none.
func (b *block) subtract(value source) {
	if b.carry == 1 {
		b.combine(x86.Sub, regA, value)
	} else {
		if !b.hostHasCarry() || b.hostCarry != x86.NoCarry {
			b.DoConstant(x86.Compare, x86.Bits32, x86.In(regCarry), 1)
		}
		b.combine(x86.SubWithBorrow, regA, value)
	}
	b.setCarry(x86.NoCarry)
	b.Set(x86.Overflow, regOverflow)
}

// testBits translates BIT, whose N flag does not come from its result.
func (b *block) testBits(place x86.Operand) {
	b.LoadByte(regNZ, place)
	b.TestBits(x86.Bits8, x86.In(regNZ), FlagV)
	b.Set(x86.NotZero, regOverflow)
	b.Move(x86.CX, x86.In(regNZ))
	b.DoConstant(x86.And, x86.Bits32, x86.In(x86.CX), FlagN)
	b.Do(x86.And, x86.Bits32, regNZ, x86.In(regA))
	b.LoadAddress(regNZ, x86.At(regNZ, 0).PlusShifted(x86.CX, 1))
	b.nzIn = regNZ
}

// modify translates a shift, a rotation, an increment or a decrement of a register.
func (b *block) modify(r x86.Register) {
	b.nzIn = r
	switch b.op {
	case opINC, opINX, opINY:
		b.DoConstant(x86.Add, x86.Bits8, x86.In(r), 1)
		return
	case opDEC, opDEX, opDEY:
		b.DoConstant(x86.Sub, x86.Bits8, x86.In(r), 1)
		return
	case opASL:
		b.Shift(x86.Left, x86.Bits8, r, 1)
	case opLSR:
		b.Shift(x86.Right, x86.Bits8, r, 1)
	case opROL:
		b.carryToHost()
		b.Shift(x86.LeftThroughCarry, x86.Bits8, r, 1)
	case opROR:
		b.carryToHost()
		b.Shift(x86.RightThroughCarry, x86.Bits8, r, 1)
	}
	b.setCarry(x86.Carry)
}

// implied translates an instruction that uses only the registers. NOP and CLD need no code.
func (b *block) implied() {
	switch b.op {
	case opINX, opINY, opDEX, opDEY:
		b.modify(b.register())
	case opTAX:
		b.transfer(regA, regX)
	case opTAY:
		b.transfer(regA, regY)
	case opTXA:
		b.transfer(regX, regA)
	case opTYA:
		b.transfer(regY, regA)
	case opTSX:
		b.transfer(regS, regX)
	case opTXS:
		b.Move(regS, x86.In(regX))
	case opCLC:
		b.carry = 0
		b.MoveConstant(regCarry, b.carry)
	case opSEC:
		b.carry = 1
		b.MoveConstant(regCarry, b.carry)
	case opCLV:
		b.MoveConstant(regOverflow, 0)
	case opSEI:
		b.DoConstant(x86.Or, x86.Bits8, fieldP, FlagI)
	case opCLI:
		b.checkNoInterrupt()
		b.DoConstant(x86.And, x86.Bits8, fieldP, ^FlagI)
	}
}

func (b *block) transfer(from, to x86.Register) {
	b.Move(to, x86.In(from))
	b.nzIn = to
}
