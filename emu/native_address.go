package emu

import "github.com/revs-emu/revs/emu/internal/x86"

// This file translates the addressing modes. Every 6502 address that is computed is cut to 16 bits before
// it is used, so no program can reach outside the machine's memory.

// readCycles holds the time of a read that crosses no page, in each mode that can read.
var readCycles = [...]int{
	Immediate: 2, ZeroPage: 3, ZeroPageX: 4, ZeroPageY: 4,
	Absolute: 4, AbsoluteX: 4, AbsoluteY: 4, IndirectX: 6, IndirectY: 5,
}

// operand returns the value of the bytes after the opcode. known is false if any of them is volatile.
func (b *block) operand() (value uint16, known bool) {
	for addr := b.pc + 1; addr < b.next(); addr++ {
		if b.volatile[addr] {
			return 0, false
		}
	}
	for addr := b.next() - 1; addr > b.pc; addr-- {
		value = value<<8 | uint16(b.assume(addr))
	}
	return value, true
}

// index returns the register that the mode adds.
func (b *block) index() x86.Register {
	if b.mode == ZeroPageY || b.mode == AbsoluteY || b.mode == IndirectY {
		return regY
	}
	return regX
}

// place writes the code that finds the instruction's operand, and returns where that is. It leaves the
// block if the access needs the stepper, and otherwise counts the time of a read or a store.
func (b *block) place(writes bool) x86.Operand {
	place := b.findPlace(writes)
	b.spend(readCycles[b.mode])
	if writes && (b.mode == AbsoluteX || b.mode == AbsoluteY || b.mode == IndirectY) {
		b.spend(1)
	}
	return place
}

func (b *block) findPlace(writes bool) x86.Operand {
	if b.mode == Immediate {
		return inMemory(b.pc + 1)
	}
	addr, known := b.operand()
	switch {
	case b.mode == ZeroPage && known:
		return inMemory(addr)
	case b.mode == ZeroPage || b.mode == ZeroPageX || b.mode == ZeroPageY:
		b.zeroPageAddress(x86.AX, b.mode != ZeroPage)
		return inMemory(0).Plus(x86.AX)
	case b.mode == Absolute && known:
		if writes && addr >= firstTranslated {
			b.checkTraps(trapsAt(addr), writes)
		}
		return inMemory(addr)
	case (b.mode == AbsoluteX || b.mode == AbsoluteY) && known && b.isPlainTable(addr):
		return b.placeInTable(addr, writes)
	case b.mode == IndirectY && known:
		return b.computedPlace(inMemory(addr), inMemory(inPage(0, addr+1)), writes)
	case b.mode == IndirectX || b.mode == IndirectY:
		b.zeroPageAddress(x86.CX, b.mode == IndirectX)
		b.Move(x86.AX, x86.In(x86.CX))
		b.DoConstant(x86.Add, x86.Bits8, x86.In(x86.AX), 1)
		return b.computedPlace(inMemory(0).Plus(x86.CX), inMemory(0).Plus(x86.AX), writes)
	default:
		return b.computedPlace(inMemory(b.pc+1), inMemory(b.pc+2), writes)
	}
}

// zeroPageAddress writes code that puts the operand in a register, with any index added within zero page.
func (b *block) zeroPageAddress(to x86.Register, isIndexed bool) {
	if addr, known := b.operand(); known {
		b.MoveConstant(to, int(addr))
	} else {
		b.LoadByte(to, inMemory(b.pc+1))
	}
	if isIndexed {
		b.Do(x86.Add, x86.Bits8, to, x86.In(b.index()))
	}
}

// isPlainTable reports whether no index can take an address to a device, or round the end of memory.
func (b *block) isPlainTable(base uint16) bool {
	last := base + 0xFF
	return last > base && b.core.pages[base>>8] != Device && b.core.pages[last>>8] != Device
}

// placeInTable returns the place of an indexed operand whose base is a plain table.
func (b *block) placeInTable(base uint16, writes bool) x86.Operand {
	if writes {
		b.checkTraps(trapsAt(base).Plus(b.index()), writes)
	} else if room := -byte(base); room != 0 {
		// A read takes another cycle if it crosses a page. The comparison sets the carry unless it does.
		b.DoConstant(x86.Compare, x86.Bits8, x86.In(b.index()), int(room))
		b.DoConstant(x86.AddWithCarry, x86.Bits32, x86.In(regLeft), -1)
		b.unchecked++
	}
	return inMemory(base).Plus(b.index())
}

// computedPlace returns the place of an operand whose address is in two bytes of memory, before any index
// is added. It leaves the address in AX.
func (b *block) computedPlace(low, high x86.Operand, writes bool) x86.Operand {
	isIndexed := b.mode == AbsoluteX || b.mode == AbsoluteY || b.mode == IndirectY
	// The bytes are loaded apart, since the host is slow to load as one what it has just stored as two.
	b.LoadByte(x86.CX, low)
	b.LoadByte(x86.AX, high)
	b.Shift(x86.Left, x86.Bits32, x86.AX, 8)
	if isIndexed {
		b.Do(x86.Add, x86.Bits32, x86.CX, x86.In(b.index()))
	}
	b.Do(x86.Add, x86.Bits16, x86.AX, x86.In(x86.CX))
	b.checkTraps(trapsAt(0).Plus(x86.AX), writes)
	if isIndexed && !writes {
		b.Shift(x86.Right, x86.Bits32, x86.CX, 8) // This is 1 if the index has crossed a page.
		b.Do(x86.Sub, x86.Bits32, regLeft, x86.In(x86.CX))
		b.unchecked++
	}
	return inMemory(0).Plus(x86.AX)
}

// checkTraps writes code that leaves the instruction to the stepper if an address has a trap for the access.
func (b *block) checkTraps(traps x86.Operand, writes bool) {
	mask := trapDevice
	if writes {
		mask |= trapCode | trapGuarded
	}
	b.TestBits(x86.Bits8, traps, mask)
	b.JumpIf(x86.NotZero, b.leave(exitStepper))
}

// loadWord writes code that puts two bytes in AX. It changes DX. The place of the low byte may depend on AX.
func (b *block) loadWord(low, high x86.Operand) {
	b.LoadByte(x86.DX, low)
	b.LoadByte(x86.AX, high)
	b.Shift(x86.Left, x86.Bits32, x86.AX, 8)
	b.Do(x86.Or, x86.Bits32, x86.AX, x86.In(x86.DX))
}
