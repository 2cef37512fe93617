// Package asm is a 6502 assembler for BeebAsm's syntax.
// docs/assembler.md is the reference for that syntax.
//
// [Assemble] reads source from an [io/fs.FS] and returns a [Program]: the code,
// its symbols, and the line that produced each byte.
//
// # How it works
//
// Each file is split into tokens (lex.go) and nested statements (parse.go) once.
// A pass (pass.go) then executes the statements much as an interpreter would:
// statement.go handles conditions, loops and macros, scope.go handles labels,
// directive.go and instruction.go produce bytes for memory.go, and expr.go and
// function.go evaluate expressions.
//
// A symbol that is used before it is defined takes its value from the previous
// pass. Passes are repeated until no symbol changes, so even a zero-page address
// may be defined after its use. Only the last pass's errors are reported.
//
// Earlier versions read a few things differently from BeebAsm. former.go warns
// where that changes the bytes, and keeps old source assembling.
//
// Start reading at [Assemble], and then at execute in statement.go.
//
// # Limits
//
// BeebAsm's disc directives, clock and 65C02 instructions are left out. File
// size, nesting, work and passes are all limited, so source
// that runs away ends in an error.
package asm
