package emu

// Mode is an addressing mode.
type Mode uint8

// The addressing modes.
const (
	Implied Mode = iota
	Accumulator
	Immediate
	ZeroPage
	ZeroPageX
	ZeroPageY
	Absolute
	AbsoluteX
	AbsoluteY
	Indirect
	IndirectX
	IndirectY
	Relative
)

// Size returns the length in bytes of an instruction that uses the mode.
func (m Mode) Size() int {
	switch m {
	case Implied, Accumulator:
		return 1
	case Absolute, AbsoluteX, AbsoluteY, Indirect:
		return 3
	default:
		return 2
	}
}

// ZeroPage returns the zero-page form of an absolute mode. For any other mode, ok is false.
func (m Mode) ZeroPage() (short Mode, ok bool) {
	if m < Absolute || m > AbsoluteY {
		return m, false
	}
	return m - Absolute + ZeroPage, true
}

// Opcode describes one of the 256 opcodes.
type Opcode struct {
	Name       string // the mnemonic, in capitals
	Mode       Mode
	Documented bool
}

// Decode returns the description of an opcode.
func Decode(code byte) Opcode {
	entry := opcodes[code]
	at := int(entry.op) * len("NOP ")
	return Opcode{Name: mnemonics[at : at+len("NOP")], Mode: entry.mode, Documented: entry.documented}
}

// Encode returns the opcode for a mnemonic, in capitals, and a mode. Where several
// opcodes do the same thing it returns the documented one, or else the lowest.
func Encode(name string, mode Mode) (code byte, ok bool) {
	for i, entry := range opcodes {
		if entry.mode != mode || Decode(byte(i)).Name != name {
			continue
		}
		if !ok || entry.documented {
			code, ok = byte(i), true
		}
	}
	return code, ok
}

// operation is what an instruction does, whatever its addressing mode. The order
// matters: [Core.Step] finds an operation's group by comparing it with the first
// member of each, and mnemonics lists the names in the same order.
type operation uint8

const (
	// Operations that read their operand.
	opADC operation = iota
	opALR
	opANC
	opAND
	opANE
	opARR
	opBIT
	opCMP
	opCPX
	opCPY
	opEOR
	opLAS
	opLAX
	opLDA
	opLDX
	opLDY
	opLXA
	opNOP
	opORA
	opSBC
	opSBX

	// Operations that write their operand.
	opSAX
	opSTA
	opSTX
	opSTY

	// Writes whose value depends on the address.
	opSHA
	opSHX
	opSHY
	opTAS

	// Operations that read, modify and write their operand.
	opASL
	opDCP
	opDEC
	opINC
	opISB
	opLSR
	opRLA
	opROL
	opROR
	opRRA
	opSLO
	opSRE

	// Operations on registers alone.
	opCLC
	opCLD
	opCLI
	opCLV
	opDEX
	opDEY
	opINX
	opINY
	opSEC
	opSED
	opSEI
	opTAX
	opTAY
	opTSX
	opTXA
	opTXS
	opTYA

	// Branches.
	opBCC
	opBCS
	opBEQ
	opBMI
	opBNE
	opBPL
	opBVC
	opBVS

	// Operations with a bus pattern of their own.
	opBRK
	opJAM
	opJMP
	opJSR
	opPHA
	opPHP
	opPLA
	opPLP
	opRTI
	opRTS
)

// mnemonics names the operations, in order.
const mnemonics = "ADC ALR ANC AND ANE ARR BIT CMP CPX CPY EOR LAS LAX LDA LDX LDY LXA NOP ORA SBC SBX " +
	"SAX STA STX STY " +
	"SHA SHX SHY TAS " +
	"ASL DCP DEC INC ISB LSR RLA ROL ROR RRA SLO SRE " +
	"CLC CLD CLI CLV DEX DEY INX INY SEC SED SEI TAX TAY TSX TXA TXS TYA " +
	"BCC BCS BEQ BMI BNE BPL BVC BVS " +
	"BRK JAM JMP JSR PHA PHP PLA PLP RTI RTS "

