// Package disasm turns 6502 machine code into text that package asm turns
// back into the same bytes.
//
// [Decode] looks one instruction up in package emu's opcode table, and
// [Instruction.String] writes it as source. To list a block of code, decode
// repeatedly and move on by the length of each instruction's Bytes.
//
// All 256 opcodes are decoded, the undocumented ones included. Some bytes cannot
// be written as an instruction that assembles back to them: a duplicate opcode,
// an absolute address that would fit in zero page, or an instruction that is cut
// short. Those are written as EQUB data.
//
// The package does not tell code from data, and it writes addresses as numbers,
// never as labels.
package disasm

import (
	"fmt"
	"math"
	"strings"

	"github.com/revs-emu/revs/emu"
)

// Instruction is one decoded instruction.
type Instruction struct {
	emu.Opcode
	Addr uint16
	// Bytes is shorter than the mode's size if the code ended early.
	Bytes []byte
	// Operand is the value or address that the instruction names. For a
	// branch it is the target.
	Operand uint16
}

// Decode decodes the first instruction of code, which lies at addr. If code is
// empty, it returns an instruction with no bytes.
func Decode(code []byte, addr uint16) Instruction {
	if len(code) == 0 {
		return Instruction{Addr: addr}
	}
	in := Instruction{Opcode: emu.Decode(code[0]), Addr: addr}
	in.Bytes = code[:min(in.Mode.Size(), len(code))]
	for i, b := range in.Bytes[1:] {
		in.Operand |= uint16(b) << (8 * i)
	}
	if in.Mode == emu.Relative {
		in.Operand = addr + 2 + uint16(int8(in.Operand))
	}
	return in
}

// operandFormats holds the format of the operand in each mode that has a number for one.
var operandFormats = map[emu.Mode]string{
	emu.Immediate: "#&%02X",
	emu.Relative:  "&%04X",
	emu.ZeroPage:  "&%02X",
	emu.ZeroPageX: "&%02X,X",
	emu.ZeroPageY: "&%02X,Y",
	emu.Absolute:  "&%04X",
	emu.AbsoluteX: "&%04X,X",
	emu.AbsoluteY: "&%04X,Y",
	emu.Indirect:  "(&%04X)",
	emu.IndirectX: "(&%02X,X)",
	emu.IndirectY: "(&%02X),Y",
}

// String returns the instruction as source. Where the assembler would choose
// another encoding, it returns the bytes as data, with the instruction as a comment.
func (in Instruction) String() string {
	if len(in.Bytes) == 0 {
		return ""
	}
	if len(in.Bytes) < in.Mode.Size() {
		return in.data()
	}
	text := in.Name
	if format, ok := operandFormats[in.Mode]; ok {
		text += " " + fmt.Sprintf(format, in.Operand)
	} else if in.Mode == emu.Accumulator {
		text += " A"
	}
	usual, _ := emu.Encode(in.Name, in.Mode)
	if usual != in.Bytes[0] || in.couldBeShorter() {
		return in.data() + ` \ ` + text
	}
	return text
}

// couldBeShorter reports whether the assembler would use a zero-page form of the instruction.
func (in Instruction) couldBeShorter() bool {
	short, isAbsolute := in.Mode.ZeroPage()
	if !isAbsolute || in.Operand > math.MaxUint8 {
		return false
	}
	_, exists := emu.Encode(in.Name, short)
	return exists
}

// data returns the instruction's bytes as an EQUB directive.
func (in Instruction) data() string {
	values := make([]string, len(in.Bytes))
	for i, b := range in.Bytes {
		values[i] = fmt.Sprintf("&%02X", b)
	}
	return "EQUB " + strings.Join(values, ", ")
}
