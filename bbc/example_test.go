package bbc_test

import (
	"fmt"
	"log"
	"testing/fstest"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/roms"
)

// This example starts a machine with the operating system from package roms, and
// runs a short program that prints a message on the mode 7 screen.
func Example() {
	const source = `
		OSWRCH = &FFEE
		ORG &2000
		.start LDX #0
		.loop  LDA text,X : BEQ done
		       JSR OSWRCH
		       INX : BNE loop
		.done  JMP done
		.text  EQUS 22, 7, "Hello from the 6502", 0 ; VDU 22,7 selects mode 7`
	program, err := asm.Assemble(fstest.MapFS{"hello.asm": {Data: []byte(source)}}, "hello.asm")
	if err != nil {
		log.Fatal(err)
	}

	machine, err := bbc.New(roms.OS().Code)
	if err != nil {
		log.Fatal(err)
	}
	machine.Run(bbc.ClockRate) // give the operating system a second to start

	if err := machine.Load(program.Origin, program.Code); err != nil {
		log.Fatal(err)
	}
	registers := machine.Registers()
	registers.PC = program.Symbols["start"]
	machine.SetRegisters(registers)
	machine.Run(machine.Cycles() + bbc.ClockRate)

	fmt.Println(machine.Text()[0])
	// Output: Hello from the 6502
}

// Restoring a snapshot takes the whole machine back, its clock and RAM included.
func ExampleMachine_Restore() {
	machine, err := bbc.New(roms.OS().Code)
	if err != nil {
		log.Fatal(err)
	}
	var snapshot bbc.Snapshot
	machine.Save(&snapshot)

	machine.Run(bbc.ClockRate)
	if err := machine.Load(0x2000, []byte{42}); err != nil {
		log.Fatal(err)
	}
	fmt.Println("before:", machine.Cycles()/bbc.ClockRate, "s, byte", machine.Peek(0x2000))

	machine.Restore(&snapshot)
	fmt.Println("after:", machine.Cycles()/bbc.ClockRate, "s, byte", machine.Peek(0x2000))
	// Output:
	// before: 1 s, byte 42
	// after: 0 s, byte 0
}
