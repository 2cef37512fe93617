// Package debug is the core of the debugger. It runs a game's session forwards and backwards, stops it
// at breakpoints, and reads and changes the machine. It prints nothing. The packages beneath it are its
// front ends: console is the command language, tui is the full-screen view, and dap is the adapter for
// editors. All three get their debugger from console.Open. docs/debugger.md is the manual.
//
// A [Debugger] moves through time, and has a field for each of its other jobs: an [Inspector] reads the
// machine, an [Evaluator] reads the user's expressions, an [Editor] makes changes, and [Breakpoints], a
// [Tracer] and a [Profiler] follow a run.
//
// The emulator is deterministic, so the debugger never undoes an instruction. To go back, it restores an
// earlier snapshot from the history and replays to the cycle that it wants. It answers questions about
// the past in the same way: it finds the call stack, the last write to an address and the latest picture
// by replaying, and then returns to the present. Running forwards therefore only has to take snapshots.
//
// Start reading at debug.go. walk.go has the one loop that runs the machine, on which forward.go and
// backward.go are built.
//
// The history reaches back about five minutes. Watchpoints, traces and profiles must look at every
// instruction, so they are several times slower than running freely. They do not see the processor's
// dummy accesses. The older part of a call stack is a guess; see [Debugger.Backtrace].
package debug
