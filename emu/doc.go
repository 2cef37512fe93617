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
// The core has three ways to execute an instruction.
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
// # The translator
//
// The third way, which [Core.UseNative] turns on, stands in for the fast loop and stops
// for the same reasons. It turns each straight run of instructions into a block of
// x86-64 code, when the program first comes to it. Blocks jump straight to each other.
//
// A block checks now and then that enough cycles are left for its next few instructions.
// If not, the fast loop runs the rest, so a run ends on the very same instruction.
//
// Each byte that a block was made from has a trap, which stores check. A write there goes
// to the stepper, which drops the blocks. If that soon happens again, the byte is marked as
// volatile. No later block assumes a volatile byte's value: an operand is read as the code
// runs, and an opcode is compared with the one that the block was made for. So a program that
// keeps patching the same few bytes soon runs with no traps at all. After a snapshot is
// restored, only the blocks whose bytes have changed are dropped.
//
// Read native.go, then native_cache.go and native_block.go. The other files that start with
// native_ translate one group of instructions each.
//
// # Limits
//
// The unstable opcodes (ANE, LXA, SHA, SHX, SHY, TAS) vary between real chips.
// Here they produce the values that Wolfgang Lorenz's test suite expects. The
// RDY and SO pins and the 65C02's instructions are not emulated.
package emu

//go:generate go run ./internal/gen fastloop_gen.go
