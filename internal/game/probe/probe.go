// Package probe says what an instruction does to memory, by looking at the machine
// before and after it. The processor knows nothing of this, so it costs nothing
// when no one is asking.
package probe

import (
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
)

// StackPage is the address of the stack.
const StackPage = 0x100

const (
	irqVector       = 0xFFFE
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

// The kinds.
const (
	Read Access = 1 << iota
	Write
)

// Step is one instruction. Dummy accesses and the fetching of the instruction are left out.
type Step struct {
	emu.Registers // before it
	Code          byte
	Cycle         uint64 // on which it began
	// Access is what it does at Address, where there was Old.
	Access  Access
	Address uint16
	Old     byte
	// Cycles leaves out the seven of any interrupt that followed.
	Cycles      int
	Interrupted bool

	pointer    uint16 // the first of the two bytes read for an indirect address
	hasPointer bool
}

type kind struct {
	mode   emu.Mode
	access Access
	pushes int8 // negative for pulls
}

var kinds = func() (all [256]kind) {
	stores := []string{"STA", "STX", "STY", "SAX", "SHA", "SHX", "SHY", "TAS"}
	modifies := []string{"ASL", "LSR", "ROL", "ROR", "INC", "DEC", "SLO", "SRE", "RLA", "RRA", "ISB", "DCP"}
	pushes := map[string]int8{"PHA": 1, "PHP": 1, "JSR": 2, "BRK": 3, "PLA": -1, "PLP": -1, "RTS": -2, "RTI": -3}
	for code := range all {
		op := emu.Decode(byte(code))
		k := kind{op.Mode, Read, pushes[op.Name]}
		switch {
		case op.Mode.Size() == 1 || op.Mode == emu.Immediate || op.Mode == emu.Relative || op.Name == "JMP" || op.Name == "JSR":
			k.access = 0
		case slices.Contains(stores, op.Name):
			k.access = Write
		case slices.Contains(modifies, op.Name):
			k.access = Read | Write
		}
		all[code] = k
	}
	return all
}()

// Word reads two bytes.
func Word(m *bbc.Machine, addr uint16) uint16 {
	return uint16(m.Peek(addr)) | uint16(m.Peek(addr+1))<<8
}

func inPage(addr uint16) uint16 { return addr&0xFF00 | (addr+1)&0xFF }

// Before looks at the instruction that is about to run.
func Before(m *bbc.Machine) Step {
	r := m.Registers()
	s := Step{Registers: r, Code: m.Peek(r.PC), Cycle: m.Cycles()}
	k := kinds[s.Code]
	if s.Access = k.access; k.access == 0 && k.mode != emu.Indirect {
		return s
	}
	operand := Word(m, r.PC+1)
	through := func(pointer uint16) uint16 {
		s.pointer, s.hasPointer = pointer, true
		return uint16(m.Peek(pointer)) | uint16(m.Peek(inPage(pointer)))<<8
	}
	switch k.mode {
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
		s.Address = through(operand)
	case emu.IndirectX:
		s.Address = through(uint16(byte(operand) + r.X))
	case emu.IndirectY:
		s.Address = through(operand&0xFF) + uint16(r.Y)
	default:
		s.Address = operand
	}
	s.Old = m.Peek(s.Address)
	return s
}

// After completes a step once the machine has made it.
func (s *Step) After(m *bbc.Machine) {
	now := m.Registers()
	s.Cycles = int(m.Cycles() - s.Cycle)
	if now.P&emu.FlagI != 0 && now.S != s.S-byte(kinds[s.Code].pushes) && now.PC == Word(m, irqVector) {
		s.Interrupted, s.Cycles = true, s.Cycles-interruptCycles
	}
}

// Touches gives the first address from low to high that the step accessed in one of some ways.
func (s *Step) Touches(low, high uint16, how Access) (uint16, bool) {
	within := func(addr uint16) bool { return addr >= low && addr <= high }
	switch {
	case s.Access&how != 0 && within(s.Address):
		return s.Address, true
	case s.hasPointer && how&Read != 0 && within(s.pointer):
		return s.pointer, true
	case s.hasPointer && how&Read != 0 && within(inPage(s.pointer)):
		return inPage(s.pointer), true
	case high < StackPage || low > StackPage|0xFF:
		return 0, false
	}
	top, pushes := s.S, int(kinds[s.Code].pushes)
	for ; pushes < 0; pushes++ {
		if top++; how&Read != 0 && within(StackPage|uint16(top)) {
			return StackPage | uint16(top), true
		}
	}
	if s.Interrupted {
		pushes += interruptBytes
	}
	for ; pushes > 0 && how&Write != 0; pushes, top = pushes-1, top-1 {
		if within(StackPage | uint16(top)) {
			return StackPage | uint16(top), true
		}
	}
	return 0, false
}

// Pushes is the number of bytes that the instruction put on the stack, or less the number it took off.
func (s *Step) Pushes() int { return int(kinds[s.Code].pushes) }

// Nesting follows interrupts through a run of steps.
type Nesting struct{ interrupted []Step }

// Depth is the number of handlers that have been entered and not left.
func (n *Nesting) Depth() int { return len(n.interrupted) }

// Follow takes the next step, and gives the one that leads to where the machine
// now is: that step, or after a handler, the one that it interrupted.
func (n *Nesting) Follow(s Step) Step {
	from := s
	if last := len(n.interrupted) - 1; s.Code == RTI && last >= 0 {
		from, n.interrupted = n.interrupted[last], n.interrupted[:last]
	}
	const deepest = StackPage / interruptBytes
	if s.Interrupted && len(n.interrupted) < deepest {
		n.interrupted = append(n.interrupted, from)
	}
	return from
}
