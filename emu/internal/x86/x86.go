// Package x86 writes the few x86-64 instructions that the translator needs. It uses none that an early
// x86-64 processor lacks. The encodings are those in Intel's Software Developer's Manual, volume 2.
package x86

import "encoding/binary"

// Register is a general register. Only AX, CX, DX, BX and R8 to R15 may be used as bytes.
type Register uint8

// The registers, in the order of their encodings.
const (
	AX Register = iota
	CX
	DX
	BX
	sp
	bp
	SI
	DI
	R8
	R9
	R10
	R11
	R12
	R13
	R14
	R15
)

// Operand is a register, or a place in memory.
type Operand struct {
	base, index Register // An index of sp means that there is none.
	scale       uint8    // The index is shifted left by this.
	inMemory    bool
	offset      int32
}

// In returns the operand for a register.
func In(r Register) Operand { return Operand{base: r} }

// At returns the operand for the memory at an offset from a register.
func At(base Register, offset int) Operand {
	return Operand{base: base, index: sp, inMemory: true, offset: int32(offset)}
}

// Plus returns a memory operand with a register added to its address.
func (o Operand) Plus(index Register) Operand { return o.PlusShifted(index, 0) }

// PlusShifted is like Plus, but shifts the register left by up to three bits.
func (o Operand) PlusShifted(index Register, bits uint8) Operand {
	o.index, o.scale = index, bits
	return o
}

// Size is the size of an instruction's operands.
type Size uint8

// The sizes.
const (
	Bits8 Size = iota
	Bits16
	Bits32
	Bits64
)

// Arithmetic is an operation on two values.
type Arithmetic byte

// The operations, in the order of their encodings.
const (
	Add Arithmetic = iota
	Or
	AddWithCarry
	SubWithBorrow
	And
	Sub
	Xor
	Compare
)

// Shift is a kind of shift.
type Shift byte

// The shifts, by their encodings.
const (
	LeftThroughCarry  Shift = 2
	RightThroughCarry Shift = 3
	Left              Shift = 4
	Right             Shift = 5
)

// Condition is a test of the flags.
type Condition byte

// The conditions, by their encodings.
const (
	Overflow    Condition = 0x0
	Carry       Condition = 0x2
	NoCarry     Condition = 0x3
	Zero        Condition = 0x4
	NotZero     Condition = 0x5
	LessOrEqual Condition = 0xE
)

// Not returns the opposite condition.
func (c Condition) Not() Condition { return c ^ 1 }

// Assembler writes instructions into a buffer. A jump's target is an offset in the same buffer.
type Assembler struct {
	Code []byte
	// Next is the offset of the next instruction.
	Next int
	// FlagChanges counts the instructions so far that change the flags.
	FlagChanges int
}

func (a *Assembler) put(b byte) {
	a.Code[a.Next] = b
	a.Next++
}

func (a *Assembler) put32(value int) {
	binary.LittleEndian.PutUint32(a.Code[a.Next:], uint32(value))
	a.Next += 4
}

func fitsInByte(n int) bool { return n == int(int8(n)) }

// encode writes an instruction that has a ModRM byte. An opcode of two bytes starts with &0F. For some
// opcodes, reg is not a register but more of the opcode.
func (a *Assembler) encode(size Size, opcode uint16, reg Register, o Operand) {
	const operandSizePrefix, rexPrefix, rexWide = 0x66, 0x40, 0x08
	if size == Bits16 {
		a.put(operandSizePrefix)
	}
	rex := byte(reg>>3<<2 | o.index>>3<<1 | o.base>>3)
	if size == Bits64 {
		rex |= rexWide
	}
	if rex != 0 {
		a.put(rexPrefix | rex)
	}
	if opcode > 0xFF {
		a.put(byte(opcode >> 8))
	}
	a.put(byte(opcode))
	a.encodeOperands(reg&7, o)
}

// encodeOperands writes the ModRM byte, and any SIB byte and offset.
func (a *Assembler) encodeOperands(reg Register, o Operand) {
	const byteOffset, longOffset, direct = 0x40, 0x80, 0xC0
	base := o.base & 7
	if !o.inMemory {
		a.put(direct | byte(reg<<3|base))
		return
	}
	mode := byte(longOffset)
	if fitsInByte(int(o.offset)) {
		mode = byteOffset
	}
	if o.index == sp && base != sp {
		a.put(mode | byte(reg<<3|base))
	} else {
		a.put(mode | byte(reg<<3|sp))
		a.put(o.scale<<6 | byte(o.index&7<<3|base))
	}
	if mode == byteOffset {
		a.put(byte(o.offset))
	} else {
		a.put32(int(o.offset))
	}
}

// sized returns the form of a byte's opcode for a size.
func sized(opcode uint16, size Size) uint16 {
	if size == Bits8 {
		return opcode
	}
	return opcode | 1
}

