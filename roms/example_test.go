package roms_test

import (
	"fmt"
	"log"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/roms"
)

// This starts a machine with no Acorn ROM, and runs a short program that prints through the operating system.
func Example() {
	machine, err := bbc.New(roms.OS().Code, roms.Launcher().Code)
	if err != nil {
		log.Fatal(err)
	}
	// The launcher comes to "ready" once the operating system has started.
	machine.SetBreakpoint(roms.Launcher().Symbols["ready"], true)
	machine.Run(bbc.ClockRate)

	const origin = 0x2000
	program := []byte{
		0xA9, 'H', 0x20, 0xEE, 0xFF, // LDA #'H' : JSR OSWRCH
		0xA9, 'i', 0x20, 0xEE, 0xFF, // LDA #'i' : JSR OSWRCH
		0x4C, 0x0A, 0x20, // JMP to itself
	}
	if err := machine.Load(origin, program); err != nil {
		log.Fatal(err)
	}
	machine.SetRegisters(emu.Registers{PC: origin, S: 0xFF})
	machine.Run(bbc.ClockRate)

	fmt.Println(machine.Text()[1])
	fmt.Println(machine.Text()[3])
	// Output:
	// revs OS
	// Hi
}

func ExampleOS() {
	machine, err := bbc.New(roms.OS().Code)
	if err != nil {
		log.Fatal(err)
	}
	machine.Run(bbc.ClockRate)
	fmt.Println(machine.Text()[1] + ": " + machine.Text()[3])
	// Output: revs OS: No language ROM
}
