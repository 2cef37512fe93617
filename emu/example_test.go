package emu_test

import (
	"fmt"

	"github.com/revs-emu/revs/emu"
)

// A processor that has only RAM needs no bus.
func ExampleCore() {
	var cpu emu.CPU
	copy(cpu.Mem[:], []byte{
		0xA9, 6, // LDA #6
		0x0A,     // ASL A
		0x69, 30, // ADC #30
	})
	emu.NewCore(&cpu, nil).Run(6)
	fmt.Println(cpu.A)
	// Output: 42
}

// printer is a bus whose one device prints each byte that is written to it.
type printer struct{ cpu *emu.CPU }

func (printer) Stretch(uint16) uint64 { return 0 }
func (printer) Read(uint16) byte      { return 0 }
func (printer) Wake()                 {}

func (p printer) Write(addr uint16, value byte) {
	fmt.Printf("cycle %d: %c written to &%04X\n", p.cpu.Cycles, value, addr)
}

// This example puts a device in page &FE, and runs a program as far as a breakpoint.
func Example() {
	const start = 0x2000
	program := []byte{
		0xA2, 'A', // LDX #'A'
		0x8E, 0x00, 0xFE, // .loop STX &FE00
		0xE8,      // INX
		0xE0, 'D', // CPX #'D'
		0xD0, 0xF8, // BNE loop
	}
	cpu := &emu.CPU{Registers: emu.Registers{PC: start}}
	copy(cpu.Mem[start:], program)

	core := emu.NewCore(cpu, printer{cpu})
	core.SetPage(0xFE, emu.Device)
	core.SetBreakpoint(start+uint16(len(program)), true)
	core.Run(1000)
	fmt.Printf("stopped at &%04X after %d cycles\n", cpu.PC, cpu.Cycles)
	// Output:
	// cycle 6: A written to &FE00
	// cycle 17: B written to &FE00
	// cycle 28: C written to &FE00
	// stopped at &200A after 34 cycles
}
