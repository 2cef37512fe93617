package execmem

import (
	"fmt"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Supported says whether [New] can succeed on this kind of system.
const Supported = true

// New returns a block of executable memory. A system's security policy may refuse it.
func New() (*Memory, error) {
	file, err := unix.MemfdCreate("6502 translations", unix.MFD_CLOEXEC)
	if err != nil {
		return nil, fmt.Errorf("the system refused a file in memory: %w", err)
	}
	defer func() { _ = unix.Close(file) }() // The mappings outlive the descriptor.
	if err := unix.Ftruncate(file, Size); err != nil {
		return nil, fmt.Errorf("the system refused room for a file in memory: %w", err)
	}
	m := new(Memory)
	m.Bytes, err = unix.Mmap(file, 0, Size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	if err != nil {
		return nil, fmt.Errorf("the system refused to map memory: %w", err)
	}
	runtime.AddCleanup(m, unmap, m.Bytes)
	m.code, err = unix.Mmap(file, 0, Size, unix.PROT_READ|unix.PROT_EXEC, unix.MAP_SHARED)
	if err != nil {
		return nil, fmt.Errorf("the system refused executable memory: %w", err)
	}
	runtime.AddCleanup(m, unmap, m.code)
	return m, nil
}

func unmap(mapping []byte) { _ = unix.Munmap(mapping) }

// Call calls the code at an offset, with values in three registers. It returns what the code leaves in two.
func (m *Memory) Call(offset int, si, di unsafe.Pointer, r15 int32) (r15After, dx int32) {
	r15After, dx = call(&m.code[offset], si, di, r15)
	runtime.KeepAlive(m)
	return r15After, dx
}

//go:noescape
func call(code *byte, si, di unsafe.Pointer, r15 int32) (r15After, dx int32)
