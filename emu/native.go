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

// exit is a reason why translated code has returned. The program counter is then that of the next instruction.
type exit int32

const (
	exitUntranslated exit = iota // there is no block for that instruction
	exitNewOpcode                // there are blocks, but its opcode has been changed to one that none is for
	exitStepper                  // the instruction needs the stepper
	exitOutOfTime                // the next few instructions might overrun the budget
	exitCount
)

const (
	// longestNativeRun bounds the cycles for which the Go runtime is kept waiting. They take about 30 µs.
	longestNativeRun = 1 << 16
	// interpretedRun is the number of cycles for which the fast loop stands in when code is not translated.
	interpretedRun = 2000
	// Translating an instruction must be paid for by running this many cycles, which keeps the time that is
	// spent on translating to about a tenth, whatever the program does. mostCredit allows for bursts.
	cyclesPerTranslation = 1000
	mostCredit           = 100_000 * cyclesPerTranslation
)

// run is like [Core.fastLoop], but it may stop early and say that no cycles are left.
func (t *translator) run(budget int) int {
	c := t.core
	cpu := c.cpu
	memory, traps := unsafe.Pointer(&cpu.Mem[memoryBias]), unsafe.Pointer(&c.traps)
	left := min(budget, longestNativeRun)
	for left > 0 {
		end := cpu.Cycles + uint64(left)
		after, why := t.memory.Call(t.entrance, memory, traps, int32(left))
		if c.deferred.length != 0 {
			c.deliver(end)
		}
		cpu.Cycles = end - uint64(after)
		t.credit += left - int(after)
		left = int(after)
		switch {
		case exit(why) == exitStepper || c.stops[cpu.PC] != 0:
			return left
		case exit(why) == exitOutOfTime:
			return c.fastLoop(left)
		case !t.translate(cpu.PC):
			left = min(left, interpretedRun)
			unspent := c.fastLoop(left)
			t.credit += left - unspent
			return unspent
		}
	}
	return left
}
