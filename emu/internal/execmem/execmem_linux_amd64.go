package execmem

import (
	"fmt"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Supported says whether [New] can succeed on this kind of system.
const Supported = true

// spare holds the mappings of a few blocks that are no longer in use. Their pages are already in place, which
// saves a program that starts many machines from taking hundreds of page faults for each.
var spare = make(chan Memory, 4)

// New returns a block of executable memory. A system's security policy may refuse it.
func New() (*Memory, error) {
	var mappings Memory
	select {
	case mappings = <-spare:
	default:
		if err := mappings.create(); err != nil {
			mappings.unmap()
			return nil, err
		}
	}
	m := new(mappings)
	runtime.AddCleanup(m, Memory.release, mappings)
	return m, nil
}

// create makes the two mappings.
func (m *Memory) create() error {
	file, err := unix.MemfdCreate("6502 translations", unix.MFD_CLOEXEC)
	if err != nil {
		return fmt.Errorf("the system refused a file in memory: %w", err)
	}
	defer func() { _ = unix.Close(file) }() // The mappings outlive the descriptor.
	if err := unix.Ftruncate(file, Size); err != nil {
		return fmt.Errorf("the system refused room for a file in memory: %w", err)
	}
	m.Bytes, err = unix.Mmap(file, 0, Size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	if err != nil {
		return fmt.Errorf("the system refused to map memory: %w", err)
	}
	m.code, err = unix.Mmap(file, 0, Size, unix.PROT_READ|unix.PROT_EXEC, unix.MAP_SHARED)
	if err != nil {
		return fmt.Errorf("the system refused executable memory: %w", err)
	}
	return nil
}

// release keeps the mappings for another block, or gives them back if enough are kept.
func (m Memory) release() {
	select {
	case spare <- m:
	default:
		m.unmap()
	}
}

// unmap gives back whichever of the mappings were made.
func (m Memory) unmap() {
	_ = unix.Munmap(m.Bytes)
	_ = unix.Munmap(m.code)
}

// Call calls the code at an offset, with values in three registers. It returns what the code leaves in two.
func (m *Memory) Call(offset int, si, di unsafe.Pointer, r15 int32) (r15After, dx int32) {
	r15After, dx = call(&m.code[offset], si, di, r15)
	runtime.KeepAlive(m)
	return r15After, dx
}

//go:noescape
func call(code *byte, si, di unsafe.Pointer, r15 int32) (r15After, dx int32)
