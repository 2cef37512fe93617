// Package probe works out what an instruction does to memory, by looking at the machine before and after
// it. The processor takes no part, so running costs nothing extra when no one is asking.
//
// Call [Before], step the machine once, and call [Step.After]. The [Step] then says what the instruction
// read and wrote. [Nesting] follows interrupts through a run of steps. Dummy accesses, and the fetching of
// the instruction itself, are left out.
package probe

import (
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
)

// StackPage is the address of the stack.
const StackPage = 0x100

const (
	irqVector = 0xFFFE
	// Taking an interrupt takes this many cycles, and pushes this many bytes.
	interruptCycles = 7
	interruptBytes  = 3
)

// The opcodes that tools follow.
const (
	BRK = 0x00
	JSR = 0x20
	RTI = 0x40
	RTS = 0x60
)

// Access is a kind of access to memory.
type Access uint8

// The kinds of access. They can be combined.
const (
	Read Access = 1 << iota
	Write
)

// Step is the running of one instruction.
type Step struct {
	emu.Registers        // as they were before the instruction
	Code          byte   // the opcode
	Cycle         uint64 // the cycle on which the instruction began

	Access  Access // what the instruction does at Address, or 0
	Address uint16
	Old     byte // what was at Address before

	// After sets these.
	Cycles      int  // not counting any interrupt that followed
	Interrupted bool // the processor took an interrupt after the instruction

	pointer    uint16 // the first of the two bytes that were read for an indirect address
	hasPointer bool
}

// effect is what an opcode does to memory.
type effect struct {
	mode   emu.Mode
	access Access // at its operand's address
	pushes int8   // bytes; negative for pulls
}

// effects holds the effect of each opcode.
var effects = findEffects()

func findEffects() (all [256]effect) {
	stores := []string{"STA", "STX", "STY", "SAX", "SHA", "SHX", "SHY", "TAS"}
	modifies := []string{"ASL", "LSR", "ROL", "ROR", "INC", "DEC", "SLO", "SRE", "RLA", "RRA", "ISB", "DCP"}
	pushes := map[string]int8{"PHA": 1, "PHP": 1, "JSR": 2, "BRK": 3, "PLA": -1, "PLP": -1, "RTS": -2, "RTI": -3}
	for code := range all {
		op := emu.Decode(byte(code))
		e := effect{mode: op.Mode, pushes: pushes[op.Name]}
		hasNoAddress := op.Mode.Size() == 1 || op.Mode == emu.Immediate
		jumps := op.Mode == emu.Relative || op.Name == "JMP" || op.Name == "JSR"
		switch {
		case hasNoAddress || jumps:
			e.access = 0
		case slices.Contains(stores, op.Name):
			e.access = Write
		case slices.Contains(modifies, op.Name):
			e.access = Read | Write
		default:
			e.access = Read
		}
		all[code] = e
	}
	return all
}

// Word returns the 16-bit number at an address, low byte first.
func Word(m *bbc.Machine, addr uint16) uint16 {
	return uint16(m.Peek(addr)) | uint16(m.Peek(addr+1))<<8
}

// nextInPage returns the address after addr, wrapping within its page as the 6502 does when it reads a pointer.
func nextInPage(addr uint16) uint16 { return addr&0xFF00 | (addr+1)&0xFF }

// Before returns the step for the instruction that is about to run.
func Before(m *bbc.Machine) Step {
	r := m.Registers()
	code := m.Peek(r.PC)
	e := effects[code]
	s := Step{Registers: r, Code: code, Cycle: m.Cycles(), Access: e.access}
	if e.access == 0 && e.mode != emu.Indirect {
		return s
	}
	operand := Word(m, r.PC+1)
	readPointer := func(pointer uint16) uint16 {
		s.pointer, s.hasPointer = pointer, true
		return uint16(m.Peek(pointer)) | uint16(m.Peek(nextInPage(pointer)))<<8
	}
	switch e.mode {
	case emu.ZeroPage:
		s.Address = operand & 0xFF
	case emu.ZeroPageX:
		s.Address = uint16(byte(operand) + r.X)
	case emu.ZeroPageY:
		s.Address = uint16(byte(operand) + r.Y)
	case emu.AbsoluteX:
		s.Address = operand + uint16(r.X)
	case emu.AbsoluteY:
		s.Address = operand + uint16(r.Y)
	case emu.Indirect:
		s.Address = readPointer(operand)
	case emu.IndirectX:
		s.Address = readPointer(uint16(byte(operand) + r.X))
	case emu.IndirectY:
		s.Address = readPointer(operand&0xFF) + uint16(r.Y)
	default:
		s.Address = operand
	}
	s.Old = m.Peek(s.Address)
	return s
}

// After completes a step, once the machine has run its instruction.
func (s *Step) After(m *bbc.Machine) {
	now := m.Registers()
	s.Cycles = int(m.Cycles() - s.Cycle)
	// After an interrupt the processor is at the handler, and has pushed more than the instruction explains.
	expectedS := s.S - byte(s.Pushes())
	if now.P&emu.FlagI != 0 && now.S != expectedS && now.PC == Word(m, irqVector) {
		s.Interrupted = true
		s.Cycles -= interruptCycles
	}
}

// Pushes returns the number of bytes that the instruction put on the stack. It is negative for pulls.
func (s *Step) Pushes() int { return int(effects[s.Code].pushes) }

// Touches looks for an access of one of the kinds in how, at an address from low to high inclusive. It
// returns the address, and whether there is one. The operand, a pointer and the stack all count.
func (s *Step) Touches(low, high uint16, how Access) (uint16, bool) {
	within := func(addr uint16) bool { return addr >= low && addr <= high }
	if s.Access&how != 0 && within(s.Address) {
		return s.Address, true
	}
	if s.hasPointer && how&Read != 0 {
		if within(s.pointer) {
			return s.pointer, true
		}
		if second := nextInPage(s.pointer); within(second) {
			return second, true
		}
	}
	if high < StackPage || low > StackPage|0xFF {
		return 0, false
	}

	top := s.S
	pulls, pushes := max(-s.Pushes(), 0), max(s.Pushes(), 0)
	if s.Interrupted {
		pushes += interruptBytes
	}
	for range pulls {
		top++
		if addr := StackPage | uint16(top); how&Read != 0 && within(addr) {
			return addr, true
		}
	}
	for range pushes {
		if addr := StackPage | uint16(top); how&Write != 0 && within(addr) {
			return addr, true
		}
		top--
	}
	return 0, false
}

// Nesting follows interrupts through a run of steps. The zero value is outside any handler.
type Nesting struct {
	interrupted []Step // the step that each open handler interrupted
}

// Depth returns the number of handlers that have been entered and not left.
func (n *Nesting) Depth() int { return len(n.interrupted) }

// Follow takes the next step, and returns the step that led to where the machine now is. That is usually
// the same step. After the RTI of a handler, it is the step that the handler interrupted.
func (n *Nesting) Follow(s Step) Step {
	const maxDepth = StackPage / interruptBytes // The stack can hold no more.
	from := s
	if last := len(n.interrupted) - 1; s.Code == RTI && last >= 0 {
		from = n.interrupted[last]
		n.interrupted = n.interrupted[:last]
	}
	if s.Interrupted && len(n.interrupted) < maxDepth {
		n.interrupted = append(n.interrupted, from)
	}
	return from
}