// opcodes is the one table behind the stepper, the fast loop, the assembler
// and the disassembler.
var opcodes = [256]struct {
	op         operation
	mode       Mode
	documented bool
}{
	/* 00 */ {opBRK, Implied, true}, {opORA, IndirectX, true}, {opJAM, Implied, false}, {opSLO, IndirectX, false},
	/* 04 */ {opNOP, ZeroPage, false}, {opORA, ZeroPage, true}, {opASL, ZeroPage, true}, {opSLO, ZeroPage, false},
	/* 08 */ {opPHP, Implied, true}, {opORA, Immediate, true}, {opASL, Accumulator, true}, {opANC, Immediate, false},
	/* 0C */ {opNOP, Absolute, false}, {opORA, Absolute, true}, {opASL, Absolute, true}, {opSLO, Absolute, false},
	/* 10 */ {opBPL, Relative, true}, {opORA, IndirectY, true}, {opJAM, Implied, false}, {opSLO, IndirectY, false},
	/* 14 */ {opNOP, ZeroPageX, false}, {opORA, ZeroPageX, true}, {opASL, ZeroPageX, true}, {opSLO, ZeroPageX, false},
	/* 18 */ {opCLC, Implied, true}, {opORA, AbsoluteY, true}, {opNOP, Implied, false}, {opSLO, AbsoluteY, false},
	/* 1C */ {opNOP, AbsoluteX, false}, {opORA, AbsoluteX, true}, {opASL, AbsoluteX, true}, {opSLO, AbsoluteX, false},
	/* 20 */ {opJSR, Absolute, true}, {opAND, IndirectX, true}, {opJAM, Implied, false}, {opRLA, IndirectX, false},
	/* 24 */ {opBIT, ZeroPage, true}, {opAND, ZeroPage, true}, {opROL, ZeroPage, true}, {opRLA, ZeroPage, false},
	/* 28 */ {opPLP, Implied, true}, {opAND, Immediate, true}, {opROL, Accumulator, true}, {opANC, Immediate, false},
	/* 2C */ {opBIT, Absolute, true}, {opAND, Absolute, true}, {opROL, Absolute, true}, {opRLA, Absolute, false},
	/* 30 */ {opBMI, Relative, true}, {opAND, IndirectY, true}, {opJAM, Implied, false}, {opRLA, IndirectY, false},
	/* 34 */ {opNOP, ZeroPageX, false}, {opAND, ZeroPageX, true}, {opROL, ZeroPageX, true}, {opRLA, ZeroPageX, false},
	/* 38 */ {opSEC, Implied, true}, {opAND, AbsoluteY, true}, {opNOP, Implied, false}, {opRLA, AbsoluteY, false},
	/* 3C */ {opNOP, AbsoluteX, false}, {opAND, AbsoluteX, true}, {opROL, AbsoluteX, true}, {opRLA, AbsoluteX, false},
	/* 40 */ {opRTI, Implied, true}, {opEOR, IndirectX, true}, {opJAM, Implied, false}, {opSRE, IndirectX, false},
	/* 44 */ {opNOP, ZeroPage, false}, {opEOR, ZeroPage, true}, {opLSR, ZeroPage, true}, {opSRE, ZeroPage, false},
	/* 48 */ {opPHA, Implied, true}, {opEOR, Immediate, true}, {opLSR, Accumulator, true}, {opALR, Immediate, false},
	/* 4C */ {opJMP, Absolute, true}, {opEOR, Absolute, true}, {opLSR, Absolute, true}, {opSRE, Absolute, false},
	/* 50 */ {opBVC, Relative, true}, {opEOR, IndirectY, true}, {opJAM, Implied, false}, {opSRE, IndirectY, false},
	/* 54 */ {opNOP, ZeroPageX, false}, {opEOR, ZeroPageX, true}, {opLSR, ZeroPageX, true}, {opSRE, ZeroPageX, false},
	/* 58 */ {opCLI, Implied, true}, {opEOR, AbsoluteY, true}, {opNOP, Implied, false}, {opSRE, AbsoluteY, false},
	/* 5C */ {opNOP, AbsoluteX, false}, {opEOR, AbsoluteX, true}, {opLSR, AbsoluteX, true}, {opSRE, AbsoluteX, false},
	/* 60 */ {opRTS, Implied, true}, {opADC, IndirectX, true}, {opJAM, Implied, false}, {opRRA, IndirectX, false},
	/* 64 */ {opNOP, ZeroPage, false}, {opADC, ZeroPage, true}, {opROR, ZeroPage, true}, {opRRA, ZeroPage, false},
	/* 68 */ {opPLA, Implied, true}, {opADC, Immediate, true}, {opROR, Accumulator, true}, {opARR, Immediate, false},
	/* 6C */ {opJMP, Indirect, true}, {opADC, Absolute, true}, {opROR, Absolute, true}, {opRRA, Absolute, false},
	/* 70 */ {opBVS, Relative, true}, {opADC, IndirectY, true}, {opJAM, Implied, false}, {opRRA, IndirectY, false},
	/* 74 */ {opNOP, ZeroPageX, false}, {opADC, ZeroPageX, true}, {opROR, ZeroPageX, true}, {opRRA, ZeroPageX, false},
	/* 78 */ {opSEI, Implied, true}, {opADC, AbsoluteY, true}, {opNOP, Implied, false}, {opRRA, AbsoluteY, false},
	/* 7C */ {opNOP, AbsoluteX, false}, {opADC, AbsoluteX, true}, {opROR, AbsoluteX, true}, {opRRA, AbsoluteX, false},
	/* 80 */ {opNOP, Immediate, false}, {opSTA, IndirectX, true}, {opNOP, Immediate, false}, {opSAX, IndirectX, false},
	/* 84 */ {opSTY, ZeroPage, true}, {opSTA, ZeroPage, true}, {opSTX, ZeroPage, true}, {opSAX, ZeroPage, false},
	/* 88 */ {opDEY, Implied, true}, {opNOP, Immediate, false}, {opTXA, Implied, true}, {opANE, Immediate, false},
	/* 8C */ {opSTY, Absolute, true}, {opSTA, Absolute, true}, {opSTX, Absolute, true}, {opSAX, Absolute, false},
	/* 90 */ {opBCC, Relative, true}, {opSTA, IndirectY, true}, {opJAM, Implied, false}, {opSHA, IndirectY, false},
	/* 94 */ {opSTY, ZeroPageX, true}, {opSTA, ZeroPageX, true}, {opSTX, ZeroPageY, true}, {opSAX, ZeroPageY, false},
	/* 98 */ {opTYA, Implied, true}, {opSTA, AbsoluteY, true}, {opTXS, Implied, true}, {opTAS, AbsoluteY, false},
	/* 9C */ {opSHY, AbsoluteX, false}, {opSTA, AbsoluteX, true}, {opSHX, AbsoluteY, false}, {opSHA, AbsoluteY, false},
	/* A0 */ {opLDY, Immediate, true}, {opLDA, IndirectX, true}, {opLDX, Immediate, true}, {opLAX, IndirectX, false},
	/* A4 */ {opLDY, ZeroPage, true}, {opLDA, ZeroPage, true}, {opLDX, ZeroPage, true}, {opLAX, ZeroPage, false},
	/* A8 */ {opTAY, Implied, true}, {opLDA, Immediate, true}, {opTAX, Implied, true}, {opLXA, Immediate, false},
	/* AC */ {opLDY, Absolute, true}, {opLDA, Absolute, true}, {opLDX, Absolute, true}, {opLAX, Absolute, false},
	/* B0 */ {opBCS, Relative, true}, {opLDA, IndirectY, true}, {opJAM, Implied, false}, {opLAX, IndirectY, false},
	/* B4 */ {opLDY, ZeroPageX, true}, {opLDA, ZeroPageX, true}, {opLDX, ZeroPageY, true}, {opLAX, ZeroPageY, false},
	/* B8 */ {opCLV, Implied, true}, {opLDA, AbsoluteY, true}, {opTSX, Implied, true}, {opLAS, AbsoluteY, false},
	/* BC */ {opLDY, AbsoluteX, true}, {opLDA, AbsoluteX, true}, {opLDX, AbsoluteY, true}, {opLAX, AbsoluteY, false},
	/* C0 */ {opCPY, Immediate, true}, {opCMP, IndirectX, true}, {opNOP, Immediate, false}, {opDCP, IndirectX, false},
	/* C4 */ {opCPY, ZeroPage, true}, {opCMP, ZeroPage, true}, {opDEC, ZeroPage, true}, {opDCP, ZeroPage, false},
	/* C8 */ {opINY, Implied, true}, {opCMP, Immediate, true}, {opDEX, Implied, true}, {opSBX, Immediate, false},
	/* CC */ {opCPY, Absolute, true}, {opCMP, Absolute, true}, {opDEC, Absolute, true}, {opDCP, Absolute, false},
	/* D0 */ {opBNE, Relative, true}, {opCMP, IndirectY, true}, {opJAM, Implied, false}, {opDCP, IndirectY, false},
	/* D4 */ {opNOP, ZeroPageX, false}, {opCMP, ZeroPageX, true}, {opDEC, ZeroPageX, true}, {opDCP, ZeroPageX, false},
	/* D8 */ {opCLD, Implied, true}, {opCMP, AbsoluteY, true}, {opNOP, Implied, false}, {opDCP, AbsoluteY, false},
	/* DC */ {opNOP, AbsoluteX, false}, {opCMP, AbsoluteX, true}, {opDEC, AbsoluteX, true}, {opDCP, AbsoluteX, false},
	/* E0 */ {opCPX, Immediate, true}, {opSBC, IndirectX, true}, {opNOP, Immediate, false}, {opISB, IndirectX, false},
	/* E4 */ {opCPX, ZeroPage, true}, {opSBC, ZeroPage, true}, {opINC, ZeroPage, true}, {opISB, ZeroPage, false},
	/* E8 */ {opINX, Implied, true}, {opSBC, Immediate, true}, {opNOP, Implied, true}, {opSBC, Immediate, false},
	/* EC */ {opCPX, Absolute, true}, {opSBC, Absolute, true}, {opINC, Absolute, true}, {opISB, Absolute, false},
	/* F0 */ {opBEQ, Relative, true}, {opSBC, IndirectY, true}, {opJAM, Implied, false}, {opISB, IndirectY, false},
	/* F4 */ {opNOP, ZeroPageX, false}, {opSBC, ZeroPageX, true}, {opINC, ZeroPageX, true}, {opISB, ZeroPageX, false},
	/* F8 */ {opSED, Implied, true}, {opSBC, AbsoluteY, true}, {opNOP, Implied, false}, {opISB, AbsoluteY, false},
	/* FC */ {opNOP, AbsoluteX, false}, {opSBC, AbsoluteX, true}, {opINC, AbsoluteX, true}, {opISB, AbsoluteX, false},
}
