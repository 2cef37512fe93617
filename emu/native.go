package emu

import (
	"errors"
	"runtime"
	"unsafe"

	"github.com/revs-emu/revs/emu/internal/execmem"
)

// This file decides when translated code runs. The package's doc comment says how the translator works.

// UseNative makes [Core.Run] translate the program into the host's own code, or makes it stop doing so. The
// results are the same either way. UseNative fails, and changes nothing, unless the host is Linux on amd64
// and allows executable memory.
//
// While it is on, whoever changes [CPU.Mem] must call [Core.MemoryChanged]. That is not needed for
// the byte that [Bus.Write] is asked to write.
func (c *Core) UseNative(on bool) error {
	switch {
	case !on && c.native != nil:
		c.native.forgetAll()
		c.native = nil
	case on && !execmem.Supported:
		return errors.New("native code is made only for Linux on amd64, and this is " +
			runtime.GOOS + " on " + runtime.GOARCH)
	case on && c.native == nil:
		memory, err := execmem.New()
		if err != nil {
			return err
		}
		c.native = newTranslator(c, memory)
	}
	return nil
}

// MemoryChanged tells the core that [CPU.Mem] may have changed, from the address first to the address last.
// It keeps the translations of whatever code is still the same.
func (c *Core) MemoryChanged(first, last uint16) {
	if c.native != nil {
		c.native.recheck(first, last)
	}
}

// exit says why translated code has returned. The program counter is then that of the next instruction.
// The low byte is the reason. For exitDevice, the next byte is the operation and the top two are the address.
type exit uint32

const (
	exitUntranslated exit = iota // there is no block for that instruction, with the opcode that it now has
	exitDevice                   // the instruction is a plain access to a device
	exitStepper                  // the instruction needs the stepper
	exitOutOfTime                // the next few instructions might overrun the budget
)

func exitForDevice(op operation, addr uint16) exit { return exitDevice | exit(op)<<8 | exit(addr)<<16 }

func (e exit) reason() exit         { return e & 0xFF }
func (e exit) operation() operation { return operation(e >> 8) }
func (e exit) address() uint16      { return uint16(e >> 16) }

const (
	// longestNativeRun bounds the cycles for which the Go runtime is kept waiting. They take about 30 µs.
	longestNativeRun = 1 << 16
	// interpretedRun is the number of cycles for which the fast loop stands in when code is not translated.
	interpretedRun = 2000
	// Translating an instruction must be paid for by running this many cycles, which keeps the time that is
	// spent on translating under a tenth, whatever the program does. mostCredit allows for bursts.
	cyclesPerTranslation = 3000
	mostCredit           = 100_000 * cyclesPerTranslation
)

// run does the work of [Core.runFast].
func (t *translator) run(until uint64) {
	c := t.core
	cpu := c.cpu
	memory, traps := unsafe.Pointer(&cpu.Mem[memoryBias]), unsafe.Pointer(&c.traps)
	for {
		budget := min(c.fastLoopBudget(until), longestNativeRun)
		if budget == 0 {
			return
		}
		end := cpu.Cycles + uint64(budget)
		r15, dx := t.memory.Call(t.entrance, memory, traps, int32(budget))
		left, why := int(r15), exit(dx)
		if c.deferred.length != 0 {
			c.deliver(end)
		}
		cpu.Cycles = end - uint64(left)
		t.countCycles(budget - left)

		switch {
		case left <= 0 || why == exitStepper:
			return
		case why.reason() == exitDevice:
			c.accessDevice(why.operation(), why.address())
		case why == exitOutOfTime:
			c.fastLoop(left)
			return
		case !t.translate(cpu.PC):
			budget = min(left, interpretedRun)
			t.countCycles(budget - c.fastLoop(budget))
			return
		}
	}
}

// countCycles notes that some cycles have been run.
func (t *translator) countCycles(cycles int) {
	t.credit += cycles
	t.cyclesRun += uint64(cycles)
}
