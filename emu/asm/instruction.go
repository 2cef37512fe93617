package asm

import (
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/revs-emu/revs/emu"
)

// opcodesByMode holds one mnemonic's opcode for each addressing mode that it has.
type opcodesByMode map[emu.Mode]byte

func (o opcodesByMode) has(mode emu.Mode) bool {
	_, ok := o[mode]
	return ok
}

// encodings returns the opcodes of every mnemonic.
var encodings = sync.OnceValue(func() map[string]opcodesByMode {
	all := map[string]opcodesByMode{}
	for code := range 256 {
		op := emu.Decode(byte(code))
		if all[op.Name] == nil {
			all[op.Name] = opcodesByMode{}
		}
		all[op.Name][op.Mode], _ = emu.Encode(op.Name, op.Mode)
	}
	return all
})

// documentedMnemonics returns the mnemonics of the documented instructions, which are the only ones
// that BeebAsm knows.
var documentedMnemonics = sync.OnceValue(func() []string {
	return strings.Fields(`ADC AND ASL BCC BCS BEQ BIT BMI BNE BPL BRK BVC BVS CLC CLD CLI CLV CMP CPX CPY DEC DEX
		DEY EOR INC INX INY JMP JSR LDA LDX LDY LSR NOP ORA PHA PHP PLA PLP ROL ROR RTI RTS SBC SEC SED SEI STA STX
		STY TAX TAY TSX TXA TXS TYA`)
})

// modeNames completes the message "LDA cannot be used ...".
var modeNames = map[emu.Mode]string{
	emu.Implied:     "without an operand",
	emu.Accumulator: "with A",
	emu.Immediate:   "with #value",
	emu.Absolute:    "with an address",
	emu.AbsoluteX:   "with address,X",
	emu.AbsoluteY:   "with address,Y",
	emu.Indirect:    "with (address)",
	emu.IndirectX:   "with (address,X)",
	emu.IndirectY:   "with (address),Y",
}

// instruction reads an operand and assembles the named instruction. It returns
// false if the name is not a mnemonic.
func (r *reader) instruction(name string) bool {
	forms := encodings()[name]
	if forms == nil {
		return false
	}
	unknowns, forwards := r.unknowns, r.forwards
	mode, operand := r.operand(forms.has(emu.Accumulator))

	// Use the zero-page form if the address fits, or if there is no other form.
	short, isAbsolute := mode.ZeroPage()
	if isAbsolute && forms.has(short) && forms.has(mode) {
		// BeebAsm takes an address that it does not yet know to be near the instruction. That guess can
		// decide the outcome only for an address that ends up just outside zero page.
		if r.unknowns > unknowns && !r.former {
			operand = min(r.pc, math.MaxUint16)
		} else if r.forwards > forwards && operand>>8 == 1 {
			r.changes.add(r.at, changeAddressSize)
		}
	}
	if isAbsolute && forms.has(short) && (operand <= math.MaxUint8 || !forms.has(mode)) {
		mode = short
	}
	if mode == emu.Absolute && forms.has(emu.Relative) {
		mode = emu.Relative
		operand = r.branchOffset(operand)
	} else if mode.Size() == 2 && operand > math.MaxUint8 {
		r.fail(name + " needs a zero-page address here, not " + hex(operand))
	}
	if !forms.has(mode) {
		r.fail(name + " cannot be used " + modeNames[mode])
	}
	code := []byte{forms[mode], byte(operand), byte(operand >> 8)}
	r.emit(code[:mode.Size()]...)
	return true
}

// branchOffset returns the operand of a branch from the current address to target.
func (r *reader) branchOffset(target int) int {
	offset := int(int16(target - r.pc - emu.Relative.Size())) // addresses wrap round
	if offset < math.MinInt8 || offset > math.MaxInt8 {
		r.fail(fmt.Sprintf(
			"the target is %d bytes away and a branch reaches from -128 to 127; branch round a JMP", offset))
	}
	return offset
}

// operand reads an operand, and returns its mode and value. It returns an absolute
// mode even where a zero-page one would do. allowA says whether the instruction
// can work on the accumulator, for which the operand is A or nothing.
func (r *reader) operand(allowA bool) (emu.Mode, int) {
	switch {
	case allowA && r.atEnd():
		return emu.Accumulator, 0
	case allowA && len(r.tokens) == 1 && r.accept("A"):
		return emu.Accumulator, 0
	case r.atEnd():
		return emu.Implied, 0
	case r.accept("#"):
		n := r.within(math.MinInt8, math.MaxUint8, "a byte")
		if n < 0 {
			r.negatives.add(r.at, "an immediate value is negative")
		}
		return emu.Immediate, int(byte(n))
	case r.isIndirect():
		return r.indirectOperand()
	default:
		return r.absoluteOperand()
	}
}

// indirectOperand reads "(address,X)", "(address),Y" or "(address)".
func (r *reader) indirectOperand() (emu.Mode, int) {
	r.expect("(")
	addr := r.address()
	if r.accept(",") {
		r.expect("X")
		r.expect(")")
		return emu.IndirectX, addr
	}
	r.expect(")")
	if r.accept(",") {
		r.expect("Y")
		return emu.IndirectY, addr
	}
	return emu.Indirect, addr
}

// absoluteOperand reads "address", "address,X" or "address,Y".
func (r *reader) absoluteOperand() (emu.Mode, int) {
	addr := r.address()
	if !r.accept(",") {
		return emu.Absolute, addr
	}
	if r.accept("Y") {
		return emu.AbsoluteY, addr
	}
	if !r.accept("X") {
		r.fail("expected X or Y but found " + r.peek().String())
	}
	return emu.AbsoluteX, addr
}

// isIndirect reports whether the operand starts with a bracket that belongs to
// the addressing mode, and not to an expression such as (a+b)*2. It belongs to
// the mode if its closing bracket ends the operand or is followed by a comma.
func (r *reader) isIndirect() bool {
	open := 0
	for i, t := range r.tokens {
		switch t.word {
		case "(":
			open++
		case ")":
			open--
		}
		if open <= 0 {
			return i > 0 && (i+1 == len(r.tokens) || r.tokens[i+1].word == ",")
		}
	}
	return false
}
