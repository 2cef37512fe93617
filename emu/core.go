package emu

import (
	"encoding/binary"
	"math"

	"github.com/revs-emu/revs/emu/internal/execmem"
)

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
	// longestFastInstruction is the most cycles that an instruction in the fast loop takes.
	longestFastInstruction = 7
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
	NMI    bool   // an edge has come on the NMI line and has not been serviced yet
	Cycles uint64 // cycles completed
	Mem    [1 << 16]byte
}

// Reset changes the registers as the reset line does: it loads the program
// counter from the reset vector and disables interrupts.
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
	// Stretch returns the extra cycles taken by an access to a Device page that begins now.
	Stretch(addr uint16) uint64
	// Read returns the byte at an address in a Device page.
	Read(addr uint16) byte
	// Write stores a byte at an address in a Guarded or Device page.
	Write(addr uint16, value byte)
	// Wake is called in the cycle named to [Core.WakeAt], before that cycle's access.
	Wake()
}

// The bits of Core.stops. Each is a reason for the fast loop to stop before the instruction at an address.
const (
	stopBreakpoint = 1 << iota
	stopDevice     // the instruction may lie, at least in part, in a Device page
)

// The bits of Core.traps. Each is a reason to leave an access to an address to the stepper.
const (
	trapCode    = 1 << iota // a write must be reported to the translator
	trapGuarded             // a write goes to the bus
	trapDevice              // any access may reach a device, if only by the dummy read of an indexed one
)

// Core runs a CPU. It holds only wiring: the CPU may be overwritten with a
// saved copy between any two calls. With [Core.UseNative], the core must then be told.
type Core struct {
	cpu   *CPU
	bus   Bus
	wake  uint64 // the cycle in which to call Bus.Wake
	pages [256]Page
	// nearDevice marks each Device page, and the page after it. An indexed access is checked
	// against it, because its dummy read may fall in the page before its target.
	nearDevice [256]bool
	stops      [1 << 16]uint8 // stopBreakpoint and stopDevice, for each address
	traps      [1 << 16]uint8 // trapCode, trapGuarded and trapDevice, for each address

	native   *translator // nil unless native code is in use
	deferred writeQueue

	stopAtOdd bool

	// The 6502 samples its interrupt lines at the end of every cycle, and acts
	// on the sample that it holds when an instruction's last cycle begins.
	// These three fields hold lineNMI and lineIRQ, and matter only during a step.
	lines   byte // the lines as they are now
	sampled byte // the lines at the end of the latest cycle
	polled  byte // the sample held when the latest cycle began, without IRQ if that was masked
}

// The interrupt lines, as bits. IRQ shares its bit with the flag that masks it, so that masking is one AND.
const (
	lineNMI = 1
	lineIRQ = FlagI
)

// NewCore connects a CPU to a bus. Every page starts as RAM. The bus may be nil
// as long as every page stays RAM and [Core.WakeAt] is not called.
func NewCore(cpu *CPU, bus Bus) *Core {
	return &Core{cpu: cpu, bus: bus, wake: math.MaxUint64}
}

// SetPage changes how a page is treated.
func (c *Core) SetPage(page byte, kind Page) {
	wasDevice := c.pages[page] == Device
	c.pages[page] = kind
	c.setTraps(page, trapGuarded, kind == Guarded)
	if wasDevice == (kind == Device) {
		return
	}
	for _, p := range [...]byte{page, page + 1} {
		c.nearDevice[p] = c.pages[p] == Device || c.pages[p-1] == Device
		c.setTraps(p, trapDevice, c.nearDevice[p])
	}
	if c.native != nil {
		c.native.forgetAll()
	}
	// An instruction that starts just before the page can reach into it too.
	const reach = 2 // bytes that an instruction can fetch beyond its opcode
	for i := range uint16(256 + reach) {
		addr := uint16(page)<<8 - reach + i
		touchesDevice := c.pages[addr>>8] == Device || c.pages[(addr+reach)>>8] == Device
		c.setStop(addr, stopDevice, touchesDevice)
	}
}

// setTraps sets or clears one kind of trap for every address in a page.
func (c *Core) setTraps(page byte, trap uint8, on bool) {
	mask := uint64(trap) * everyByte
	var value uint64
	if on {
		value = mask
	}
	traps := (*[256]uint8)(c.traps[int(page)<<8:])
	for i := 0; i < len(traps); i += 8 {
		binary.LittleEndian.PutUint64(traps[i:], binary.LittleEndian.Uint64(traps[i:])&^mask|value)
	}
}

