package emu

import "github.com/revs-emu/revs/emu/internal/x86"

// This file translates branches, jumps and the instructions that use the stack.

// branch translates a branch. If it is not taken, the block goes on.
func (b *block) branch() {
	offset, known := b.operand()
	target := b.next() + uint16(int8(offset))
	extra := 1 // for taking the branch
	if known && target>>8 != b.next()>>8 {
		extra++
	}
	// The time of a taken branch is paid in advance, so that the jump can go straight to another block.
	b.spend(2)
	b.owed += extra
	b.catchUpHere()
	b.owed -= extra

	taken := b.testForBranch()
	if known {
		b.linkTo(target, b.JumpIf(taken, 0))
		return
	}
	notTaken := b.JumpIf(taken.Not(), 0)
	b.LoadSignedByte(x86.CX, inMemory(b.pc+1))
	b.LoadAddress(x86.AX, x86.At(x86.CX, int(b.next())))
	b.LoadWord(x86.AX, x86.In(x86.AX))
	// Bit 8 of the low byte plus the offset is set if the branch crosses a page, in either direction.
	b.DoConstant(x86.Add, x86.Bits32, x86.In(x86.CX), int(byte(b.next())))
	b.Shift(x86.Right, x86.Bits32, x86.CX, 9)
	b.DoConstant(x86.SubWithBorrow, x86.Bits32, x86.In(regLeft), 0)
	dispatch(b.Assembler)
	b.Aim(notTaken, b.Next)
}

// testForBranch writes a test of the branch's flag, and returns the condition on which the branch is taken.
func (b *block) testForBranch() x86.Condition {
	switch {
	case b.op == opBCS && b.hostHasCarry():
		return b.hostCarry
	case b.op == opBCC && b.hostHasCarry():
		return b.hostCarry.Not()
	}
	switch b.op {
	case opBCC, opBCS:
		b.Test(x86.Bits32, regCarry)
	case opBVC, opBVS:
		b.Test(x86.Bits32, regOverflow)
	case opBEQ, opBNE:
		b.Test(x86.Bits8, regNZ)
	default:
		b.TestBits(x86.Bits32, x86.In(regNZ), negativeBits)
	}
	if b.op == opBCS || b.op == opBVS || b.op == opBNE || b.op == opBMI {
		return x86.NotZero
	}
	return x86.Zero
}

// control translates a jump or a use of the stack, and reports whether the next instruction can follow it.
func (b *block) control() bool {
	switch b.op {
	case opPHA:
		b.push(regA)
		b.spend(3)
	case opPHP:
		b.catchUpHere()
		packStatus(b.Assembler)
		b.DoConstant(x86.Or, x86.Bits32, x86.In(x86.CX), flagB|flagU)
		b.push(x86.CX)
		b.spend(3)
	case opPLA:
		b.moveStack(regS, 1)
		b.LoadByte(regA, onStack(regS))
		b.nzIn = regA
		b.spend(4)
	case opPLP:
		b.pullStatus()
		b.spend(4)
	default:
		b.jump()
		return false
	}
	return true
}

// onStack returns the operand for the byte that a stack pointer points at.
func onStack(pointer x86.Register) x86.Operand { return inMemory(stackPage).Plus(pointer) }

func (b *block) moveStack(pointer x86.Register, by int) {
	b.DoConstant(x86.Add, x86.Bits8, x86.In(pointer), by)
}

func (b *block) push(r x86.Register) {
	b.Store(x86.Bits8, onStack(regS), r)
	b.moveStack(regS, -1)
}

// checkNoInterrupt leaves the instruction to the stepper if an interrupt is waiting to be unmasked.
func (b *block) checkNoInterrupt() {
	b.DoConstant(x86.Compare, x86.Bits8, fieldIRQ, 0)
	b.JumpIf(x86.NotZero, b.leave(exitStepper))
}

// pullStatus pulls the status register, unless that might unmask an interrupt or would turn decimal mode on.
func (b *block) pullStatus() {
	b.checkNoInterrupt()
	b.Move(x86.AX, x86.In(regS))
	b.moveStack(x86.AX, 1)
	b.LoadByte(x86.CX, onStack(x86.AX))
	b.TestBits(x86.Bits8, x86.In(x86.CX), FlagD)
	b.JumpIf(x86.NotZero, b.leave(exitStepper))
	b.Move(regS, x86.In(x86.AX))
	b.Store(x86.Bits8, fieldP, x86.CX)
	unpackStatus(b.Assembler)
	b.nzIn, b.carry = regNZ, unknownCarry
}

// peekReturn puts the address on top of the stack in AX, and the stack pointer as it would then be in CX.
func (b *block) peekReturn() {
	b.Move(x86.AX, x86.In(regS))
	b.moveStack(x86.AX, 1)
	b.Move(x86.CX, x86.In(regS))
	b.moveStack(x86.CX, 2)
	b.loadWord(onStack(x86.AX), onStack(x86.CX))
}

// jump translates an instruction that ends the block.
func (b *block) jump() {
	switch {
	case b.op == opRTS:
		b.peekReturn()
		b.checkTraps(trapsAt(0).Plus(x86.AX), false) // RTS reads the byte before the one that it returns to.
		b.Move(regS, x86.In(x86.CX))
		b.LoadAddress(x86.AX, x86.At(x86.AX, 1))
		b.LoadWord(x86.AX, x86.In(x86.AX))
		b.spend(6)
		b.goToComputed()
	case b.op == opRTI:
		b.pullStatus()
		b.peekReturn()
		b.Move(regS, x86.In(x86.CX))
		b.spend(6)
		b.goToComputed()
	case b.op == opJSR:
		lastByte := b.next() - 1
		for _, value := range [...]byte{byte(lastByte >> 8), byte(lastByte)} {
			b.StoreConstant(onStack(regS), value)
			b.moveStack(regS, -1)
		}
		b.spend(6)
		b.goToOperand()
	case b.mode == Indirect:
		b.readPointer()
		b.spend(5)
		b.goToComputed()
	default:
		b.spend(3)
		b.goToOperand()
	}
}

func (b *block) goToOperand() {
	if target, known := b.operand(); known {
		b.goTo(target)
		return
	}
	b.loadWord(inMemory(b.pc+1), inMemory(b.pc+2))
	b.goToComputed()
}

// readPointer puts the target of an indirect jump in AX. The pointer's two bytes are in one page.
func (b *block) readPointer() {
	if addr, known := b.operand(); known {
		b.loadWord(inMemory(addr), inMemory(inPage(addr, addr+1)))
		return
	}
	low := b.computedPlace(inMemory(b.pc+1), inMemory(b.pc+2), false)
	b.Move(x86.CX, x86.In(x86.AX))
	b.DoConstant(x86.Add, x86.Bits8, x86.In(x86.CX), 1)
	b.loadWord(low, inMemory(0).Plus(x86.CX))
}
