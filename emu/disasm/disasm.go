// Package disasm turns 6502 machine code into text that package asm turns
// back into the same bytes.
package disasm

import (
	"fmt"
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

// Decode decodes the first instruction of code, which lies at addr. Empty code
// gives an instruction with no bytes.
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

var operandFormats = map[emu.Mode]string{
	emu.Immediate: "#&%02X", emu.Relative: "&%04X",
	emu.ZeroPage: "&%02X", emu.ZeroPageX: "&%02X,X", emu.ZeroPageY: "&%02X,Y",
	emu.Absolute: "&%04X", emu.AbsoluteX: "&%04X,X", emu.AbsoluteY: "&%04X,Y",
	emu.Indirect: "(&%04X)", emu.IndirectX: "(&%02X,X)", emu.IndirectY: "(&%02X),Y",
}

// String gives the instruction as source. Where the assembler would choose
// another encoding, it gives the bytes with the instruction as a comment.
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
	if usual, _ := emu.Encode(in.Name, in.Mode); usual != in.Bytes[0] || in.couldBeShorter() {
		return in.data() + ` \ ` + text
	}
	return text
}

func (in Instruction) couldBeShorter() bool {
	short, ok := in.Mode.ZeroPage()
	if ok && in.Operand < 0x100 {
		_, ok = emu.Encode(in.Name, short)
		return ok
	}
	return false
}

func (in Instruction) data() string {
	values := make([]string, len(in.Bytes))
	for i, b := range in.Bytes {
		values[i] = fmt.Sprintf("&%02X", b)
	}
	return "EQUB " + strings.Join(values, ", ")
}
