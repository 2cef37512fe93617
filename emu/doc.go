// Package emu emulates the NMOS 6502 processor: all 256 opcodes, decimal mode,
// dummy bus accesses, and interrupts taken on their exact cycle. It knows
// nothing of any particular computer.
//
// A [CPU] is the whole state, registers and 64 KiB of flat memory, as one
// copyable value. A [Core] runs a CPU and connects it to a machine's [Bus].
// [Core.SetPage] says which pages of memory the bus needs to hear about, and
// [Core.WakeAt] says when the machine next has something to do.
//
// # How it works
//
// The core has two ways to execute an instruction.
//
// The stepper (step.go, with its arithmetic in alu.go) makes every bus access
// of one instruction in turn. It defines what the processor does.
//
// The fast loop (fastloop_gen.go, written by internal/gen) keeps the registers
// in local variables and calls nothing. It stops before any instruction for
// which a device, an interrupt or a breakpoint could tell the difference, and
// leaves that instruction to the stepper. A property test checks that the two
// reach the same results.
//
// Both come from the table in opcodes.go, which [Decode] and [Encode] also
// offer to assemblers and disassemblers. Start reading at [Core.Run], and then
// [Core.Step].
//
// # Limits
//
// The unstable opcodes (ANE, LXA, SHA, SHX, SHY, TAS) vary between real chips.
// Here they produce the values that Wolfgang Lorenz's test suite expects. The
// RDY and SO pins and the 65C02's instructions are not emulated.
package emu

//go:generate go run ./internal/gen fastloop_gen.go