// WakeAt asks for [Bus.Wake] to be called when the cycle count reaches cycle,
// replacing any earlier request. The bus must not raise an interrupt at any
// other time except from Read or Write.
func (c *Core) WakeAt(cycle uint64) { c.wake = cycle }

// SetBreakpoint makes [Core.Run] stop, or no longer stop, before the
// instruction at addr. Breakpoints cost nothing until they are reached.
func (c *Core) SetBreakpoint(addr uint16, on bool) {
	if on && c.native != nil && c.stops[addr] == 0 {
		c.native.forget(addr)
	}
	c.setStop(addr, stopBreakpoint, on)
}

// StopAtOddOpcodes makes [Core.Run] stop, or no longer stop, before every BRK
// and undocumented opcode.
func (c *Core) StopAtOddOpcodes(on bool) { c.stopAtOdd = on }

// setStop sets or clears one reason for the fast loop to stop at addr.
func (c *Core) setStop(addr uint16, reason uint8, on bool) {
	c.stops[addr] &^= reason
	if on {
		c.stops[addr] |= reason
	}
}

// Run executes instructions until the cycle count is at least until, and
// returns true. It returns false if it first comes to a breakpoint, or to an
// opcode that [Core.StopAtOddOpcodes] stops at. Call [Core.Step] to go past either.
func (c *Core) Run(until uint64) bool {
	cpu := c.cpu
	for cpu.Cycles < until {
		c.runFast(until)
		if cpu.Cycles >= until {
			break
		}
		if c.stops[cpu.PC]&stopBreakpoint != 0 || c.stopAtOdd && isOdd(cpu.Mem[cpu.PC]) {
			return false
		}
		c.Step()
	}
	return true
}

// runFast runs until the cycle count is at least until, or until it comes to an instruction that needs the stepper.
func (c *Core) runFast(until uint64) {
	if execmem.Supported && c.native != nil {
		c.native.run(until)
		return
	}
	cpu := c.cpu
	for c.fastLoop(c.fastLoopBudget(until)) > 0 && c.stops[cpu.PC] == 0 {
		code := cpu.Mem[cpu.PC]
		addr := word(cpu.Mem[cpu.PC+1], cpu.Mem[cpu.PC+2])
		if !isPlainAccess(code) || c.pages[addr>>8] != Device {
			return
		}
		c.accessDevice(opcodes[code].op, addr)
	}
}

// isPlainAccess reports whether an opcode only reads or writes at an absolute address. That is how nearly
// all devices are used.
func isPlainAccess(code byte) bool {
	opcode := opcodes[code]
	return opcode.documented && opcode.mode == Absolute && opcode.op <= opSTY
}

// accessDevice runs a plain access to a device, in less time than the stepper would take. It may be called only
// when the fast loop could start the instruction. Then nothing can see the cycles before the access, and no
// interrupt can follow it.
func (c *Core) accessDevice(op operation, addr uint16) {
	const cyclesBeforeAccess = 3
	cpu := c.cpu
	cpu.PC += uint16(Absolute.Size())
	cpu.Cycles += cyclesBeforeAccess
	cpu.Cycles += c.bus.Stretch(addr) + 1
	if cpu.Cycles >= c.wake {
		c.wakeBus()
	}
	if op >= opSAX {
		c.bus.Write(addr, cpu.stored(op))
	} else {
		cpu.consume(op, c.bus.Read(addr))
	}
}

// fastLoopBudget returns the number of cycles during which the fast loop may
// start instructions, or 0 if it may not run now. The fast loop knows nothing of
// decimal mode or interrupts, goes straight to memory for zero page and the
// stack, and must finish its last instruction before the bus is woken.
func (c *Core) fastLoopBudget(until uint64) int {
	cpu := c.cpu
	if cpu.P&FlagD != 0 || cpu.IRQ && cpu.P&FlagI == 0 || cpu.NMI || cpu.Cycles >= until ||
		c.pages[0]|c.pages[1] != RAM || cpu.Cycles+longestFastInstruction >= c.wake {
		return 0
	}
	return int(min(until-cpu.Cycles, c.wake-longestFastInstruction-cpu.Cycles, math.MaxInt32))
}

// isOdd reports whether an opcode is BRK or is undocumented.
func isOdd(code byte) bool {
	return !opcodes[code].documented || opcodes[code].op == opBRK
}
