// Package emu is an NMOS 6502: all 256 opcodes, decimal mode, dummy bus
// accesses, and interrupts taken on their exact cycle.
//
// A [CPU] is the whole state, registers and 64 KiB of flat memory, as one
// copyable value. A [Core] runs a CPU and connects it to a machine's [Bus].
//
// The core has two gears. The stepper (step.go) makes every bus access of one
// instruction in turn, and defines what the processor does. The sprint loop
// (sprint_gen.go, generated from the opcode table) keeps the registers in
// locals and calls nothing; it hands an instruction to the stepper, untouched,
// whenever a device, an interrupt or a breakpoint could tell the difference.
// A property test holds the two to the same results.
//
// The unstable opcodes (ANE, LXA, SHA, SHX, SHY, TAS) vary between real chips.
// They give the values that Wolfgang Lorenz's test suite expects.
package emu

//go:generate go run ./internal/gen sprint_gen.go