// Move copies 32 bits into a register.
func (a *Assembler) Move(to Register, from Operand) { a.encode(Bits32, 0x8B, to, from) }

// MoveConstant sets a register, and leaves the flags alone.
func (a *Assembler) MoveConstant(to Register, value int) {
	if to >= R8 {
		a.put(0x41)
	}
	a.put(0xB8 | byte(to&7))
	a.put32(value)
}

// LoadByte copies a byte into a register, and clears the rest of the register.
func (a *Assembler) LoadByte(to Register, from Operand) { a.encode(Bits32, 0x0FB6, to, from) }

// LoadWord copies 16 bits into a register, and clears the rest of the register.
func (a *Assembler) LoadWord(to Register, from Operand) { a.encode(Bits32, 0x0FB7, to, from) }

// LoadSignedByte copies a signed byte into a 32-bit register.
func (a *Assembler) LoadSignedByte(to Register, from Operand) { a.encode(Bits32, 0x0FBE, to, from) }

// LoadAddress puts the low 32 bits of an operand's address in a register, and leaves the flags alone.
func (a *Assembler) LoadAddress(to Register, of Operand) { a.encode(Bits32, 0x8D, to, of) }

// LoadStart puts the address of the running code's first byte in one of the first eight registers.
func (a *Assembler) LoadStart(to Register) {
	a.put(0x48)
	a.put(0x8D)
	a.put(byte(to<<3 | bp)) // With no offset mode, bp stands for the instruction pointer.
	a.putTarget(0)
}

// Store copies a register.
func (a *Assembler) Store(size Size, to Operand, from Register) {
	a.encode(size, sized(0x88, size), from, to)
}

// StoreConstant stores a byte.
func (a *Assembler) StoreConstant(to Operand, value byte) {
	a.encode(Bits8, 0xC6, 0, to)
	a.put(value)
}

// Do carries out an operation on a register.
func (a *Assembler) Do(op Arithmetic, size Size, to Register, from Operand) {
	a.FlagChanges++
	a.encode(size, sized(uint16(op)<<3|2, size), to, from)
}

// DoConstant carries out an operation with a constant, on 8 or 32 bits.
func (a *Assembler) DoConstant(op Arithmetic, size Size, to Operand, value int) {
	a.FlagChanges++
	switch {
	case size == Bits8:
		a.encode(size, 0x80, Register(op), to)
		a.put(byte(value))
	case fitsInByte(value):
		a.encode(size, 0x83, Register(op), to)
		a.put(byte(value))
	default:
		a.encode(size, 0x81, Register(op), to)
		a.put32(value)
	}
}

// Shift shifts a register.
func (a *Assembler) Shift(kind Shift, size Size, r Register, bits byte) {
	a.FlagChanges++
	if bits == 1 {
		a.encode(size, sized(0xD0, size), Register(kind), In(r))
		return
	}
	a.encode(size, sized(0xC0, size), Register(kind), In(r))
	a.put(bits)
}

// Test sets the flags from a register.
func (a *Assembler) Test(size Size, r Register) {
	a.FlagChanges++
	a.encode(size, sized(0x84, size), r, In(r))
}

// TestBits sets the flags from some bits of an operand of 8 or 32 bits.
func (a *Assembler) TestBits(size Size, o Operand, mask int) {
	a.FlagChanges++
	a.encode(size, sized(0xF6, size), 0, o)
	if size == Bits8 {
		a.put(byte(mask))
	} else {
		a.put32(mask)
	}
}

// Set sets a register's low byte to 1 if a condition holds, and otherwise to 0.
func (a *Assembler) Set(c Condition, r Register) { a.encode(Bits8, 0x0F90|uint16(c), 0, In(r)) }

// Jump jumps to a target. It returns the jump, for [Assembler.Aim].
func (a *Assembler) Jump(target int) (jump int) {
	a.put(0xE9)
	return a.putTarget(target)
}

// JumpIf is like Jump, but jumps only if a condition holds.
func (a *Assembler) JumpIf(c Condition, target int) (jump int) {
	a.put(0x0F)
	a.put(0x80 | byte(c))
	return a.putTarget(target)
}

// JumpTo jumps to the address in a register.
func (a *Assembler) JumpTo(r Register) { a.encode(Bits32, 0xFF, 4, In(r)) }

// Return returns from a call.
func (a *Assembler) Return() { a.put(0xC3) }

// putTarget ends an instruction with the distance to a target, and returns the offset of the instruction's end.
func (a *Assembler) putTarget(target int) int {
	a.put32(0)
	a.Aim(a.Next, target)
	return a.Next
}

// Aim changes the target of a jump.
func (a *Assembler) Aim(jump, target int) {
	binary.LittleEndian.PutUint32(a.Code[jump-4:], uint32(target-jump))
}
