package emu

import "math"

// The bits of the status register.
const (
	FlagC = 1 << iota // carry
	FlagZ             // zero
	FlagI             // interrupts disabled
	FlagD             // decimal mode
	flagB             // exists only on the stack: pushed by BRK or PHP
	flagU             // exists only on the stack: always pushed as 1
	FlagV             // overflow
	FlagN             // negative
)

// The addresses from which the processor loads its program counter.
const (
	vectorNMI   = 0xFFFA
	vectorReset = 0xFFFC
	vectorIRQ   = 0xFFFE
)

const (
	stackPage = 0x100
	// longestSprinted is the most cycles that an instruction in the sprint loop takes.
	longestSprinted = 7
)

// Registers are the 6502's programmer-visible registers. Bits 4 and 5 of P,
// which the chip does not store, are kept clear.
type Registers struct {
	PC            uint16
	A, X, Y, S, P byte
}

// CPU is the state of a 6502 and of the memory that it sees.
type CPU struct {
	Registers
	IRQ    bool   // the interrupt line is being pulled
	NMI    bool   // an edge has come on the NMI line and is not yet served
	Cycles uint64 // cycles completed
	Mem    [1 << 16]byte
}

// Reset does to the registers what the reset line does.
func (c *CPU) Reset() {
	c.PC = uint16(c.Mem[vectorReset]) | uint16(c.Mem[vectorReset+1])<<8
	c.S -= 3 // reset is an interrupt whose three pushes are turned into reads
	c.P |= FlagI
}

// Page says how the core treats a 256-byte page of memory.
type Page uint8

// The kinds of page.
const (
	RAM     Page = iota // read and written in [CPU.Mem]
	Guarded             // read in [CPU.Mem]; writes go to the bus
	Device              // every access goes to the bus, and may be stretched
)

// Bus is the machine around the processor. An access takes effect at the end
// of its cycle: [CPU.Cycles] already counts that cycle when Read or Write is
// called.
type Bus interface {
	// Stretch gives the extra cycles taken by an access to a Device page that begins now.
	Stretch(addr uint16) uint64
	Read(addr uint16) byte
	Write(addr uint16, value byte)
	// Wake is called in the cycle named to [Core.WakeAt], before that cycle's access.
	Wake()
}

// Reasons, kept by address, for leaving the sprint loop before an instruction.
const (
	stopBreakpoint = 1 << iota
	stopDevice     // the instruction may lie, at least in part, in a Device page
)

// Core runs a CPU. It holds only wiring: the CPU may be overwritten with a
// saved copy between any two calls.
type Core struct {
	cpu   *CPU
	bus   Bus
	wake  uint64
	pages [256]Page
	// indexed is pages as an indexed access must take it: its dummy read may
	// fall in the page before.
	indexed [256]Page
	stops   [1 << 16]uint8

	stopAtOdd bool

	// The 6502 samples its interrupt lines at the end of every cycle, and acts
	// on the sample that it holds when an instruction's last cycle begins.
	// None of these outlives a step.
	lines, sampled, polled byte
}

// The interrupt lines. IRQ has the bit of the flag that masks it.
const (
	lineNMI = 1
	lineIRQ = FlagI
)

// NewCore connects a CPU to a bus, with every page RAM. The bus may be nil
// while that is so and no wake is asked for.
func NewCore(cpu *CPU, bus Bus) *Core {
	return &Core{cpu: cpu, bus: bus, wake: math.MaxUint64}
}

// SetPage changes how a page is treated.
func (c *Core) SetPage(page byte, kind Page) {
	wasDevice := c.pages[page] == Device
	c.pages[page] = kind
	for _, p := range [...]byte{page, page + 1} {
		if c.indexed[p] = c.pages[p]; c.pages[p-1] == Device {
			c.indexed[p] = Device
		}
	}
	if !wasDevice && kind != Device {
		return
	}
	const reach = 2 // bytes that an instruction can fetch beyond its opcode
	for i := range uint16(256 + reach) {
		addr := uint16(page)<<8 - reach + i
		c.mark(addr, stopDevice, c.pages[addr>>8] == Device || c.pages[(addr+reach)>>8] == Device)
	}
}

// WakeAt asks for [Bus.Wake] to be called when the cycle count reaches cycle,
// replacing any earlier request. The bus must not raise an interrupt at any
// other time except from Read or Write.
func (c *Core) WakeAt(cycle uint64) { c.wake = cycle }

// SetBreakpoint makes [Core.Run] stop, or no longer stop, before the
// instruction at addr. Breakpoints cost nothing until they are reached.
func (c *Core) SetBreakpoint(addr uint16, on bool) { c.mark(addr, stopBreakpoint, on) }

// StopAtOddOpcodes makes [Core.Run] stop, or no longer stop, before every BRK
// and undocumented opcode.
func (c *Core) StopAtOddOpcodes(on bool) { c.stopAtOdd = on }

func (c *Core) mark(addr uint16, reason uint8, on bool) {
	c.stops[addr] &^= reason
	if on {
		c.stops[addr] |= reason
	}
}

// Run executes instructions until the cycle count is at least until, and
// returns true. It returns false if it first comes to a breakpoint or an odd
// opcode; [Core.Step] goes past one.
func (c *Core) Run(until uint64) bool {
	cpu := c.cpu
	for cpu.Cycles < until {
		if budget := c.sprintBudget(until); budget > 0 {
			c.sprint(budget)
			if cpu.Cycles >= until {
				break
			}
		}
		if c.stops[cpu.PC]&stopBreakpoint != 0 || c.stopAtOdd && isOdd(cpu.Mem[cpu.PC]) {
			return false
		}
		c.Step()
	}
	return true
}

// sprintBudget is the number of cycles for which instructions may start in the
// sprint loop, which knows nothing of interrupts or decimal mode and goes
// straight to memory for zero page and the stack.
func (c *Core) sprintBudget(until uint64) int {
	cpu := c.cpu
	if cpu.P&FlagD != 0 || cpu.IRQ && cpu.P&FlagI == 0 || cpu.NMI ||
		c.pages[0]|c.pages[1] != RAM || cpu.Cycles+longestSprinted >= c.wake {
		return 0
	}
	return int(min(until-cpu.Cycles, c.wake-longestSprinted-cpu.Cycles, math.MaxInt32))
}

func isOdd(code byte) bool {
	return !opcodes[code].documented || opcodes[code].op == opBRK
}
