package emu_test

import (
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

// Klaus Dormann's functional test ends in a loop at one address if it passes,
// and at another for each way of failing.
func TestDormann(t *testing.T) {
	const start, success = 0x0400, 0x3469
	image := outside.File(t, "6502_functional_test.bin")
	for _, way := range []string{"native code", "fast loop", "stepper"} {
		cpu := &emu.CPU{Registers: emu.Registers{PC: start}, Mem: [1 << 16]byte(image)}
		core := emu.NewCore(cpu, nil)
		if way == "native code" {
			useNative(t, core)
		}
		core.SetBreakpoint(success, true)
		for cpu.Cycles < 100_000_000 && cpu.PC != success {
			core.Step()
			if way != "stepper" {
				core.Run(cpu.Cycles + 1_000_000)
			}
		}
		assert.EqualValues(t, success, cpu.PC, way)
	}
}

// Wolfgang Lorenz's tests are Commodore 64 programs. Those in the manifest need
// only a processor and these few entries to its ROM.
const (
	c64Print  = 0xFFD2
	c64GetKey = 0xFFE4 // called only after a failure
	c64Load   = 0xE16F // the next test, after a pass
	c64Banks  = 0x0001 // the port that switches ROMs in and out
	c64ROMIn  = 0x02   // its bit for the ROM that holds these entries
	c64IRQ    = 0xFF48
	c64Start  = 0x0816 // past the line of BASIC
)

func TestLorenz(t *testing.T) {
	for _, entry := range outside.Manifest() {
		if path.Dir(entry.Name) == "lorenz" {
			t.Run(path.Base(entry.Name), func(t *testing.T) {
				t.Parallel()
				runLorenz(t, outside.File(t, entry.Name), false)
				runLorenz(t, outside.File(t, entry.Name), true)
			})
		}
	}
}

func runLorenz(t *testing.T, program []byte, native bool) {
	t.Helper()
	cpu := &emu.CPU{Registers: emu.Registers{PC: c64Start, S: 0xFD, P: emu.FlagI}}
	core := emu.NewCore(cpu, nil)
	if native {
		useNative(t, core)
	}
	copy(cpu.Mem[int(program[0])|int(program[1])<<8:], program[2:])
	// An interrupt stacks A, X and Y. Only BRK happens here; its vector is at &0316.
	copy(cpu.Mem[c64IRQ:], []byte{0x48, 0x8A, 0x48, 0x98, 0x48, 0x6C, 0x16, 0x03})
	cpu.Mem[0xFFFE], cpu.Mem[0xFFFF] = c64IRQ&0xFF, c64IRQ>>8
	cpu.Mem[c64Print] = 0x60 // RTS
	for _, addr := range []uint16{c64Print, c64GetKey, c64Load} {
		core.SetBreakpoint(addr, true)
	}
	var printed strings.Builder
	cpu.Mem[c64Banks] = c64ROMIn
	for !core.Run(4_000_000_000) {
		// With the ROM switched out, the program is testing the RAM at the same addresses.
		if cpu.Mem[c64Banks]&c64ROMIn != 0 {
			if cpu.PC != c64Print {
				break
			}
			printed.WriteByte(cpu.A)
		}
		core.Step()
	}
	require.EqualValues(t, c64Load, cpu.PC, "it printed %q", printed.String())
	assert.Contains(t, printed.String(), "OK")
}
