package emu

import "github.com/revs-emu/revs/emu/internal/x86"

// This file writes a block: its checks of time and of changed opcodes, and its ways out.

const (
	// maxInstructions is the most instructions in a block. With three bytes each, they are shorter than a page.
	maxInstructions = 64
	// longestUnchecked is about the most cycles between a block's checks that it has time left.
	longestUnchecked = 24
)

// block is a block that is being written. It is a straight run of instructions, which a taken branch leaves.
// It is entered at its start, and at any later instruction that is known to be the target of a jump.
type block struct {
	*translator
	*x86.Assembler // the hot code

	// These describe the instruction that is being translated.
	pc   uint16
	op   operation
	mode Mode

	// These say how the host's registers stand at this point in the block.
	owed  int          // the cycles that have been spent, and not yet taken from regLeft
	nzIn  x86.Register // the register that gives the N and Z flags, which may be A, X or Y in place of regNZ
	carry int          // the carry flag if it is known, or else unknownCarry
	// The host's flags give the carry too, as the condition hostCarry, while FlagChanges is still hostCarryAt.
	hostCarry   x86.Condition
	hostCarryAt int

	// The latest check of time must cover every instruction until the next. Its constant is at limitAt, and
	// unchecked is the most cycles that can have passed since.
	limitAt, unchecked int
}

const unknownCarry = -1

// writeBlock writes the block for an address, and lists its ways in. It returns the address of its last byte,
// and its length in instructions.
func (t *translator) writeBlock(start uint16) (last uint16, instructions int) {
	b := block{translator: t, Assembler: &t.hot, pc: start, nzIn: regNZ}
	t.waysIn = t.waysIn[:0]
	for {
		isFirst := instructions == 0
		isWayIn := isFirst || b.isJumpedTo()
		if isWayIn {
			b.addWayIn()
		}
		code := b.readOpcode(isFirst)
		opcode := opcodes[code]
		b.op, b.mode = opcode.op, opcode.mode
		instructions++
		last = b.next() - 1
		if why, leaves := b.exitFor(code); leaves {
			b.Jump(b.leave(why))
			return last, instructions
		}
		b.checkTime(isWayIn)
		if !b.instruction() {
			return last, instructions
		}
		b.pc = b.next()
		if instructions == maxInstructions || !t.canTranslate(b.pc) || t.entry(b.pc) != 0 {
			b.goTo(b.pc)
			return last, instructions
		}
	}
}

// isJumpedTo reports whether the instruction is the target of a jump, and so should be a way into this block.
// Otherwise the code from here on would be translated twice, and the host predicts one copy of a branch better
// than two. An instruction with a volatile opcode is left out, because it needs a block for each opcode.
func (b *block) isJumpedTo() bool { return b.latestLink[b.pc] != 0 && !b.volatile[b.pc] }

// addWayIn lets the block be entered at the instruction. It forgets what is known about the registers,
// since a jump may arrive with any values.
func (b *block) addWayIn() {
	b.catchUpHere()
	b.carry = unknownCarry
	b.hostCarryAt = -1
	b.waysIn = append(b.waysIn, wayIn{b.pc, b.Next})
}

// exitFor reports whether an instruction is always left to Go, and with which exit.
func (b *block) exitFor(code byte) (why exit, leaves bool) {
	if isOdd(code) || b.op == opSED {
		return exitStepper, true
	}
	isJump := b.op == opJSR || b.op == opJMP && b.mode == Absolute
	if isJump || b.mode != Absolute && b.mode != Indirect {
		return 0, false
	}
	addr, known := b.operand()
	switch {
	case !known || b.core.pages[addr>>8] != Device || b.isDeferred():
		return 0, false
	case isPlainAccess(code):
		return exitForDevice(b.op, addr), true
	default:
		return exitStepper, true
	}
}

// next returns the address that follows the instruction.
func (b *block) next() uint16 { return b.pc + uint16(b.mode.Size()) }

// readOpcode returns the instruction's opcode. If that is volatile, it writes code to check that it is the same.
// On a difference, a block's first instruction passes on to the block that was made for another opcode before it.
// Any other instruction goes to the blocks that start at its own address.
func (b *block) readOpcode(isFirst bool) byte {
	if !b.volatile[b.pc] {
		return b.assume(b.pc)
	}
	code := b.core.cpu.Mem[b.pc]
	b.DoConstant(x86.Compare, x86.Bits8, inMemory(b.pc), int(code))
	switch {
	case !isFirst:
		b.JumpIf(x86.NotZero, b.cold.Next)
		b.catchUp(&b.cold)
		b.linkTo(b.pc, b.cold.Jump(0))
	case b.entry(b.pc) != 0:
		b.JumpIf(x86.NotZero, b.entry(b.pc))
	default:
		b.JumpIf(x86.NotZero, b.leave(exitUntranslated))
	}
	return code
}

// checkTime makes sure that the instruction starts only if there are cycles left.
func (b *block) checkTime(isWayIn bool) {
	if isWayIn || b.unchecked > longestUnchecked {
		b.pay(b.Assembler)
		b.owed = 0
		b.DoConstant(x86.Compare, x86.Bits32, x86.In(regLeft), 0)
		b.limitAt = b.Next - 1
		b.JumpIf(x86.LessOrEqual, b.leave(exitOutOfTime))
		b.unchecked = 0
	}
	b.Code[b.limitAt] = byte(b.unchecked)
}

// spend counts cycles that the instruction always takes.
func (b *block) spend(cycles int) {
	b.owed += cycles
	b.unchecked += cycles
}

// pay writes code that takes the cycles that are owed from regLeft. It leaves the host's flags alone.
func (b *block) pay(a *x86.Assembler) {
	if b.owed != 0 {
		a.LoadAddress(regLeft, x86.At(regLeft, -b.owed))
	}
}

// catchUp writes code that brings regLeft and regNZ up to date, as any other block expects to find them.
func (b *block) catchUp(a *x86.Assembler) {
	b.pay(a)
	if b.nzIn != regNZ {
		a.Move(regNZ, x86.In(b.nzIn))
	}
}

// catchUpHere is catchUp for the hot code, which may then go on.
func (b *block) catchUpHere() {
	b.catchUp(b.Assembler)
	b.owed, b.nzIn = 0, regNZ
}

// leave writes cold code that returns to Go before the instruction, and returns its offset. The instruction
// must not have changed anything yet.
func (b *block) leave(why exit) int {
	start := b.cold.Next
	b.catchUp(&b.cold)
	b.cold.MoveConstant(x86.AX, int(b.pc))
	b.cold.MoveConstant(x86.DX, int(why))
	b.cold.Jump(b.exit)
	return start
}

// linkTo makes a jump go to the block for a 6502 address, whenever there is one.
func (b *block) linkTo(target uint16, jump int) {
	fallback := b.cold.Next
	b.cold.MoveConstant(x86.AX, int(target))
	b.cold.Jump(untranslated)
	b.links = append(b.links, link{int32(jump), int32(fallback), b.latestLink[target]})
	b.latestLink[target] = int32(len(b.links))
	if entry := b.entry(target); entry != 0 {
		b.Aim(jump, entry)
	} else {
		b.Aim(jump, fallback)
	}
}

// goTo ends the block with a jump to a 6502 address.
func (b *block) goTo(target uint16) {
	b.catchUpHere()
	b.linkTo(target, b.Jump(0))
}

// goToComputed ends the block with a jump to the 6502 address in AX.
func (b *block) goToComputed() {
	b.catchUpHere()
	dispatch(b.Assembler)
}
