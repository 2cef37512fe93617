// Package execmem provides memory from which generated code can be run, on Linux for amd64.
//
// The memory is mapped twice: once to be written, and once to be executed. No mapping allows both.
//
// Generated code runs on the goroutine's own stack, and the Go runtime cannot interrupt it. So it must return
// within microseconds, and must leave SP, BP and R14 alone. It may change any other general register.
package execmem

// Size is the size of a [Memory]. Only the pages that are used take up room.
const Size = 4 << 20

// Memory is a block of executable memory. It is given back some time after it becomes unreachable, so
// its owner must stay reachable while using Bytes.
type Memory struct {
	// Bytes is the mapping to be written. It may hold what an earlier owner left there.
	Bytes []byte
	code  []byte // the mapping to be executed
}
